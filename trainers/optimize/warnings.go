package optimize

import (
	"cmp"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

func (p *problem) warnOfSetUp() {
	p.warnOfRegion()
	p.warnOfWholeFactors()
	p.warnOfUnquotedNames()
	if p.names.Classes != nil && !p.model.Probabilistic() && p.reads(p.names.IsOutput) {
		p.warnf(warning.Suspect, "this model's class scores are no probabilities, but outputs limited to 0..1; "+
			"for probabilities, train it with the default Config.Loss")
	}
}

// warnOfUnquotedNames tells of a name such as x-1 that was read as arithmetic.
func (p *problem) warnOfUnquotedNames() {
	texts := slices.Clone(p.query.Where)
	for _, g := range p.goals {
		texts = append(texts, g.text)
	}
	for _, text := range texts {
		name := p.names.UnquotedName(text)
		if name != "" && !p.names.IsName(text) {
			p.warnf(warning.Guess, "in %q, %s is read as arithmetic; put it in quotes if it is the name", text, name)
		}
	}
}

// warnOfRegion says what the region rule cannot do.
func (p *problem) warnOfRegion() {
	numbers := 0
	for j := range p.variables {
		c := p.column(j)
		if len(c.Categories) == 0 && !c.Date && c.low < c.high {
			numbers++
		}
	}
	switch {
	case p.query.Anywhere:
		p.warnf(warning.Extrapolation, "Query.Anywhere allows points unlike any in training, where predictions and intervals are guesses")
	case numbers > 1 && !p.knowsDependence(numbers):
		p.warnf(warning.Extrapolation, "the model had too few rows, or too many inputs, to be sure how the inputs go together; "+
			"state any relation, such as the sum of a mixture, with Query.Where")
	}
	if numbers > 0 && (p.region == nil || p.region.Values == nil) {
		p.warnf(warning.Guess, "the model does not know which inputs are whole numbers, or have a fixed sum; "+
			"train it again with this version, or say so with Query.Vars and Query.Where")
	}
}

// knowsDependence reports whether the region would show a relation among so many numeric inputs. An exact one shows in few rows.
func (p *problem) knowsDependence(numbers int) bool {
	const rowsPerInput = 4
	isExact := func(r relation) bool { return r.constraint.Low == r.constraint.High }
	wasFitted := p.region.Joint != nil || p.region.Uniform != nil
	return wasFitted && p.model.Training().Rows >= rowsPerInput*numbers || slices.ContainsFunc(p.relations, isExact)
}

// warnOfWholeFactors names the inputs that look like factors of a designed experiment, and have few whole values to take.
func (p *problem) warnOfWholeFactors() {
	const mostValues, mostLevels = 11, 5
	var names []string
	var example column
	given, _ := p.givenValues() // they have been read before
	for j, v := range p.variables {
		c := p.column(j)
		_, isGiven := given[j]
		isDesigned := len(c.values.Levels) <= mostLevels && c.values.AreSymmetric((c.low+c.high)/2) && c.high-c.low > 1
		if v.Whole && !v.IsFixed() && !isGiven && isDesigned && v.High-v.Low < mostValues {
			names, example = append(names, c.Name), c
		}
	}
	if len(names) > 0 {
		p.warnf(warning.Guess, "only whole numbers were tried for %s, as in training; to try those between, give Query.Vars %q",
			plural.List(names), example.Name+"="+example.spell(example.low)+".0.."+example.spell(example.high)+".0")
	}
}

func (p *problem) warnOfPoints(points []Point) {
	for k := range p.goals {
		p.warnOfGoal(k, points)
	}
	// A fifth of its range is more than the optimum of a designed experiment usually lies beyond the best run.
	const far = 0.2
	for k, measured := range p.targetRanges {
		low, high := measured[0], measured[1]
		beyond := func(point Point) float64 { return max(low-point.Outputs[k], point.Outputs[k]-high) }
		farthest := slices.MaxFunc(points, func(a, b Point) int { return cmp.Compare(beyond(a), beyond(b)) })
		if beyond(farthest) > far*(high-low) && low < high {
			p.warnf(warning.Extrapolation, "the model promises %.4g for %q, which was only from %.4g to %.4g in training; test that first",
				farthest.Outputs[k], p.names.Targets[k], low, high)
		}
	}
}

// warnOfGoal tells of one that is constant, or seems to have no bound.
func (p *problem) warnOfGoal(k int, points []Point) {
	const huge = 1e9
	g := &p.goals[k]
	values := slices.Clone(g.sample)
	for _, point := range points {
		values = append(values, point.Goals[k])
	}
	low, high := slices.Min(values), slices.Max(values)
	switch {
	case high-low <= equationTolerance*math.Abs(high):
		p.warnf(warning.Ignored, "the goal %q does not depend on anything that was searched: it was %.6g at every point tried",
			g.text, high)
	case high-low > huge*g.scale && !slices.ContainsFunc(g.Slots, p.isScore):
		p.warnf(warning.Suspect, "the goal %q seems to have no bound, as where a divisor nears 0; limit that with Query.Where", g.text)
	}
}

// isScore reports whether a slot holds that of a class, which can rise from next to nothing.
func (p *problem) isScore(slot int) bool { return p.names.Classes != nil && p.names.IsOutput(slot) }
