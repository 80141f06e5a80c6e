package trials

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/metaheur/external"
)

// This file chooses the trials that a model is given, and the scales of their numbers.

// ranks counts from 0, and gives equal values the mean of their ranks.
func ranks(values []float64) []float64 {
	sorted := slices.Sorted(slices.Values(values))
	ranks := make([]float64, len(values))
	for i, v := range values {
		first := sort.SearchFloat64s(sorted, v)
		end := sort.Search(len(sorted), func(k int) bool { return sorted[k] > v })
		ranks[i] = float64(first+end-1) / 2
	}
	return ranks
}

// clipped returns the values from 0 to 1, with those far outside the middle four fifths at the ends.
// It returns nil if those four fifths have no finite range.
func clipped(values []float64) []float64 {
	sorted := slices.Sorted(slices.Values(values))
	tail := len(sorted) / 10
	low, high := sorted[tail], sorted[len(sorted)-1-tail]
	spread := high - low
	if spread == 0 || !numeric.IsFinite(spread) {
		return nil
	}
	scaled := make([]float64, len(values))
	for i, v := range values {
		scaled[i] = min(max((v-low)/spread/2+0.25, 0), 1)
	}
	return scaled
}

// position returns the place of x in its range, from 0 to 1 on the variable's own scale, or else the index of its choice.
func position(v external.Variable, x float64) float64 {
	switch {
	case v.Choices != nil:
		return x
	case v.Low == v.High:
		return 0
	case v.Log:
		return (math.Log(x) - math.Log(v.Low)) / (math.Log(v.High) - math.Log(v.Low))
	}
	return (x - v.Low) / (v.High - v.Low)
}

// spreadTrials returns the indices of some trials with a value, of which no two are close.
//
// A search crowds its late trials together in every variable, whether that matters or not.
// A model of them all would take being in the crowd for the cause of a good value.
func (r *Report) spreadTrials() (kept []int) {
	const enough = 2 * leastModelledTrials
	candidates := r.where(r.isCandidate)
	rnd := rand.New(rand.NewPCG(1, 1))
	rnd.Shuffle(len(candidates), func(a, b int) { candidates[a], candidates[b] = candidates[b], candidates[a] })
	for _, gap := range []float64{0.1, 0.05, 0.025} {
		kept = r.keepApart(candidates, gap)
		if len(kept) >= enough {
			break
		}
	}
	return kept
}

// keepApart keeps each candidate whose root-mean-square distance from those before it is at least gap.
func (r *Report) keepApart(candidates []int, gap float64) (kept []int) {
	free := r.freeVariables()
	least := gap * gap * float64(len(free))
	var points [][]float64
	for _, i := range candidates {
		point := make([]float64, len(free))
		for n, j := range free {
			point[n] = position(r.Variables[j], r.Trials[i].X[j])
		}
		if slices.ContainsFunc(points, func(other []float64) bool { return numeric.SquaredDistance(point, other) < least }) {
			continue
		}
		kept, points = append(kept, i), append(points, point)
		if len(kept) == mostModelledTrials {
			break
		}
	}
	return kept
}
