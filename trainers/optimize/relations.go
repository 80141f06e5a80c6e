package optimize

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers/internal/polytope"
	"github.com/wolfnet-go/wolfnet/trainers/internal/region"
	"github.com/wolfnet-go/wolfnet/trainers/internal/space"
)

// A relation is one of the training region, as a constraint on rows.
type relation struct {
	region.Relation
	constraint polytope.Constraint
}

// excess is 0 if a row keeps to r. Its unit is the width of the training range, or a millionth of the terms' size if that is more.
func (r *relation) excess(row []float64) float64 {
	excess := r.constraint.Excess(row)
	if excess <= equationTolerance*r.constraint.Size {
		return 0
	}
	return excess / max(r.Range[1]-r.Range[0], 1e-6*r.constraint.Size)
}

// relationsWithin returns those of the region, each held between the given ends.
func (p *problem) relationsWithin(ends func(region.Relation) [2]float64) (relations []relation) {
	if p.region == nil {
		return nil
	}
	for _, r := range p.region.Relations {
		c := polytope.Constraint{Weights: make([]float64, len(p.variables)), Low: ends(r)[0], High: ends(r)[1]}
		for k, j := range r.Columns {
			c.Weights[j] = r.Weights[k]
		}
		c.Size = p.sizeOf(c.Weights)
		if c.High-c.Low < equationTolerance*c.Size {
			middle := c.Low + (c.High-c.Low)/2
			c.Low, c.High = middle, middle
		}
		relations = append(relations, relation{Relation: r, constraint: c})
	}
	return relations
}

func usualEnds(r region.Relation) [2]float64   { return r.Usual }
func extremeEnds(r region.Relation) [2]float64 { return r.Range }

// makeSpace holds each relation to its usual values, since a search runs to the edge of whatever it is allowed.
// If the query rules those out, it allows all that training had.
func (p *problem) makeSpace() {
	if p.query.Anywhere {
		p.useRelations(nil)
		return
	}
	p.useRelations(p.relationsWithin(usualEnds))
	if len(p.relations) == 0 || p.canMeetLinearConstraints() {
		return
	}
	p.useRelations(p.relationsWithin(extremeEnds))
	p.warnf(warning.Extrapolation, "the inputs cannot go together as they usually did in training, "+
		"so the search goes as far as the most unusual rows did")
}

// useRelations sets the space. The user's equations come first, so that they win where rounding has them contradict a relation.
func (p *problem) useRelations(relations []relation) {
	var constraints []polytope.Constraint
	for _, l := range p.limits {
		if l.linear != nil && !l.isInRange {
			constraints = append(constraints, *l.linear)
		}
	}
	for _, r := range relations {
		constraints = append(constraints, r.constraint)
	}
	p.relations, p.space = relations, space.New(p.variables, constraints)
}

func (p *problem) canMeetLinearConstraints() bool {
	return slices.ContainsFunc(p.sampleRows(), func(row []float64) bool {
		isBroken := func(c polytope.Constraint) bool { return c.Excess(row) > equationTolerance*c.Size }
		return !slices.ContainsFunc(p.space.Constraints, isBroken)
	})
}

// brokenRelation says how a row leaves the training range of a relation, or returns "".
func (p *problem) brokenRelation(row []float64) string {
	for _, r := range p.relationsWithin(extremeEnds) {
		if r.excess(row) == 0 {
			continue
		}
		if !r.IsSum() {
			return plural.List(p.namesIn(r)) + " do not go together as they did in training"
		}
		sum := floats.Dot(r.constraint.Weights, row)
		return fmt.Sprintf("%s is %.6g, and was from %.6g to %.6g", p.sumText(r), sum, r.Range[0], r.Range[1])
	}
	return ""
}

// relationTexts says what the search kept to.
func (p *problem) relationTexts() (texts []string) {
	for _, r := range p.relations {
		low, high := r.constraint.Low, r.constraint.High
		text := fmt.Sprintf("%s is from %.5g to %.5g", p.sumText(r), low, high)
		switch {
		case !r.IsSum():
			text = plural.List(p.namesIn(r)) + " go together as they did in training"
		case low == high:
			text = fmt.Sprintf("%s is %.10g", p.sumText(r), low)
		}
		if !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
}

func (p *problem) namesIn(r relation) (names []string) {
	for _, j := range r.Columns {
		names = append(names, p.names.Inputs[j].Name)
	}
	return names
}

func (p *problem) sumText(r relation) string {
	var terms []string
	for _, name := range p.namesIn(r) {
		terms = append(terms, strconv.Quote(name))
	}
	return strings.Join(terms, " + ")
}
