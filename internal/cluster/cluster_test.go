package cluster

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestWidthsAreTheMeanDistanceToTheTwoNearestCentresElsewhere(t *testing.T) {
	for _, c := range []struct{ centres, widths []float64 }{
		{centres: []float64{0, 1, 4}, widths: []float64{2.5, 2, 3.5}},
		{centres: []float64{0, 1, 1, 1, 4}, widths: []float64{1, 2, 2, 2, 3}},
		{centres: []float64{0, 3}, widths: []float64{3, 3}},
		{centres: []float64{7, 7}, widths: []float64{1, 1}},
	} {
		units := withWidths(&meter{ctx: t.Context(), dim: 1}, slices.Collect(slices.Chunk(c.centres, 1)))
		for j, u := range units {
			if u.Width != c.widths[j] {
				t.Errorf("centres %v: unit %d has a width of %v, want %v", c.centres, j, u.Width, c.widths[j])
			}
		}
	}
}

func TestOnlyLongWorkIsCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	rnd := rand.New(rand.NewPCG(1, 1))
	rows := make([][]float64, 1000)
	for i := range rows {
		rows[i] = slices.Repeat([]float64{rnd.Float64()}, 100)
	}
	if units, err := Place(ctx, rows, 5, rnd); err != nil || len(units) != 5 {
		t.Errorf("got %d of 5 units (%v)", len(units), err)
	}
	if units, err := Place(ctx, rows, 9000, rnd); !errors.Is(err, context.Canceled) || len(units) != 9000 || units[8999].Width <= 0 {
		t.Errorf("for 9,000 units, got %v", err)
	}
}
