package metaheur

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/pareto"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A scalarisation turns several objectives into one, which is what costs and leaders go by. It is the augmented Chebyshev function
// of Steuer and Choo (1983). The zero value is the plain sum. The names of its fields are part of the checkpoint format.
type scalarisation struct {
	Weights, Ideal []float64
}

func (s *scalarisation) of(values []float64) float64 {
	// The share of the sum keeps a point from winning that is merely no worse in the worst objective.
	const augmentation = 1e-3
	if hasFailed(values, 0) {
		return math.NaN()
	}
	if s.Weights == nil {
		return floats.Sum(values)
	}
	worst, sum := math.Inf(-1), 0.0
	for k, v := range values {
		weighted := s.Weights[k] * (pareto.Clamp(v) - s.Ideal[k])
		worst = max(worst, weighted)
		sum += weighted
	}
	return worst + augmentation*sum
}

// A decomposition lets an algorithm for one objective find a front. It starts it anew on each of a series of
// scalarisations, from the best point so far for that one. The run's archive collects the front.
type decomposition struct {
	algorithm   Algorithm
	search      Search
	subproblems int
}

// decompose returns the search that a problem with several objectives needs: a's own if it is made for them.
func (r *Run) decompose(a Algorithm, search Search) (Search, error) {
	const usualSubproblems, leastEvaluations = 20, 200
	if _, isChain := search.(*chainSearch); isChain {
		return nil, option.Errorf("", "a chain hands on one best point, and so cannot seek several objectives")
	}
	if r.hasParetoPack {
		return search, nil
	}
	d := &decomposition{algorithm: a, search: search, subproblems: usualSubproblems}
	if r.settings.Evaluations > 0 {
		d.subproblems = min(d.subproblems, r.settings.Evaluations/leastEvaluations)
	}
	d.subproblems = max(d.subproblems, r.problem.Objectives+1)
	d.enter(r, 0, 0)
	r.warnings = append(r.warnings, warning.New(warning.PoorFit,
		"%s seeks one objective, so it is run on %d weighted combinations in turn; %s usually finds a better front",
		r.algorithm, d.subproblems, Name(MOEA{})))
	return d, nil
}

func (d *decomposition) Step(r *Run) {
	if !r.inLastStage() && r.spent() >= r.state.Stage.Until {
		d.enter(r, r.state.Stage.Index+1, r.spent())
		d.search, r.failure = d.algorithm.Start(r)
		if r.failure != nil {
			return
		}
	}
	d.search.Step(r)
}

// enter begins a subproblem, at the given share of the budget. The archived points are known already, so they give its leaders at no cost.
func (d *decomposition) enter(r *Run, index int, spent float64) {
	r.state.Stage = stage{Index: index, From: spent, Until: float64(index+1) / float64(d.subproblems)}
	weights := simplexPoint(r.problem.Objectives, index)
	r.state.Scalarisation = scalarisation{Weights: weights, Ideal: make([]float64, len(weights))}
	known := &r.state.Archive
	if len(known.X) == 0 {
		return
	}
	known.sift()
	if index >= len(weights) {
		r.state.Scalarisation.fit(known.front(pareto.UsualSize))
	}
	r.state.Leaders = nil
	for i, x := range known.X {
		r.state.Leaders.admit(r.newPoint(x, known.Values[i], known.Violation))
	}
}

// fit measures each objective from the best on a front, in units of its range there.
func (s *scalarisation) fit(front []Solution) {
	ideal, nadir := pareto.Bounds(ValuesOf(front))
	for k := range s.Weights {
		s.Ideal[k] = pareto.Clamp(ideal[k])
		width := pareto.Clamp(nadir[k]) - s.Ideal[k]
		if width > 0 {
			s.Weights[k] = pareto.Clamp(s.Weights[k] / width)
		}
	}
}

// simplexPoint returns m weights that sum to 1. The first m points are the corners, the next is the centre,
// and the others fill the simplex evenly at any length: they are the gaps of a Kronecker sequence.
func simplexPoint(m, index int) []float64 {
	weights := make([]float64, m)
	if index < m {
		weights[index] = 1
		return weights
	}
	// The root of x^m = x + 1 is the golden ratio for one cut, and its like for more.
	root := 2.0
	for range 30 {
		root = math.Pow(1+root, 1/float64(m))
	}
	cuts := []float64{0, 1}
	for k := 1; k < m; k++ {
		_, cut := math.Modf(float64(k)/float64(m) + float64(index-m)*math.Pow(root, -float64(k)))
		cuts = append(cuts, cut)
	}
	slices.Sort(cuts)
	return floats.SubTo(weights, cuts[1:], cuts[:m])
}
