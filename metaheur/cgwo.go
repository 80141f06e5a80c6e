package metaheur

import "math"

// A ChaoticMap is the sequence that steers [CGWO].
type ChaoticMap int

// The chaotic maps.
const (
	Sinusoidal ChaoticMap = iota // 2.3y²·sin(πy)
	Singer                       // μ(7.86y − 23.31y² + 28.75y³ − 13.3y⁴), μ uniform in [0.9, 1.08]
)

// chaosStart is the first value of a chaotic sequence.
const chaosStart = 0.7

// next returns the value that follows y (Table 3). A sequence that leaves (0, 1) starts again.
func (m ChaoticMap) next(y float64, rnd *Rand) float64 {
	if m == Singer {
		mu := 0.9 + 0.18*rnd.Float64()
		y = mu * y * (7.86 + y*(-23.31+y*(28.75-13.3*y)))
	} else {
		y = 2.3 * y * y * math.Sin(math.Pi*y)
	}
	if y <= 0 || y >= 1 {
		return chaosStart
	}
	return y
}

// CGWO is [GWO] with a = 2y, where y follows a chaotic map in place of a schedule.
// The two maps are the rivals CGWO1 and CGWO2 in Table 3 of the reference.
//
// Reference:
//
//	X. Zhang and Z. Ming (2017). An optimized grey wolf optimizer based on a mutation operator and
//	eliminating-reconstructing mechanism and its application.
//	Frontiers of Information Technology & Electronic Engineering.
//	https://doi.org/10.1631/FITEE.1601555
type CGWO struct {
	// Map is the chaotic map, by default Sinusoidal.
	Map ChaoticMap
}

func (a *CGWO) params() []param {
	return []param{choice("map", &a.Map, []string{"sinusoidal", "singer"}, "the chaotic map: sinusoidal or singer")}
}

// Start implements [Algorithm].
func (a CGWO) Start(r *Run) (Search, error) {
	n, err := r.populationSize(&a, usualPopulation, 3)
	if err != nil {
		return nil, err
	}
	return &cgwoSearch{Wolves: r.NewPack(n), Y: chaosStart, options: a, next: r.NewPack(n)}, nil
}

type cgwoSearch struct {
	Wolves Pack
	Y      float64 // the chaotic value for the next iteration

	options CGWO
	next    Pack
}

func (s *cgwoSearch) Step(r *Run) {
	if r.Populate(&s.Wolves) {
		return
	}
	advance(r, s.Wolves, s.next, hunt(r, s.Wolves, 2*s.Y))
	s.Y = s.options.Map.next(s.Y, r.Rand())
}
