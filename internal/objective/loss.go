package objective

import "math"

// A Loss is a measure of error, summed over the outputs and averaged over the weighted rows.
type Loss int

// The losses.
const (
	Squared Loss = iota
	Absolute
	CrossEntropy
)

// wholeLoss is the scratch space of losses that are computed from all the outputs at once.
type wholeLoss struct {
	outputs, scratch, residuals []float64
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

// wholeLoss returns the loss of the outputs, times the number of rows.
func (e *Evaluator) wholeLoss(outputs []float64) (sum float64) {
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
