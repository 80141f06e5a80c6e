package metaheur

import (
	"context"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/option"
)

// mostSuggestions limits a call of [Suggest], whose time grows with the fourth power of its points.
const mostSuggestions = 200

// Suggest returns the n points that [Surrogate] would evaluate next, given p.Trials and the pending points, which have no outcome yet.
// It returns fewer if there are no more to try. The objective is not used, and may be missing. Of s it uses Seed and Start.
func Suggest(p Problem, pending [][]float64, n int, s Settings) ([][]float64, error) {
	dim := len(p.Lower)
	switch {
	case n < 1 || n > mostSuggestions:
		return nil, option.Errorf("", "from 1 to %d points can be suggested at a time, not %d", mostSuggestions, n)
	case dim > mostModelledCoordinates:
		return nil, option.Errorf("", "points can be suggested for up to %d coordinates, and there are %d", mostModelledCoordinates, dim)
	case slices.ContainsFunc(pending, func(x []float64) bool { return !p.isPoint(x) }):
		return nil, option.Errorf("", "a pending point does not have %d finite coordinates", dim)
	}
	p.Func, p.VectorFunc, p.NewEvaluator, p.Resample = nil, nil, nil, nil
	p.Simulate = func(context.Context, []float64, uint64) (Outcome, error) { return Outcome{}, nil } // never called
	p.Deterministic, p.Distinct, p.Episodes = true, true, 0
	r, search, err := begin(p, Surrogate{}, Settings{Seed: s.Seed, Start: s.Start, Workers: 1})
	if err != nil {
		return nil, err
	}
	r.adoptTrials()
	r.rnd.reseed(s.Seed, uint64(len(p.Trials)), stepStream)
	models, _ := search.(*surrogateSearch)
	points := models.choose(pending, n)
	return points, r.failure
}
