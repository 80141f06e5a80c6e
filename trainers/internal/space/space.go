// Package space maps the unit box, which any algorithm can search, onto rows of inputs.
//
// A row has numbers, whole numbers and choices. Linear constraints are met by repair: the row is projected onto them.
package space

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/trainers/internal/polytope"
)

// A Space has one coordinate for each variable that is not fixed.
type Space struct {
	Variables   []Variable
	Constraints []polytope.Constraint
	// Searched holds the index of each coordinate's variable.
	Searched []int

	// The whole variables that are in an equation, and the others.
	wholeInEquations, otherWhole []int
}

// New returns the space of some variables, with constraints that have a weight for each.
func New(variables []Variable, constraints []polytope.Constraint) *Space {
	s := &Space{Variables: variables, Constraints: constraints}
	for j, v := range variables {
		if v.IsFixed() {
			continue
		}
		s.Searched = append(s.Searched, j)
		isInEquation := slices.ContainsFunc(constraints, func(c polytope.Constraint) bool { return c.Low == c.High && c.Weights[j] != 0 })
		switch {
		case v.Whole && isInEquation:
			s.wholeInEquations = append(s.wholeInEquations, j)
		case v.Whole:
			s.otherWhole = append(s.otherWhole, j)
		}
	}
	return s
}

// Variable returns that of a coordinate.
func (s *Space) Variable(coordinate int) *Variable { return &s.Variables[s.Searched[coordinate]] }

// Encode stores in z the coordinates of a row that the space has.
func (s *Space) Encode(z, row []float64) {
	for i, j := range s.Searched {
		z[i] = s.Variables[j].coordinate(row[j])
	}
}

// Shrink moves z towards the typical values, to the given share of its distance. Choices stay.
func (s *Space) Shrink(z []float64, share float64) {
	for i := range s.Searched {
		v := s.Variable(i)
		if v.Choices == nil {
			typical := v.coordinate(v.clip(v.Typical))
			z[i] = typical + share*(z[i]-typical)
		}
	}
}

// A Decoder holds scratch space, for one goroutine.
type Decoder struct {
	space               *Space
	projector           *polytope.Projector
	lower, upper, trial []float64
}

// NewDecoder returns one for s.
func (s *Space) NewDecoder() *Decoder {
	n := len(s.Variables)
	return &Decoder{
		space: s, projector: polytope.NewProjector(s.Constraints),
		lower: make([]float64, n), upper: make([]float64, n), trial: make([]float64, n),
	}
}

// Decode stores the row at z. Every variable gets one of its values.
// The constraints hold unless they contradict each other, or the choices and the whole numbers near z do not allow it.
func (d *Decoder) Decode(row, z []float64) {
	s := d.space
	for j := range s.Variables {
		v := &s.Variables[j]
		row[j], d.lower[j], d.upper[j] = v.Low, v.Low, v.High
	}
	for i, j := range s.Searched {
		row[j] = s.Variables[j].value(z[i])
		if s.Variables[j].Choices != nil {
			d.fix(row, j, row[j])
		}
	}
	isPossible := d.project(row)
	for _, j := range s.wholeInEquations {
		isPossible = d.roundInEquation(row, j, isPossible)
	}
	for _, j := range s.otherWhole {
		d.fix(row, j, math.Round(row[j]))
	}
	if len(s.otherWhole) > 0 {
		d.project(row)
	}
}

func (d *Decoder) project(row []float64) bool {
	return len(d.space.Constraints) == 0 || d.projector.Project(row, d.lower, d.upper)
}

func (d *Decoder) fix(row []float64, j int, value float64) {
	value += 0 // for −0
	row[j], d.lower[j], d.upper[j] = value, value, value
}

// roundInEquation rounds variable j down or up, and lets the others make up for it. It reports whether they can.
func (d *Decoder) roundInEquation(row []float64, j int, isPossible bool) bool {
	nearer := math.Round(row[j])
	if isPossible {
		for _, value := range []float64{nearer, math.Floor(row[j]) + math.Ceil(row[j]) - nearer} {
			copy(d.trial, row)
			d.fix(d.trial, j, value)
			if d.project(d.trial) {
				copy(row, d.trial)
				return true
			}
		}
	}
	d.fix(row, j, nearer)
	return false
}
