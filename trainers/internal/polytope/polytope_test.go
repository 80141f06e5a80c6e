package polytope

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestProjectionsWorkedByHand(t *testing.T) {
	sum := func(low, high float64) Constraint {
		return Constraint{Weights: []float64{1, 1, 1}, Low: low, High: high, Size: 6}
	}
	for name, c := range map[string]struct {
		constraints []Constraint
		x, want     []float64
	}{
		"inside":          {[]Constraint{sum(0, 2)}, []float64{0.1, 0.2, 0.3}, []float64{0.1, 0.2, 0.3}},
		"onto a plane":    {[]Constraint{sum(1.5, 1.5)}, []float64{0.1, 0.2, 0.3}, []float64{0.4, 0.5, 0.6}},
		"onto a bound":    {[]Constraint{sum(1, 1)}, []float64{1, 0.8, 0.1}, []float64{0.6, 0.4, 0}},
		"the same twice":  {[]Constraint{sum(1, 1), sum(1, 1), sum(0, 1)}, []float64{1, 0.8, 0.1}, []float64{0.6, 0.4, 0}},
		"the only point":  {[]Constraint{sum(3, 3)}, []float64{0, 0.5, 1}, []float64{1, 1, 1}},
		"there is none":   {[]Constraint{sum(4, 5)}, []float64{0, 0.5, 1}, nil},
		"a contradiction": {[]Constraint{sum(1, 1), sum(2, 2)}, []float64{0, 0.5, 1}, nil},
		"no room to spare": {
			[]Constraint{{Weights: []float64{1, 1, 0}, Low: 2, High: 9, Size: 4, Margin: 0.1}}, []float64{0, 0, 0}, []float64{1, 1, 0},
		},
	} {
		ok := NewProjector(c.constraints).Project(c.x, []float64{0, 0, 0}, []float64{1, 1, 1})
		if ok != (c.want != nil) || ok && !floats.EqualApprox(c.x, c.want, 1e-14) {
			t.Errorf("%s: got %v, %v, want %v", name, c.x, ok, c.want)
		}
	}
}

// The projection p of x is the feasible point with (x − p)·(y − p) ≤ 0 for every feasible y.
func TestAProjectionIsFeasibleAndNearest(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 2))
	for range 400 {
		n := 2 + rnd.IntN(8)
		lower, upper := make([]float64, n), make([]float64, n)
		for j := range n {
			lower[j] = rnd.NormFloat64()
			upper[j] = lower[j] + float64(rnd.IntN(5))*math.Exp(rnd.NormFloat64())
		}
		draw := func() (x []float64) {
			for j := range n {
				x = append(x, lower[j]+rnd.Float64()*(upper[j]-lower[j]))
			}
			return x
		}
		known := draw()
		constraints := constraintsAround(known, rnd)
		projector := NewProjector(constraints)
		feasible := [][]float64{known}
		for range 10 {
			x := draw()
			p := slices.Clone(x)
			ok := projector.Project(p, lower, upper)
			if !ok || slices.ContainsFunc(constraints, func(c Constraint) bool { return c.Excess(p) > 1e-11 }) {
				t.Fatalf("%v gives %v, %v, which breaks %v", x, p, ok, constraints)
			}
			for _, y := range feasible {
				angle := 0.0
				for j := range n {
					if width := upper[j] - lower[j]; width > 0 {
						angle += (x[j] - p[j]) * (y[j] - p[j]) / (width * width)
					}
				}
				if angle > 1e-9 {
					t.Fatalf("%v gives %v, and there are nearer points towards %v", x, p, y)
				}
			}
			feasible = append(feasible, p)
		}
	}
}

func constraintsAround(x []float64, rnd *rand.Rand) (constraints []Constraint) {
	for range 1 + rnd.IntN(6) {
		c := Constraint{Size: 100}
		for range x {
			c.Weights = append(c.Weights, float64(rnd.IntN(5)-2))
		}
		sum, room := floats.Dot(c.Weights, x), float64(rnd.IntN(3))/2
		c.Low, c.High = sum-room*rnd.Float64(), sum+room*rnd.Float64()
		constraints = append(constraints, c)
	}
	return constraints
}
