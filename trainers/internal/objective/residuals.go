package objective

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
)

// A residualKind defines the residuals of a row: how far its outputs are from its targets.
type residualKind interface {
	// perRow returns the number of residuals in a row.
	perRow(outputs int) int
	// ofRow is the reference. It returns the residuals of row i, in dst.
	ofRow(dst, out []float64, rows *Rows, i int) []float64
	// ofTile returns lines whose differences are the residuals of the outputs that m holds.
	ofTile(m *workspace, target []kernel.Line) (got, want []kernel.Line)

	// alongRow is the reference for a change Δ of the outputs of row i, in a direction of length 1.
	// The row's loss then changes by about 2·slope·Δ + curvature·Δ². It may overwrite out.
	alongRow(out []float64, rows *Rows, i int, direction []float64, reweight func(residual float64) float64) (slope, curvature float64)
	// alongTile is alongRow for the outputs that m holds. It sets m.slope and m.curvature.
	alongTile(m *workspace, target []kernel.Line, direction []float64, reweight func(residual float64) float64)

	// keep stores in slot what compare needs of the outputs that m holds.
	keep(slot gramSlot, m *workspace, target []kernel.Line)
	// compare turns what was kept for one residual of the probes, and last of their centre, into each probe's difference from the
	// centre and the centre's own residual.
	compare(lines []kernel.Line, residual int, w *probeWorker, target []kernel.Line)
}

// A gramSlot is the place of one probe's residuals on one tile.
type gramSlot struct {
	gram         *kernel.Gram
	first, probe int
}

func (s gramSlot) line(residual int) *kernel.Line { return &s.gram.Lines(s.first + residual)[s.probe] }

// differences has one residual for each output: the output less its target.
type differences struct{}

func (differences) perRow(outputs int) int { return outputs }

func (differences) ofRow(dst, out []float64, rows *Rows, i int) []float64 {
	implied := rows.targets - len(out) // 1 when two classes share an output
	for k, v := range out {
		dst[k] = v - rows.target(i, implied+k)
	}
	return dst[:len(out)]
}

func (differences) ofTile(m *workspace, target []kernel.Line) (got, want []kernel.Line) {
	got = m.outputs()
	return got, target[len(target)-len(got):]
}

func (differences) keep(slot gramSlot, m *workspace, _ []kernel.Line) {
	out := m.outputs()
	for k := range out {
		*slot.line(k) = out[k]
	}
}

func (d differences) compare(lines []kernel.Line, residual int, w *probeWorker, target []kernel.Line) {
	centre := len(lines) - 1
	_, want := d.ofTile(w.centre, target)
	w.subtract(lines[:centre], &lines[centre])
	w.subtract(lines[centre:], &want[residual])
}

// deviances has one residual for each row, the deviance residual: the square root of its cross-entropy, with the outputs as
// logits.
type deviances struct{}

func (deviances) perRow(int) int { return 1 }

func (deviances) ofRow(dst, out []float64, rows *Rows, i int) []float64 {
	// The kernel's limit on exp, so that both have the same loss for a row that is very wrong.
	const maxOdds = 0x1p56
	implied := rows.targets - len(out) // 1 when two classes share an output; the first then has the logit 0
	trueLogit := 0.0
	for k, v := range out {
		trueLogit += v * rows.target(i, implied+k)
	}
	odds := 0.0
	for k := range rows.targets {
		logit := 0.0
		if k >= implied {
			logit = out[k-implied]
		}
		odds += (1 - rows.target(i, k)) * min(math.Exp(logit-trueLogit), maxOdds)
	}
	dst[0] = math.Sqrt(math.Log1p(odds))
	return dst[:1]
}

func (deviances) ofTile(m *workspace, target []kernel.Line) (got, want []kernel.Line) {
	kernel.Odds(&m.residual[0], m.classLogits(len(target)), target)
	kernel.Deviance(m.residual)
	return m.residual, m.zeros()
}

func (deviances) keep(slot gramSlot, m *workspace, target []kernel.Line) {
	kernel.Odds(slot.line(0), m.classLogits(len(target)), target)
}

func (deviances) compare(lines []kernel.Line, _ int, w *probeWorker, _ []kernel.Line) {
	centre := len(lines) - 1
	kernel.Deviance(lines)
	w.subtract(lines[:centre], &lines[centre])
}
