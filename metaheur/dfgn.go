package metaheur

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/cholesky"
)

// DFGN is a derivative-free Gauss-Newton method, for a problem that has residuals.
//
// Each iteration probes the residuals along some of the coordinates and along the
// last accepted steps, fits a linear model to the differences, and tries the
// model's minimum with three amounts of damping. It begins at the best of a
// pack of starting points, by default one, and begins again when it is stuck.
type DFGN struct {
	// Coordinates is the most coordinates probed in one iteration, by default 64.
	Coordinates *int
	// Memory is the number of accepted steps that are probed too, by default 4.
	Memory *int
	// Step is the length of a probe, as a multiple of the spread of the starting points. The default is 0.003.
	Step *float64
}

func (a *DFGN) params() []param {
	return []param{
		number("k", &a.Coordinates, 64, 1, 2000, "most coordinates probed in one iteration"),
		number("memory", &a.Memory, 4, 0, 100, "accepted steps that are probed too"),
		number("h", &a.Step, 0.003, 1e-12, 10, "length of a probe, relative to the spread of the starting points"),
	}
}

// Start implements [Algorithm].
func (a DFGN) Start(r *Run) (Search, error) {
	n, err := r.packSize(&a, 1, 1)
	if err != nil {
		return nil, err
	}
	if r.problem.Residuals == nil && r.problem.Gram == nil {
		return nil, errors.New("it needs a loss made of residuals, as a network's mse, mae or cross-entropy is, and this objective has none; cmaes and clbgwo take any")
	}
	return &dfgnSearch{Starts: r.NewPack(n), options: a, trial: r.NewPack(len(dampings)), work: make([][]float64, len(dampings))}, nil
}

// dampings are the multiples of the current damping that one iteration tries.
var dampings = [...]float64{0.1, 1, 10}

type dfgnSearch struct {
	// Starts is the starting points, and afterwards the current point alone.
	Starts   Pack
	Spread   []float64
	Damping  float64 // relative to the mean curvature; 0 before the first iteration
	Accepted [][]float64
	Queue    []int // the coordinates whose turn is still to come
	Stuck    int   // coordinates probed since the last real gain

	options       DFGN
	trial         Pack
	gram, lengths []float64
	work          [][]float64
}

func (s *dfgnSearch) Step(r *Run) {
	if r.Populate(&s.Starts) {
		return
	}
	if s.Damping == 0 {
		best := slices.Index(s.Starts.Cost, slices.Min(s.Starts.Cost))
		s.Starts, s.Spread, s.Damping = s.Starts.slice(best, best+1), r.startingSpread(), 1
	}
	// One evaluation goes to the centre of the probes, and one at least to a trial.
	room := r.allowance(math.MaxInt) - 2
	if room < 1 || s.Stuck > 30*r.Dim() || !finite(s.Starts.Cost[0]) {
		r.Propose(s.Starts, func(_ int, x []float64, rnd *Rand) { r.scatter(x, rnd) })
		s.Damping, s.Accepted, s.Stuck = 1, nil, 0
		return
	}
	probes := s.chooseProbes(r, room)
	s.gram = r.probe(s.gram, probes)
	s.holdAtBounds(r, probes)
	r.Propose(s.trial, func(i int, x []float64, rnd *Rand) {
		s.propose(x, i, probes)
		if i == 0 && len(r.problem.Constraints) > 0 && s.Stuck > 0 {
			// The model knows nothing of constraints, so where they block its step a blind one may get past.
			copy(x, probes.X)
			j := rnd.IntN(len(x))
			x[j] += s.Spread[j] * rnd.NormFloat64()
		}
	})

	x, cost, best := s.Starts.X[0], s.Starts.Cost[0], slices.Index(s.trial.Cost, slices.Min(s.trial.Cost))
	if s.Stuck += len(probes.Coordinates); s.trial.Cost[best] >= cost {
		s.Damping = min(s.Damping*100, 1e6)
		return
	}
	if cost-s.trial.Cost[best] > 1e-6*math.Abs(cost) {
		s.Stuck = 0
	}
	s.Damping = max(s.Damping*dampings[best], 1e-9)
	s.Accepted = append(s.Accepted, floats.SubTo(make([]float64, len(x)), s.trial.X[best], x))
	s.Accepted = s.Accepted[max(0, len(s.Accepted)-*s.options.Memory):]
	s.Starts.exchange(0, s.trial, best)
}

// chooseProbes returns at most room probes in the box, whose directions are
// orthogonal when measured in spreads, and sets s.lengths to their lengths in those units.
func (s *dfgnSearch) chooseProbes(r *Run, room int) Probes {
	x, h := s.Starts.X[0], *s.options.Step
	lower, upper := r.Bounds()
	p := Probes{X: x, Coordinates: s.nextCoordinates(r, room)}
	s.lengths = s.lengths[:0]
	for _, j := range p.Coordinates {
		step := h * s.Spread[j]
		if len(r.problem.Integer) > 0 && r.problem.Integer[j] {
			step = math.Ceil(step)
		}
		// A random side keeps the error of a one-sided difference from adding up.
		if step = math.Copysign(step, r.Rand().Float64()-0.5); x[j]+step < lower[j] || x[j]+step > upper[j] {
			step = -step
		}
		if x[j]+step < lower[j] || x[j]+step > upper[j] {
			step = 0
		}
		p.Steps, s.lengths = append(p.Steps, step), append(s.lengths, math.Abs(step)/max(s.Spread[j], 1e-300))
	}
	var basis [][]float64
	for _, accepted := range slices.Backward(s.Accepted) {
		d := make([]float64, len(x))
		for j, v := range accepted {
			d[j] = v / max(s.Spread[j], 1e-300)
		}
		whole := floats.Norm(d, 2)
		for _, j := range p.Coordinates {
			d[j] = 0
		}
		for _, b := range basis {
			floats.AddScaled(d, -floats.Dot(d, b), b)
		}
		if left := floats.Norm(d, 2); left > 1e-6*whole && p.Len() < room {
			floats.Scale(1/left, d)
			point := make([]float64, len(x))
			for j := range point {
				point[j] = x[j] + h*s.Spread[j]*d[j]
			}
			r.problem.repair(point)
			basis, p.Points, s.lengths = append(basis, d), append(p.Points, point), append(s.lengths, h)
		}
	}
	return p
}

// nextCoordinates takes the coordinates in turn, in an order that is drawn anew for each round.
func (s *dfgnSearch) nextCoordinates(r *Run, room int) []int {
	if len(s.Queue) == 0 {
		s.Queue = r.Rand().Perm(r.Dim())
	}
	k := *s.options.Coordinates
	turns := (len(s.Queue) + k - 1) / k
	next := slices.Clone(s.Queue[:min((len(s.Queue)+turns-1)/turns, room)])
	s.Queue = s.Queue[len(next):]
	slices.Sort(next)
	return next
}

// holdAtBounds takes out of the model each coordinate that is on a bound and would leave the box.
// Otherwise the others would make up for a move that clipping then undoes.
func (s *dfgnSearch) holdAtBounds(r *Run, p Probes) {
	lower, upper := r.Bounds()
	n := p.Len() + 1
	for k, j := range p.Coordinates {
		// On a bound the probe points inward, so a positive slope along it pushes outward.
		if (p.X[j] == lower[j] || p.X[j] == upper[j]) && s.gram[k*n+n-1] > 0 {
			for other := range n {
				s.gram[k*n+other], s.gram[other*n+k] = 0, 0
			}
		}
	}
}

// propose sets x to the minimum of the linear model with damping i. If there is none, x stays at the centre.
func (s *dfgnSearch) propose(x []float64, i int, p Probes) {
	copy(x, p.X)
	n, curvature := p.Len(), 0.0
	s.work[i] = resize(s.work[i], n*n+n)
	system, c := s.work[i][:n*n], s.work[i][n*n:]
	for k, length := range s.lengths {
		copy(system[k*n:][:n], s.gram[k*(n+1):])
		if c[k] = -s.gram[k*(n+1)+n]; length > 0 {
			curvature += system[k*n+k] / (length * length * float64(n))
		}
	}
	for k, length := range s.lengths {
		system[k*n+k] += max(dampings[i]*s.Damping*curvature*length*length, 1e-300)
	}
	if !cholesky.Solve(system, n, n, c) || floats.HasNaN(c) {
		return
	}
	for k, j := range p.Coordinates {
		x[j] += c[k] * p.Steps[k]
	}
	for k, point := range p.Points {
		addDifference(x, x, c[len(p.Coordinates)+k], point, p.X)
	}
}
