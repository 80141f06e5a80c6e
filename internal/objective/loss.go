package objective

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
)

// A Loss is a measure of error, summed over the outputs and averaged over the weighted rows.
type Loss int

// The losses.
const (
	Squared Loss = iota
	Absolute
	CrossEntropy
	ErrorRate
	F1
	AUC
	Custom
)

// Smooth reports whether the loss is a sum of residuals, which the kernel fuses with the forward pass.
func (l Loss) Smooth() bool { return l <= CrossEntropy }

// wholeLoss is the scratch space of losses that are computed from all the outputs at once.
type wholeLoss struct {
	outputs, scratch, residuals []float64
	counts, targets             []float64
	ranked                      []rankedRow
	custom                      func(targets, outputs []float64) float64
}

// referenceOutputs returns the outputs for every row, one row after the other.
func (e *Evaluator) referenceOutputs(params []float64) []float64 {
	p, r, w := &e.spec.Program, e.rows, &e.whole
	w.outputs, w.scratch = sized(w.outputs, r.n*p.Outputs), sized(w.scratch, p.Reference.ScratchLen())
	for i := range r.n {
		p.Reference.Forward(w.outputs[i*p.Outputs:][:p.Outputs], r.plain[i*r.width():][:r.inputs], params, w.scratch)
	}
	return w.outputs
}

// kernelOutputs is referenceOutputs on the kernel.
func (e *Evaluator) kernelOutputs(weights []float32) []float64 {
	n, w := e.spec.Program.Outputs, &e.whole
	w.outputs = sized(w.outputs, e.rows.numTiles()*kernel.Rows*n)
	for t := range e.rows.numTiles() {
		in, _, _ := e.rows.tile(t)
		lines, out := run(e.machines[0].stages, weights, in), w.outputs[t*kernel.Rows*n:]
		for k := range lines {
			for r, v := range &lines[k] {
				out[r*n+k] = float64(v)
			}
		}
	}
	return w.outputs[:e.rows.n*n]
}

// wholeLoss returns the loss of the outputs, times the number of rows.
func (e *Evaluator) wholeLoss(outputs []float64) (sum float64) {
	switch rows := float64(e.rows.n); e.spec.Loss {
	case ErrorRate:
		return rows * e.errorRate(outputs)
	case F1:
		return rows * e.f1Loss(outputs)
	case AUC:
		return rows * e.aucLoss(outputs)
	case Custom:
		return rows * e.customLoss(outputs)
	}
	n := e.spec.Program.Outputs
	e.whole.residuals = sized(e.whole.residuals, n)
	for i := range e.rows.n {
		for _, r := range e.rowResiduals(e.whole.residuals, outputs[i*n:][:n], i) {
			if e.spec.Loss == Absolute {
				sum += math.Abs(r) * e.rows.root(i)
			} else {
				sum += r * r
			}
		}
	}
	return sum
}

// rowResiduals returns the weighted residuals of row i, in dst.
func (e *Evaluator) rowResiduals(dst, out []float64, i int) []float64 {
	r := e.rows
	hidden := r.targets - len(out) // 1 when two classes share an output
	if e.spec.Loss != CrossEntropy {
		for k, v := range out {
			dst[k] = (v - r.target(i, hidden+k)) * r.root(i)
		}
		return dst[:len(out)]
	}
	right := 0.0
	for k, v := range out {
		right += v * r.target(i, hidden+k)
	}
	odds := 0.0
	for k := range r.targets {
		logit := 0.0
		if k >= hidden {
			logit = out[k-hidden]
		}
		// The kernel's limit on exp, so that both have the same loss for a hopeless row.
		odds += (1 - r.target(i, k)) * min(math.Exp(logit-right), 0x1p56)
	}
	dst[0] = math.Sqrt(math.Log1p(odds)) * r.root(i)
	return dst[:1]
}
