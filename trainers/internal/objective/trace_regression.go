package objective

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A regression holds the rows of the least-squares problem of a [headShift], for the kernel.
type regression struct {
	roots   sheet       // the root of each row's weight
	vectors kernel.Gram // the shift's features and then the negative of the target, all times those roots

	changes, direction []float32 // the shift's, with a change for every feature
}

func (tr *trace) FitOutput(k, tries int) int {
	tr.shift.aimAtOutput(&tr.blank, k)
	tr.regress()
	return tr.shift.backtrack(tries, func() bool {
		tr.shift.apply(tr.beginTrial())
		tr.shiftOutputs(nil)
		return tr.keepOutputsIfBetter()
	})
}

// regress sets up the regression of the shift around the present parameters, and fills in its products.
func (tr *trace) regress() {
	r := &tr.regression
	n := len(tr.shift.features) + 1
	r.roots.reset(tr.rows.numTiles(), 1)
	r.vectors.Reset(n, tr.rows.numTiles())
	products := tr.sumStretches(n*n, func(w *traceWorker, sums []float64, lo, hi int) {
		w.vectors.Reset(n, gramTiles)
		for t := lo; t < hi; t++ {
			tr.weighTile(w, t)
			copy(w.vectors.Lines(t-lo), r.vectors.Lines(t))
		}
		w.vectors.AddTo(sums, hi-lo)
	})
	copy(tr.shift.products, products)
}

// weighTile fills in the regression's roots and vectors on tile t.
func (tr *trace) weighTile(w *traceWorker, t int) {
	_, target, rowRoot := tr.rows.tile(t)
	loss := tr.spec.smoothLoss()
	copy(w.outputs(), tr.outputs().tile(t))
	loss.misses.alongTile(w.machine, target, tr.shift.direction, loss.reweight)

	root := &tr.regression.roots.tile(t)[0]
	lines := tr.regression.vectors.Lines(t)
	response := &lines[len(lines)-1]
	for r, curvature := range &w.curvature[0] {
		s := float32(math.Sqrt(float64(curvature)))
		root[r] = s * rowRoot[r]
		response[r] = w.slope[0][r] / s * rowRoot[r]
	}
	features := tr.features(t)
	for j, feature := range tr.shift.features {
		if feature == len(features) {
			lines[j] = *root
		} else {
			kernel.Multiply(lines[j:j+1], features[feature:], root)
		}
	}
}

// shiftOutputs sets the trial's outputs to what the shift makes of the present ones.
// If more is not nil, it may add to the distance that they go on a tile.
func (tr *trace) shiftOutputs(more func(distance []kernel.Line, t int)) {
	s, r := &tr.shift, &tr.regression
	r.changes = numeric.Resize(r.changes, s.program.features+1)
	clear(r.changes)
	for j, feature := range s.features {
		r.changes[feature] = float32(s.changes[j])
	}
	r.direction = numeric.Resize(r.direction, len(s.direction))
	kernel.Narrow(r.direction, s.direction)
	tr.eachTile(func(w *traceWorker, t int) {
		kernel.Dense(w.spare, tr.features(t), r.changes)
		if more != nil {
			more(w.spare, t)
		}
		kernel.AddScaled(tr.trialOutputs.tile(t), tr.outputs().tile(t), &w.spare[0], r.direction)
	})
}
