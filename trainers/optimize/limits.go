package optimize

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/trainers/internal/expression"
	"github.com/wolfnet-go/wolfnet/trainers/internal/polytope"
	"github.com/wolfnet-go/wolfnet/trainers/internal/space"
)

// Shares of the size of a linear constraint's terms.
const (
	// equationTolerance is the most that an equation is off by. Projection usually leaves a thousandth of it.
	equationTolerance = 1e-12
	// margin keeps rounding from breaking an inequality.
	margin = 1e-13
)

// A limit is one comparison of Query.Where.
type limit struct {
	text string
	expression.Comparison
	// linear is nil unless it is linear in the inputs. The space then meets it by projection, unless it isInRange:
	// it is about one input, whose range has been cut to suit it.
	linear    *polytope.Constraint
	isInRange bool
	// scale is the spread of its gap. Within doubt of 0, float32 cannot tell whether it holds.
	scale, doubt float64
}

// gap is that of the comparison, but an equation may be off by rounding.
func (l *limit) gap(values []float64) (gap float64, holds bool) {
	gap, holds = l.Gap(values)
	if l.Operator == "==" && l.linear != nil && !math.IsNaN(gap) {
		holds = l.linear.Excess(values[:len(l.linear.Weights)]) <= equationTolerance*l.linear.Size
	}
	return gap, holds
}

// violation is 0 if l holds. It grows ever more slowly, so that no limit swamps the others.
func (l *limit) violation(values []float64) float64 {
	const least, undefined = 1e-15, 1000
	gap, holds := l.gap(values)
	switch {
	case holds:
		return 0
	case math.IsNaN(gap):
		return undefined
	}
	return min(max(math.Log1p(gap/l.scale), least), undefined)
}

func (p *problem) readLimits() error {
	for _, text := range p.query.Where {
		comparisons, err := expression.CompileLimit(text, p.names)
		if err != nil {
			return option.Usagef("Query.Where", "the limit %q: %w", text, err)
		}
		for _, c := range comparisons {
			if err := p.addLimit(limit{text: text, Comparison: c}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *problem) addLimit(l limit) error {
	form := l.Linear()
	if form != nil {
		l.linear = p.linearConstraint(form, l.Operator)
	}
	j := p.onlyInput(l.Slots())
	hasChoices := j >= 0 && p.variables[j].Choices != nil
	switch {
	case l.Operator == "==" && form == nil && !l.OfCategory && !hasChoices:
		return option.Errorf("Query.Where", "the limit %q: an equation can only be met exactly if it is linear in the inputs; "+
			"give it a tolerance, as in abs(y - 40) <= 0.1", l.text)
	case hasChoices:
		p.keepChoices(j, &l)
	case j >= 0 && form != nil && form.Weights[j] != 0:
		l.isInRange = p.narrow(j, &l)
	}
	p.limits = append(p.limits, l)
	return nil
}

// linearConstraint compares a linear form with 0.
func (p *problem) linearConstraint(form *expression.Linear, operator string) *polytope.Constraint {
	c := &polytope.Constraint{Weights: form.Weights, Low: -form.Constant, High: -form.Constant}
	c.Size = p.sizeOf(form.Weights) + math.Abs(form.Constant)
	switch operator {
	case "<", "<=":
		c.Low, c.Margin = math.Inf(-1), margin*c.Size
	case ">", ">=":
		c.High, c.Margin = math.Inf(1), margin*c.Size
	}
	return c
}

// sizeOf bounds the absolute values of a weighted sum's terms.
func (p *problem) sizeOf(weights []float64) (size float64) {
	for j, w := range weights {
		size += math.Abs(w) * max(-p.variables[j].Low, p.variables[j].High)
	}
	return size
}

// onlyInput returns the one slot of some that is not fixed, if that is an input, and otherwise −1.
func (p *problem) onlyInput(slots []int) int {
	slots = slices.DeleteFunc(slices.Clone(slots), p.isFixed)
	if len(slots) != 1 || p.names.IsOutput(slots[0]) {
		return -1
	}
	return slots[0]
}

func (p *problem) isFixed(slot int) bool {
	return !p.names.IsOutput(slot) && p.variables[slot].IsFixed()
}

// holdsAt tries a limit in which only input j is not fixed.
func (p *problem) holdsAt(l *limit, j int, value float64) bool {
	values := make([]float64, p.names.Slots())
	for k, v := range p.variables {
		values[k] = v.Low
	}
	values[j] = value
	_, holds := l.gap(values)
	return holds
}

// keepChoices leaves input j those that meet l. If none does they all stay, and the search tells how near it came.
func (p *problem) keepChoices(j int, l *limit) {
	kept := slices.DeleteFunc(slices.Clone(p.variables[j].Choices), func(v float64) bool { return !p.holdsAt(l, j, v) })
	if len(kept) > 0 {
		p.variables[j] = space.OneOf(kept...)
	}
}

// narrow cuts the range of input j down to what meets a linear limit. It reports false if none of it does.
func (p *problem) narrow(j int, l *limit) bool {
	v, c := &p.variables[j], l.linear
	others := 0.0 // which other limits have fixed
	for k, w := range c.Weights {
		if k != j {
			others += w * p.variables[k].Low
		}
	}
	// The rounding lets 7 meet x/10 <= 0.7, and the sum turns −0 into 0.
	solve := func(end float64) float64 { return numeric.Significant((end-others)/c.Weights[j], 15) + 0 }
	low, high := solve(c.Low), solve(c.High)
	if c.Weights[j] < 0 {
		low, high = high, low
	}
	// An end moves in if the comparison is strict, or rounds the other way.
	step := margin * c.Size / math.Abs(c.Weights[j])
	if low < high && !p.holdsAt(l, j, low) {
		low += step
	}
	if low < high && !p.holdsAt(l, j, high) {
		high -= step
	}
	return v.Narrow(low, high)
}
