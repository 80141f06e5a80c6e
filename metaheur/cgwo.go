package metaheur

import "math"

// A ChaoticMap is the sequence that steers [CGWO].
type ChaoticMap int

// The chaotic maps.
const (
	Sinusoidal ChaoticMap = iota // 2.3y²·sin(πy)
	Singer                       // μ(7.86y − 23.31y² + 28.75y³ − 13.3y⁴), μ uniform in [0.9, 1.08]
)

// CGWO is [GWO] with a = 2y, where y follows a chaotic map in place of a schedule.
type CGWO struct {
	Map ChaoticMap
}

func (a *CGWO) params() []param {
	return []param{choice("map", &a.Map, []string{"sinusoidal", "singer"}, "the chaotic map: sinusoidal or singer")}
}

const chaosStart = 0.7

// Start implements [Algorithm].
func (a CGWO) Start(r *Run) (Search, error) {
	n, err := r.packSize(&a, usualPack, 3)
	if err != nil {
		return nil, err
	}
	return &cgwoSearch{Wolves: r.NewPack(n), Y: chaosStart, options: a, next: r.NewPack(n)}, nil
}

type cgwoSearch struct {
	Wolves Pack
	Y      float64

	options CGWO
	next    Pack
}

func (s *cgwoSearch) Step(r *Run) {
	if r.Populate(&s.Wolves) {
		return
	}
	y := s.Y
	r.advance(s.Wolves, s.next, r.hunt(s.Wolves, 2*y))
	if s.options.Map == Singer {
		s.Y = (0.9 + 0.18*r.Rand().Float64()) * y * (7.86 + y*(-23.31+y*(28.75-13.3*y)))
	} else {
		s.Y = 2.3 * y * y * math.Sin(math.Pi*y)
	}
	if s.Y <= 0 || s.Y >= 1 {
		s.Y = chaosStart
	}
}
