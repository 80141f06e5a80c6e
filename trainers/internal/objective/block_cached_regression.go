package objective

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A regression holds the rows of the least-squares problem of a [headUpdate], for the kernel.
type regression struct {
	sqrtWeights tileBuffer  // the square root of each row's weight
	vectors     kernel.Gram // the update's features and then the negative of the target, all times those square roots

	changes, direction []float32 // the update's, with a change for every feature
}

func (st *cachedState) FitOutput(k, tries int) int {
	st.update.selectOutput(&st.baseState, k)
	st.regress()
	return st.update.backtrack(tries, func() bool {
		st.update.apply(st.beginTrial())
		st.updateOutputs(nil)
		return st.keepOutputsIfBetter()
	})
}

// regress sets up the regression of the update around the present parameters, and fills in its products.
func (st *cachedState) regress() {
	r := &st.regression
	n := len(st.update.features) + 1
	r.sqrtWeights.reset(st.rows.numTiles(), 1)
	r.vectors.Reset(n, st.rows.numTiles())
	products := st.sumOverTiles(n*n, func(w *stateWorker, sums []float64, lo, hi int) {
		w.vectors.Reset(n, gramTiles)
		for t := lo; t < hi; t++ {
			st.weighTile(w, t)
			copy(w.vectors.Lines(t-lo), r.vectors.Lines(t))
		}
		w.vectors.AddTo(sums, hi-lo)
	})
	copy(st.update.products, products)
}

// weighTile fills in the regression's sqrtWeights and vectors on tile t.
func (st *cachedState) weighTile(w *stateWorker, t int) {
	_, target, rowSqrtWeight := st.rows.tile(t)
	loss := st.spec.smoothLoss()
	copy(w.outputs(), st.outputs().tile(t))
	loss.kind.alongTile(w.workspace, target, st.update.direction, loss.reweight)

	sqrtWeight := &st.regression.sqrtWeights.tile(t)[0]
	lines := st.regression.vectors.Lines(t)
	response := &lines[len(lines)-1]
	for r, curvature := range &w.curvature[0] {
		s := float32(math.Sqrt(float64(curvature)))
		sqrtWeight[r] = s * rowSqrtWeight[r]
		response[r] = w.slope[0][r] / s * rowSqrtWeight[r]
	}
	features := st.features(t)
	for j, feature := range st.update.features {
		if feature == len(features) {
			lines[j] = *sqrtWeight
		} else {
			kernel.Multiply(lines[j:j+1], features[feature:], sqrtWeight)
		}
	}
}

// updateOutputs sets the trial's outputs to the present ones after the update of the head. If more is not nil, it may add to the
// distance that they move on a tile.
func (st *cachedState) updateOutputs(more func(distance []kernel.Line, t int)) {
	s, r := &st.update, &st.regression
	r.changes = numeric.Resize(r.changes, s.program.features+1)
	clear(r.changes)
	for j, feature := range s.features {
		r.changes[feature] = float32(s.changes[j])
	}
	r.direction = numeric.Resize(r.direction, len(s.direction))
	kernel.Narrow(r.direction, s.direction)
	st.eachTile(func(w *stateWorker, t int) {
		kernel.Dense(w.spare, st.features(t), r.changes)
		if more != nil {
			more(w.spare, t)
		}
		kernel.AddScaled(st.trialOutputs.tile(t), st.outputs().tile(t), &w.spare[0], r.direction)
	})
}
