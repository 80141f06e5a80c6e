package optimize

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

// whyNoPoint returns the error of a search in which no point met the limits.
func (p *problem) whyNoPoint(ctx context.Context, found outcome) error {
	nearest := p.rescored(found.points)
	if len(nearest) == 0 {
		return p.undefinedGoalError()
	}
	values := nearest[0].X
	broken, binding := p.limitsAtFault(values)
	if len(broken) == 0 {
		return p.outsideError(values[:len(p.variables)], binding)
	}
	var texts, misses []string
	for _, l := range broken {
		texts = appendQuoted(texts, l.text)
		misses = append(misses, p.miss(l, values))
	}
	what := plural.And(texts)
	binding = slices.DeleteFunc(binding, func(text string) bool { return slices.Contains(texts, text) })
	if len(binding) > 0 {
		what += " together with " + plural.And(binding)
	}
	return option.Errorf("Query.Where", "no point was found that meets %s: the nearest has %s; %s",
		what, strings.Join(misses, ", and "), p.obstacle(ctx))
}

func (p *problem) undefinedGoalError() error {
	var texts []string
	for _, g := range p.goals {
		if len(g.sample) == 0 {
			texts = appendQuoted(texts, g.text)
		}
	}
	return fmt.Errorf("%s had no finite value at any point that was tried, as after a division by zero or the log of a negative number",
		cmp.Or(plural.And(texts), "one goal or another"))
}

func appendQuoted(list []string, text string) []string {
	text = fmt.Sprintf("%q", text)
	if slices.Contains(list, text) {
		return list
	}
	return append(list, text)
}

// limitsAtFault returns those that a point breaks, and the quoted text of those that it only just meets.
func (p *problem) limitsAtFault(values []float64) (broken []*limit, binding []string) {
	const near = 1e-3
	for i := range p.limits {
		l := &p.limits[i]
		gap, holds := l.gap(values)
		if !holds {
			broken = append(broken, l)
		} else if gap > -near*l.scale || l.OfCategory {
			binding = appendQuoted(binding, l.text)
		}
	}
	return broken, binding
}

// miss says by how much a point breaks a limit.
func (p *problem) miss(l *limit, values []float64) string {
	left, right := l.Left.Value(values), l.Right.Value(values)
	switch {
	case l.OfCategory:
		c := p.column(l.Left.Slots[0])
		return fmt.Sprintf("%q for %q", c.spell(left), c.Name)
	case math.IsNaN(left - right):
		return fmt.Sprintf("no finite value in %q", l.text)
	}
	digits := 5
	for left != right && fmt.Sprintf("%.*g", digits, left) == fmt.Sprintf("%.*g", digits, right) {
		digits++
	}
	return fmt.Sprintf("%.*g where it needs %s %.*g", digits, left, l.Operator, digits, right)
}

// outsideError is for limits and variables that leave no point inside the region.
func (p *problem) outsideError(row []float64, binding []string) error {
	with := option.Phrase("")
	if len(p.query.Vars) > 0 {
		with = option.Phrase(" with the values of Query.Vars")
	}
	meeting := ""
	if len(binding) > 0 {
		meeting = " that meets " + plural.And(binding)
	}
	reason := cmp.Or(p.brokenRelation(row), p.whyOutside(row), "the inputs go together in an unusual way")
	return option.Messagef("no point%s was found inside the region of the training inputs%s: at the nearest, %s; "+
		"Query.Anywhere allows points outside it", with, meeting, reason)
}

// obstacle says whether the region is one. It searches the same ranges again without it.
func (p *problem) obstacle(ctx context.Context) option.Phrase {
	whole := option.Phrase("")
	if slices.ContainsFunc(p.limits, p.isEquationOfWholeNumbers) {
		whole = option.Phrase("whole inputs stay whole unless Query.Vars gives a range with a decimal point, and ")
	}
	if p.query.Anywhere {
		return whole + option.Phrase("each input keeps to its range, which Query.Vars can widen")
	}
	free := *p
	free.query.Anywhere, free.query.Search.Observer = true, nil
	free.makeSpace()
	found, err := free.search(ctx)
	switch {
	case len(free.best(found.points)) > 0:
		return option.Phrase("the obstacle is the region of the training inputs, and Query.Anywhere allows points outside it")
	case err != nil:
		return option.Phrase("Query.Anywhere would allow points outside the region of the training inputs")
	}
	return whole + option.Phrase("none was found anywhere in the inputs' ranges, which Query.Vars with Query.Anywhere can widen")
}

func (p *problem) isEquationOfWholeNumbers(l limit) bool {
	isContinuous := func(slot int) bool { return !p.variables[slot].Whole && !p.isFixed(slot) }
	isWhole := func(slot int) bool { return p.variables[slot].Whole }
	return l.Operator == "==" && slices.ContainsFunc(l.Slots(), isWhole) && !slices.ContainsFunc(l.Slots(), isContinuous)
}
