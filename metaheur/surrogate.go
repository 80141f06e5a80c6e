package metaheur

import (
	"context"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/traits"
)

// Surrogate is for an objective that allows few evaluations.
type Surrogate struct {
	// Points is how many points the models choose before another algorithm takes over. The default is 300.
	Points *int
}

func (a *Surrogate) params() []param {
	return []param{number("points", &a.Points, 300, 1, 1_000_000, "points that the models choose before another algorithm takes over")}
}

func init() {
	traits.Declare(func(Surrogate) traits.Traits { return traits.Traits{} })
}

// Start implements [Algorithm].
func (a Surrogate) Start(r *Run) (Search, error) {
	n, err := r.populationSize(&a, 1, 1)
	if err != nil {
		return nil, err
	}
	return &surrogateSearch{Batch: r.NewParetoPack(n)}, nil
}

type surrogateSearch struct{ Batch Pack }

func (s *surrogateSearch) Step(r *Run) {
	r.Propose(s.Batch, func(_ int, x []float64, rnd *Rand) { r.anywhere(x, rnd) })
}

// Suggest returns the n points that [Surrogate] would evaluate next, given p.Trials and the pending points, which have no outcome yet.
// It returns fewer if there are no more to try. The objective is not used, and may be missing. Of s it uses Seed and Start.
func Suggest(p Problem, pending [][]float64, n int, s Settings) ([][]float64, error) {
	var points [][]float64
	p.Simulate = func(_ context.Context, x []float64, _ uint64) (Outcome, error) {
		points = append(points, slices.Clone(x))
		return Outcome{Values: make([]float64, p.numObjectives())}, nil
	}
	p.Deterministic, p.Distinct = true, true
	s = Settings{Evaluations: len(p.Trials) + n, Workers: 1, Seed: s.Seed + uint64(len(pending))}
	_, err := MinimizeFront(context.Background(), p, Surrogate{}, s)
	return points, err
}
