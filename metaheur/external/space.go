package external

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/variable"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A space translates between the caller and the driver. The caller, the program and the file of trials have points in the
// variables' own units, and values with the program's sign. The driver has coordinates, and values to minimise.
type space struct {
	variables []variable.Spec
	axes      []axis
	isNamed   bool // otherwise the problem has its own box
	sign      float64
}

func (c Command) newSpace(p metaheur.Problem) (*space, error) {
	variables, err := c.variables(p)
	if err != nil {
		return nil, err
	}
	s := &space{variables: variables, isNamed: len(c.Variables) > 0, sign: 1}
	for _, v := range variables {
		s.axes = append(s.axes, newAxis(v))
	}
	if c.Maximize {
		s.sign = -1
	}
	return s, nil
}

// convert returns a copy of a point, with f applied along each axis. One of the wrong length is left for the driver to refuse.
func (s *space) convert(point []float64, f func(axis, float64) float64) []float64 {
	point = slices.Clone(point)
	if len(point) == len(s.axes) {
		for j, a := range s.axes {
			point[j] = f(a, point[j])
		}
	}
	return point
}

func (s *space) values(z []float64) []float64 { return s.convert(z, axis.value) }

func (s *space) coordinates(x []float64) []float64 { return s.convert(x, axis.coordinate) }

func (s *space) nearest(x []float64) []float64 { return s.convert(x, axis.Nearest) }

// adopt returns the coordinates of a point that is to come back to the bit.
func (s *space) adopt(x []float64) []float64 {
	return s.convert(x, func(a axis, v float64) float64 {
		a.remember(v)
		return a.coordinate(v)
	})
}

// allows reports whether x has a value of each variable.
func (s *space) allows(x []float64) bool {
	return len(x) == len(s.axes) && slices.Equal(x, s.nearest(x))
}

func (s *space) countAllowed(trials []metaheur.Trial) (n int) {
	for _, t := range trials {
		if s.allows(t.X) {
			n++
		}
	}
	return n
}

func (s *space) hasWholeNumbers() bool { return slices.ContainsFunc(s.axes, axis.isDiscrete) }

// signed returns a copy of values with the other side's sign.
func (s *space) signed(values []float64) []float64 {
	values = slices.Clone(values)
	floats.Scale(s.sign, values)
	return values
}

func (s *space) outcome(o metaheur.Outcome) metaheur.Outcome {
	return metaheur.Outcome{Value: s.sign * o.Value, Values: s.signed(o.Values), Constraints: o.Constraints}
}

// problem returns p for the driver, with Simulate as its only objective. That is a program's, which has the driver's sign already.
func (s *space) problem(p metaheur.Problem) metaheur.Problem {
	own := p
	p.Func, p.VectorFunc, p.NewEvaluator = nil, nil, nil
	p.Trials = nil
	for _, t := range own.Trials {
		p.Trials = append(p.Trials, metaheur.Trial{X: s.adopt(t.X), Outcome: s.outcome(t.Outcome)})
	}
	if own.OnTrial != nil {
		p.OnTrial = func(t metaheur.Trial) error {
			return own.OnTrial(metaheur.Trial{X: s.values(t.X), Outcome: s.outcome(t.Outcome)})
		}
	}
	if s.isNamed {
		s.setBox(&p)
	}
	if slices.ContainsFunc(s.axes, func(a axis) bool { return a.Log }) {
		s.convertFunctions(&p)
	}
	return p
}

func (s *space) setBox(p *metaheur.Problem) {
	p.Integer = nil
	for _, a := range s.axes {
		lower, upper := a.bounds()
		p.Lower, p.Upper = append(p.Lower, lower), append(p.Upper, upper)
		p.Integer = append(p.Integer, a.isDiscrete() && !a.Log)
		p.Categorical = append(p.Categorical, a.isCategorical())
	}
}

// convertFunctions makes the functions of a point take coordinates.
func (s *space) convertFunctions(p *metaheur.Problem) {
	own := *p
	p.Simulate = func(ctx context.Context, z []float64, seed uint64) (metaheur.Outcome, error) {
		return own.Simulate(ctx, s.values(z), seed)
	}
	p.Repair = func(z []float64) {
		x := s.nearest(s.values(z))
		if own.Repair != nil {
			own.Repair(x)
		}
		copy(z, s.convert(s.coordinates(x), axis.snap))
	}
	if own.Init != nil {
		p.Init = func(z []float64, rnd *metaheur.Rand) {
			own.Init(z, rnd)
			copy(z, s.coordinates(s.nearest(z)))
		}
	}
	p.Validate = s.ofCoordinates(own.Validate)
	p.Constraints = nil
	for _, g := range own.Constraints {
		p.Constraints = append(p.Constraints, s.ofCoordinates(g))
	}
}

func (s *space) ofCoordinates(f func(x []float64) float64) func(z []float64) float64 {
	if f == nil {
		return nil
	}
	return func(z []float64) float64 { return f(s.values(z)) }
}

// settings returns own for the driver.
func (s *space) settings(own metaheur.Settings) metaheur.Settings {
	converted := own
	if s.isNamed {
		converted.Start = s.adopt(s.nearest(own.Start))
	}
	if own.Target != nil {
		converted.Target = new(s.sign * *own.Target)
	}
	if own.Observer != nil {
		converted.Observer = func(p metaheur.Progress) { own.Observer(s.progress(p)) }
	}
	return converted
}

// The rest translate what the driver gives.

func (s *space) progress(p metaheur.Progress) metaheur.Progress {
	p.X, p.Value = s.values(p.X), s.sign*p.Value
	if searched := p.Front; searched != nil {
		p.Front = func() []metaheur.Solution { return s.front(searched()) }
	}
	return p
}

func (s *space) result(res metaheur.Result) metaheur.Result {
	res.X, res.Value = s.values(res.X), s.sign*res.Value
	for i := range res.History {
		res.History[i].Value *= s.sign
	}
	return res
}

// front keeps the points in the order of their first value.
func (s *space) front(front []metaheur.Solution) []metaheur.Solution {
	for i, point := range front {
		front[i].X, front[i].Values = s.values(point.X), s.signed(point.Values)
	}
	if s.sign < 0 {
		slices.Reverse(front)
	}
	return front
}
