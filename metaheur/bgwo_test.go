package metaheur

import (
	"math"
	"slices"
	"testing"
)

// In the rig's box a bit is −4 or 6.
func bitOf(v float64) float64 { return (v + 4) / 10 }

func fromBit(isSet bool) float64 { return map[bool]float64{false: -4, true: 6}[isSet] }

func TestBGWOEquations(t *testing.T) {
	sigmoid := func(v float64) float64 { return 1 / (1 + math.Exp(5-10*v)) }
	for approach, rule := range map[int]func(x float64, l [3]float64, a float64, d draws) bool{
		1: func(x float64, l [3]float64, a float64, d draws) bool {
			leader := l[d.IntN(3)]
			if leader == 1 {
				return true // whatever the step
			}
			scale, c := 2*a*d.Float64()-a, 2*d.Float64()
			return sigmoid(scale*math.Abs(c*leader-x)) > d.Float64()
		},
		2: func(x float64, l [3]float64, a float64, d draws) bool {
			sum := 0.0
			for _, leader := range l {
				sum += guided(leader, x, d.Float64(), d.Float64(), a)
			}
			return sigmoid(sum/3) > d.Float64()
		},
	} {
		s := newRig[*bgwoSearch](t, BGWO{Approach: &approach}, 40, 0)
		s.advance()
		x := s.expect(40, func(_ int, d draws, _ [][]float64) []float64 {
			u := d.u()
			return each(func(j int) float64 { return fromBit(u[j] > 0.5) })
		})
		for range 3 {
			// Corners repeat and tie, so the leaders are taken from the run.
			l := copyRows(nil, [][]float64{s.run.Leader(0), s.run.Leader(1), s.run.Leader(2)})
			a := 2 - 2*s.advance()
			x = s.expect(len(x), func(i int, d draws, _ [][]float64) []float64 {
				return each(func(j int) float64 {
					return fromBit(rule(bitOf(x[i][j]), [3]float64{bitOf(l[0][j]), bitOf(l[1][j]), bitOf(l[2][j])}, a, d))
				})
			})
			s.expectPack(s.search.Wolves, x)
		}
	}
}

// With a = 0 there is no stride, so the chance of a bit follows from the number of leaders that have it.
func TestBGWOSetsBitsAsOftenAsItsEquationsSay(t *testing.T) {
	const n = 20_000
	for name, c := range map[string]struct {
		rule bitRule
		want []float64
	}{
		"bGWO1": {crossBinarySteps, []float64{0.0067, 0.3378, 0.6689, 1}},   // k/3 + (1 − k/3)·S(0)
		"bGWO2": {sigmoidOfMean, []float64{0.0067, 0.1589, 0.8411, 0.9933}}, // S(k/3)
	} {
		rnd := newRand(1)
		for k, leaders := range [][3]float64{{0, 0, 0}, {0, 0, 1}, {1, 1, 0}, {1, 1, 1}} {
			share := 0.0
			for range n {
				if c.rule(1, leaders, 0, rnd) {
					share += 1.0 / n
				}
			}
			want := c.want[k]
			if math.Abs(share-want) > 4*math.Sqrt(want*(1-want)/n)+1e-9 {
				t.Errorf("%s: with %d leaders, the bit is set in %.4f of the draws, want %v", name, k, share, want)
			}
		}
	}
}

func TestBGWOVisitsOnlyCorners(t *testing.T) {
	p := Problem{Lower: []float64{-8, 0, 2, 5, 0}, Upper: []float64{-2, 1, 4, 5, 100}}
	var log [][]float64
	p.Func = func(x []float64) float64 {
		log = append(log, slices.Clone(x))
		return tilted(x)
	}
	s := Settings{Evaluations: 400, Population: 10, Start: []float64{-4.9, 0.5, 9, 5, 49}, Workers: 1}
	for _, c := range []struct {
		algorithm Algorithm
		from      int // the first evaluation of bgwo
	}{
		{BGWO{}, 0},
		{BGWO{Approach: new(1)}, 0},
		{Chain{Stages: []Algorithm{DE{}, BGWO{}}}, 200}, // whose leaders lie inside the box
	} {
		log = nil
		if _, err := Minimize(t.Context(), p, c.algorithm, s); err != nil {
			t.Fatal(err)
		}
		if c.from == 0 && !slices.Equal(log[0], []float64{-2, 0, 4, 5, 0}) {
			t.Errorf("%s starts at %v", Name(c.algorithm), log[0])
		}
		for _, x := range log[c.from:] {
			for j, v := range x {
				if v != p.Lower[j] && v != p.Upper[j] {
					t.Fatalf("%s visits %v", Name(c.algorithm), x)
				}
			}
		}
	}
}

// The conformance tests have only 32 corners, which the first population all but covers.
func TestBGWOBeatsRandomSubsets(t *testing.T) {
	const dim = 40
	p := Problem{Lower: make([]float64, dim), Upper: slices.Repeat([]float64{1}, dim)}
	p.Func = func(x []float64) (wrong float64) {
		for j, v := range x {
			wrong += math.Abs(math.Round(v) - float64(j%2))
		}
		return wrong
	}
	meanOf := func(a Algorithm) (mean float64) {
		const seeds = 20
		for seed := range uint64(seeds) {
			res, err := Minimize(t.Context(), p, a, Settings{Evaluations: 1000, Seed: seed, Workers: 1})
			if err != nil {
				t.Fatal(err)
			}
			mean += res.Value / seeds
		}
		return mean
	}
	chance := meanOf(Random{})
	for approach := 1; approach <= 2; approach++ {
		got := meanOf(BGWO{Approach: &approach})
		if got >= chance {
			t.Errorf("bGWO%d leaves %v bits wrong, and random search %v", approach, got, chance)
		}
	}
}
