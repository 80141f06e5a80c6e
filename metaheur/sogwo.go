package metaheur

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// SOGWO is [GWO] with selective opposition, as its authors' program has it. Let d be a wolf's distance from
// the first wolf in each coordinate. If Spearman's formula 1 − 6Σd²/(N(N² − 1)) is at most 0, the first coordinate
// with d < a is mirrored to lo + hi − x before the wolf takes its step. The first three wolves are never mirrored.
//
// The distances are in the problem's units, so in a small box nothing is mirrored, and the run is that of GWO.
//
// Reference:
//
//	S. Dhargupta, M. Ghosh, S. Mirjalili and R. Sarkar (2020). Selective Opposition based Grey Wolf
//	Optimization. Expert Systems with Applications 151, 113389.
//	https://doi.org/10.1016/j.eswa.2020.113389
type SOGWO struct{}

// Start implements [Algorithm].
func (SOGWO) Start(r *Run) (Search, error) { return startMovers(r, 3, planSOGWO) }

func planSOGWO(r *Run, wolves Pack) Move {
	const firstOmega = 3
	a := linearDecay(r)
	n := float64(len(wolves.X))
	reference := wolves.X[0]
	return func(i int, x []float64, rnd *Rand) {
		from := rnd.scratch()
		copy(from, wolves.X[i])
		correlation := 1 - 6*numeric.SquaredDistance(from, reference)/(n*(n*n-1))
		if i >= firstOmega && correlation <= 0 {
			mirrorFirstNear(r, from, reference, a)
		}
		encircle(x, from, topThree(r), a, rnd)
	}
}

// mirrorFirstNear mirrors the first coordinate of x, if there is one, that is nearer than threshold to the reference's.
func mirrorFirstNear(r *Run, x, reference []float64, threshold float64) {
	lower, upper := r.Bounds()
	for j := range x {
		if math.Abs(x[j]-reference[j]) < threshold {
			x[j] = lower[j] + upper[j] - x[j]
			return
		}
	}
}
