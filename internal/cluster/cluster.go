// Package cluster places the first centres of RBF units and fuzzy rules.
package cluster

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// lloydRounds is how often the centres move to the means of their rows.
const lloydRounds = 10

// A Unit is a centre, with a width that reaches its neighbours.
type Unit struct {
	Centre []float64
	Width  float64
}

// Place returns k units for at least one row, by k-means from k-means++. With fewer than k distinct rows, some coincide.
// If ctx is cancelled and the work is long, it returns roughly placed units with the context's error.
func Place(ctx context.Context, rows [][]float64, k int, rnd *rand.Rand) ([]Unit, error) {
	m := &meter{ctx: ctx, dim: len(rows[0])}
	centres := seedCentres(m, rows, k, rnd)
	moveToMeans(m, centres, rows)
	units := withWidths(m, centres)
	return units, m.err
}

// A meter counts the work done, and looks at the context only past a threshold.
// So a fit that is cancelled early still gets a small network its proper centres.
type meter struct {
	ctx       context.Context
	dim, work int
	err       error
}

// allows reports whether so many more distances may be computed.
func (m *meter) allows(distances int) bool {
	const noticeable = 300_000_000 // multiply-adds
	m.work = min(m.work+distances*m.dim, noticeable)
	if m.work == noticeable {
		m.err = m.ctx.Err()
	}
	return m.err == nil
}

// seedCentres draws k rows, each with a chance in proportion to its squared distance from those drawn before.
func seedCentres(m *meter, rows [][]float64, k int, rnd *rand.Rand) [][]float64 {
	first := rows[rnd.IntN(len(rows))]
	centres := [][]float64{slices.Clone(first)}
	squares := slices.Repeat([]float64{math.Inf(1)}, len(rows))
	cumulative := make([]float64, len(rows))
	for len(centres) < k && m.allows(len(rows)) {
		newest := centres[len(centres)-1]
		for i, row := range rows {
			squares[i] = min(squares[i], numeric.SquaredDistance(row, newest))
		}
		floats.CumSum(cumulative, squares)
		total := cumulative[len(cumulative)-1]
		drawn, _ := slices.BinarySearch(cumulative, rnd.Float64()*total)
		drawn = min(drawn, len(rows)-1)
		centres = append(centres, slices.Clone(rows[drawn]))
	}
	for len(centres) < k { // the work was cut short
		centres = append(centres, slices.Clone(rows[len(centres)%len(rows)]))
	}
	return centres
}

// moveToMeans is Lloyd's algorithm. A centre that no row is nearest to stays where it is.
func moveToMeans(m *meter, centres, rows [][]float64) {
	members := make([][]int, len(centres))
	for range lloydRounds {
		for i, row := range rows {
			if !m.allows(len(centres)) {
				return
			}
			c, _ := Nearest(centres, row)
			members[c] = append(members[c], i)
		}
		for c, centre := range centres {
			if len(members[c]) == 0 {
				continue
			}
			clear(centre)
			for _, i := range members[c] {
				floats.AddScaled(centre, 1/float64(len(members[c])), rows[i])
			}
			members[c] = members[c][:0]
		}
	}
}

// Nearest returns the index of the centre nearest to x, and its distance.
func Nearest(centres [][]float64, x []float64) (index int, distance float64) {
	least := math.Inf(1)
	for c, centre := range centres {
		d := numeric.SquaredDistance(centre, x)
		if d < least {
			index = c
			least = d
		}
	}
	return index, math.Sqrt(least)
}

// withWidths gives each centre its spacing as a width. Centres that coincide share the work.
func withWidths(m *meter, centres [][]float64) []Unit {
	keys := make([]string, len(centres))
	copies := map[string]int{}
	var neighbours [][]float64 // two copies of a centre are all that can count
	for j, centre := range centres {
		key := fmt.Sprint(centre)
		keys[j] = key
		copies[key]++
		if copies[key] <= 2 {
			neighbours = append(neighbours, centre)
		}
	}
	widths := map[string]float64{}
	units := make([]Unit, len(centres))
	for j, centre := range centres {
		key := keys[j]
		if widths[key] == 0 && m.allows(len(neighbours)) {
			widths[key] = spacing(centre, neighbours)
		}
		units[j] = Unit{Centre: centre, Width: cmp.Or(widths[key], 1)}
	}
	return units
}

// spacing returns the mean distance from a centre to its two nearest neighbours elsewhere, or 1 if it has none.
func spacing(centre []float64, neighbours [][]float64) float64 {
	nearest, second := math.Inf(1), math.Inf(1)
	for _, other := range neighbours {
		if d := numeric.SquaredDistance(centre, other); d > 0 {
			second = min(second, max(d, nearest))
			nearest = min(nearest, d)
		}
	}
	switch {
	case math.IsInf(nearest, 1):
		return 1
	case math.IsInf(second, 1):
		return math.Sqrt(nearest)
	}
	return (math.Sqrt(nearest) + math.Sqrt(second)) / 2
}
