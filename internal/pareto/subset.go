package pareto

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// The usual and the greatest number of points in a result.
const (
	UsualSize = 100
	MaxSize   = 2000
)

// Size returns the number of points in a result: the given one, or else that of the population, or else the usual one.
func Size(given, population int) int { return cmp.Or(given, min(population, MaxSize), UsualSize) }

// Subset returns the rising indices of at most n points that cover a front evenly. They include the best in each objective, if n allows.
// A front of more than n points first loses those that give up much in one objective for next to nothing in another.
func Subset(front [][]float64, n int) []int {
	const candidatesPerPoint = 15
	chosen := numeric.Spaced(len(front), len(front))
	steps := []func(points [][]float64) []int{
		withBoundedTradeOffs,
		func(points [][]float64) []int { return Thin(points, candidatesPerPoint*n) },
		func(points [][]float64) []int { return representatives(normalised(points), n) },
	}
	for _, step := range steps {
		if len(chosen) > n {
			chosen = Pick(chosen, step(Pick(front, chosen)))
		}
	}
	slices.Sort(chosen)
	return chosen
}

// withBoundedTradeOffs returns the points that are non-dominated even if each objective
// includes a small share of the others, which is α-dominance (Ikeda et al. 2001).
func withBoundedTradeOffs(points [][]float64) []int {
	const alpha = 1e-3
	// Without a limit on its share, one outstanding value, such as the logarithm of 0, would dominate all other points.
	const leastShared = -10
	blended := rescaled(points, centralRanges(points))
	for _, p := range blended {
		sum := 0.0
		for _, v := range p {
			sum += max(v, leastShared)
		}
		floats.AddConst(alpha*sum, p)
	}
	return NonDominated(blended)
}

// A span is the range of one objective.
type span struct{ from, to float64 }

// centralRanges leaves out the ends of each objective, where the points with unbounded trade-offs are.
func centralRanges(points [][]float64) []span {
	const sampled = 200
	spans := wholeRanges(points)
	sample := Pick(points, numeric.Spaced(len(points), sampled))
	column := make([]float64, len(sample))
	for k := range spans {
		for i, p := range sample {
			column[i] = Clamp(p[k])
		}
		slices.Sort(column)
		tail := len(column) / 10
		central := span{column[tail], column[len(column)-1-tail]}
		if central.from < central.to {
			spans[k] = central
		}
	}
	return spans
}

func wholeRanges(points [][]float64) []span {
	least, greatest := Bounds(points)
	spans := make([]span, len(least))
	for k := range spans {
		spans[k] = span{Clamp(least[k]), Clamp(greatest[k])}
	}
	return spans
}

// Scales returns, for each objective, the factor that makes its range 1. That is 0 for a constant one.
func Scales(points [][]float64) []float64 {
	var scales []float64
	for _, s := range wholeRanges(points) {
		scales = append(scales, inverseOrZero(s.to-s.from))
	}
	return scales
}

// Clamp limits a value to what sums, differences and squares can be taken of.
func Clamp(v float64) float64 {
	const limit = 1e150
	return min(max(v, -limit), limit)
}

// normalised returns a copy of the points in which each objective runs from 0 to 1.
func normalised(points [][]float64) [][]float64 { return rescaled(points, wholeRanges(points)) }

func rescaled(points [][]float64, spans []span) [][]float64 {
	m := len(spans)
	values := make([]float64, len(points)*m)
	for k, s := range spans {
		scale := inverseOrZero(s.to - s.from)
		for i, p := range points {
			values[i*m+k] = Clamp((Clamp(p[k]) - s.from) * scale)
		}
	}
	return slices.Collect(slices.Chunk(values, m))
}

// extremes returns the index of the best point in each objective, each once.
func extremes(points [][]float64) []int {
	var found []int
	for k := range points[0] {
		best := 0
		for i, p := range points {
			if p[k] < points[best][k] {
				best = i
			}
		}
		if !slices.Contains(found, best) {
			found = append(found, best)
		}
	}
	return found
}

// Thin returns the rising indices of about n points of a front or fewer: the best in each objective, and one from each cell of a grid.
// It is quicker than [Subset], and less even.
func Thin(front [][]float64, n int) []int {
	kept := numeric.Spaced(len(front), len(front))
	if len(front) <= n {
		return kept
	}
	points := normalised(front)
	surfaceDim := float64(max(len(points[0])-1, 1))
	for divisions := float64(n); len(kept) > n; {
		kept = bestOfEachCell(points, kept, divisions)
		divisions *= 0.9 * math.Pow(float64(n)/float64(len(kept)), 1/surfaceDim)
	}
	kept = append(kept, extremes(points)...)
	slices.Sort(kept)
	return slices.Compact(kept)
}

// bestOfEachCell keeps, of the candidates in one cell, that with the least sum.
func bestOfEachCell(points [][]float64, candidates []int, divisions float64) []int {
	const multiplier = 0x9e3779b97f4a7c15 // spreads the cells over the keys
	places := make(map[uint64]int, len(candidates))
	var kept []int
	for _, i := range candidates {
		var cell uint64
		for _, v := range points[i] {
			cell = (cell + uint64(v*divisions)) * multiplier
		}
		place, isTaken := places[cell]
		switch {
		case !isTaken:
			places[cell] = len(kept)
			kept = append(kept, i)
		case floats.Sum(points[i]) < floats.Sum(points[kept[place]]):
			kept[place] = i
		}
	}
	return kept
}
