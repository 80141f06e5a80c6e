package objective

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
)

// A lossDerivative gives the derivatives of a row's loss by its outputs, for a row of weight 1.
type lossDerivative interface {
	// ofRow is the reference. It stores those of row i in dst.
	ofRow(dst, out []float64, rows *Rows, i int)
	// ofTile is ofRow for the outputs that m holds, and leaves them as they are.
	ofTile(dst []kernel.Line, m *workspace, target []kernel.Line)
}

// squaredDerivative is that of the squared error: twice the residual.
type squaredDerivative struct{}

func (squaredDerivative) ofRow(dst, out []float64, rows *Rows, i int) {
	floats.Scale(2, differences{}.ofRow(dst, out, rows, i))
}

func (squaredDerivative) ofTile(dst []kernel.Line, m *workspace, target []kernel.Line) {
	subtractTargets(dst, m.outputs(), target)
	for k := range dst {
		kernel.AddScaled(dst[k:k+1], dst[k:], &dst[k], plusOne)
	}
}

// absoluteDerivative is that of the absolute error: the sign of the residual.
type absoluteDerivative struct{}

func (absoluteDerivative) ofRow(dst, out []float64, rows *Rows, i int) {
	for k, residual := range (differences{}).ofRow(dst, out, rows, i) {
		dst[k] = sign(residual)
	}
}

func (absoluteDerivative) ofTile(dst []kernel.Line, m *workspace, target []kernel.Line) {
	subtractTargets(dst, m.outputs(), target)
	for k := range dst {
		for r, residual := range &dst[k] {
			dst[k][r] = sign(residual)
		}
	}
}

func sign[T float32 | float64](v T) T {
	switch {
	case v > 0:
		return 1
	case v < 0:
		return -1
	}
	return v
}

// crossEntropyDerivative is the softmax of the logits, less the target. It does not vanish on a row so wrong that its loss is
// capped.
type crossEntropyDerivative struct{}

func (crossEntropyDerivative) ofRow(dst, out []float64, rows *Rows, i int) {
	implied := rows.targets - len(out) // 1 when two classes share an output; the first then has the logit 0
	total := floats.LogSumExp(out)
	if implied > 0 {
		total = floats.LogSumExp([]float64{0, total})
	}
	for k, logit := range out {
		dst[k] = math.Exp(logit-total) - rows.target(i, implied+k)
	}
}

func (crossEntropyDerivative) ofTile(dst []kernel.Line, m *workspace, target []kernel.Line) {
	copy(dst, m.outputs())
	if len(target) > len(dst) { // two classes share the output
		kernel.Sigmoid(dst)
	} else {
		kernel.Softmax(dst)
	}
	subtractTargets(dst, dst, target)
}

// subtractTargets sets dst to one line for each output, less its target.
func subtractTargets(dst, lines, target []kernel.Line) {
	target = target[len(target)-len(dst):]
	for k := range dst {
		subtractLine(dst[k:k+1], lines[k:], &target[k])
	}
}

// subtractLine sets the one line of dst to from[0] − x.
func subtractLine(dst, from []kernel.Line, x *kernel.Line) { kernel.AddScaled(dst, from, x, minusOne) }
