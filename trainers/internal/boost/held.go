package boost

import (
	"math"
	"math/rand/v2"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
)

// This file scores candidates for one condition of a rule. Where the others hold on few rows, it looks at those alone.

const (
	// sparseShare is the share of the rows below which gathering them costs less than scoring all.
	sparseShare = 0.3
	// With fewer rows than leastToGather, it never does.
	leastToGather = 256
	noInput       = -1
)

// A heldRule is the conjunction of the conditions that a candidate is added to, on some or all of the training rows.
type heldRule struct {
	booster *booster
	output  int
	// rows is nil for all. The lines below have a value for each, and then a strength of 0.
	rows                           []int32
	strength, residuals, variances []kernel.Line

	gathered int32 // the input whose values are in room.x
	sums     [3]float32
	room     struct {
		rows, places                      []int32
		strength, residuals, variances, x []kernel.Line
	}
}

func newHeldRule(b *booster) *heldRule {
	h := &heldRule{booster: b}
	rows := b.trainTiles * kernel.Rows
	h.room.rows, h.room.places = make([]int32, rows), make([]int32, rows)
	for _, lines := range []*[]kernel.Line{&h.room.strength, &h.room.residuals, &h.room.variances, &h.room.x} {
		*lines = make([]kernel.Line, b.trainTiles)
	}
	return h
}

// reset holds the given conditions, on all the rows.
func (h *heldRule) reset(ramps []ramp) {
	b := h.booster
	h.rows, h.strength = nil, b.ones[:b.trainTiles]
	h.residuals, h.variances = b.residuals[h.output], b.variances[h.output]
	for _, r := range ramps {
		h.add(r)
	}
}

// add holds one more condition.
func (h *heldRule) add(r ramp) {
	strength := h.room.strength[:len(h.strength)]
	kernel.Restrict(strength, h.strength, h.column(r.Input), h.booster.shortfall(r))
	h.strength = strength
}

// sumsWith returns those of [kernel.RuleSums], for the held conditions and r.
func (h *heldRule) sumsWith(r ramp) [3]float32 {
	kernel.RuleSums(&h.sums, h.strength, h.column(r.Input), h.residuals, h.variances, h.booster.shortfall(r))
	return h.sums
}

// column returns the values of an input on the rows.
func (h *heldRule) column(input int32) []kernel.Line {
	all := h.booster.x[input]
	if h.rows == nil {
		return all[:len(h.strength)]
	}
	if h.gathered != input {
		gatherAt(h.room.x, all, h.rows)
		h.gathered = input
	}
	return h.room.x[:len(h.strength)]
}

// narrow leaves out the rows on which the strength is 0, if that pays for many candidates.
func (h *heldRule) narrow() {
	if h.rows == nil && !h.seemsSparse() {
		return
	}
	places, n := h.room.places, 0
	for i, strength := range kernel.Values(h.strength) {
		places[n] = int32(i)
		n += isPositive(strength)
	}
	if h.rows == nil && float64(n) > sparseShare*float64(len(h.booster.fold.Train)) {
		return
	}
	places = places[:n]
	rows := h.room.rows[:n]
	if h.rows == nil {
		copy(rows, places)
	} else {
		for i, place := range places {
			rows[i] = h.rows[place]
		}
	}
	h.rows, h.gathered = rows, noInput
	h.strength = gatherAt(h.room.strength, h.strength, places)
	clear(kernel.Values(h.strength)[n:])
	h.residuals = gatherAt(h.room.residuals, h.residuals, places)
	h.variances = gatherAt(h.room.variances, h.variances, places)
}

// seemsSparse goes by the mean strength, which is quick to find and is at most the share of the rows that are covered.
func (h *heldRule) seemsSparse() bool {
	rows := len(h.booster.fold.Train)
	if rows < leastToGather {
		return false
	}
	ones := h.booster.ones[:len(h.strength)]
	kernel.RuleSums(&h.sums, h.strength, ones, ones, ones, &noCondition)
	return float64(h.sums[0]) < 0.8*sparseShare*float64(rows)
}

// isPositive returns 1 or 0 for a strength, which is not negative, without a branch.
func isPositive(strength float32) int { return int(-math.Float32bits(strength) >> 31) }

// gatherAt stores the values at some rising places at the start of dst, which may be src. It returns the lines that hold them.
func gatherAt(dst, src []kernel.Line, places []int32) []kernel.Line {
	to, from := kernel.Values(dst)[:len(places)], kernel.Values(src)
	for i, place := range places {
		to[i] = from[place]
	}
	return dst[:tiles(len(places))]
}

// drawRow returns a training row on which the held conditions hold to some degree, or any row if it finds none.
func (h *heldRule) drawRow(rnd *rand.Rand) (row int) {
	const tries = 16
	if len(h.rows) > 0 {
		return int(h.rows[rnd.IntN(len(h.rows))])
	}
	for range tries {
		row = rnd.IntN(len(h.booster.fold.Train))
		if h.rows != nil || kernel.Values(h.strength)[row] > 0 {
			break
		}
	}
	return row
}
