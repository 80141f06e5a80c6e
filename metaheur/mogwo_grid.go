package metaheur

import (
	"encoding/binary"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/pareto"
)

// A grid holds, for each objective, the edges between its cells.
type grid [][]float64

// newGrid spreads the edges evenly over the range of the points, widened on each side by the share inflation.
func newGrid(points [][]float64, cells int, inflation float64) grid {
	least, greatest := pareto.Bounds(points)
	g := make(grid, len(least))
	for k := range g {
		margin := inflation * (greatest[k] - least[k])
		g[k] = floats.Span(make([]float64, cells-1), least[k]-margin, greatest[k]+margin)
	}
	return g
}

// group returns the indices of the points in each cell that has any.
func (g grid) group(points [][]float64) (cells [][]int) {
	places := map[string]int{}
	var key []byte
	for i, p := range points {
		key = key[:0]
		for k, edges := range g {
			interval, _ := slices.BinarySearch(edges, p[k])
			key = binary.AppendUvarint(key, uint64(interval))
		}
		place, isKnown := places[string(key)]
		if !isKnown {
			place = len(cells)
			places[string(key)] = place
			cells = append(cells, nil)
		}
		cells[place] = append(cells[place], i)
	}
	return cells
}

// drawByWeight is roulette for weights that change between draws. It never draws one of 0, and one at least must be above that.
func drawByWeight(weights []float64, rnd *Rand) (drawn int) {
	left := rnd.Float64() * floats.Sum(weights)
	for i, weight := range weights {
		if weight > 0 && left >= 0 {
			drawn = i
			left -= weight
		}
	}
	return drawn
}
