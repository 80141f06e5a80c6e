package objective

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/nn"
)

// A referencePass is backpropagation in float64, one row at a time. It is the reference for a tiledPass.
type referencePass struct {
	program   *Program
	loss      *Residual
	hidden    []float64   // the hidden layers' values, as the reference leaves them
	values    [][]float64 // of each layer; all but the last are parts of hidden
	deltas    [][]float64 // the derivatives of the loss by each of those values and then by its weighted sum
	residuals []float64
}

func newReferencePass(p *Program, loss *Residual) *referencePass {
	pass := &referencePass{program: p, loss: loss, hidden: make([]float64, p.Reference.ScratchLen()), residuals: make([]float64, p.Outputs)}
	rest := pass.hidden
	for _, l := range p.layers[:p.head()] {
		pass.values = append(pass.values, rest[:l.units])
		rest = rest[l.units:]
	}
	pass.values = append(pass.values, make([]float64, p.Outputs))
	for _, l := range p.layers {
		pass.deltas = append(pass.deltas, make([]float64, l.units))
	}
	return pass
}

func (p *referencePass) add(dst, params []float64, rows *Rows, chosen selection) (sum float64) {
	head := p.program.head()
	out := p.values[head]
	for k := range chosen.len(rows) {
		i := chosen.row(k)
		in, _ := rows.plainRow(i)
		sqrtWeight := rows.sqrtWeight(i)
		p.program.Reference.Forward(out, in, params, p.hidden)
		for _, residual := range p.loss.kind.ofRow(p.residuals, out, rows, i) {
			sum = p.loss.add(sum, residual, sqrtWeight)
		}
		p.loss.derivative.ofRow(p.deltas[head], out, rows, i)
		floats.Scale(sqrtWeight*sqrtWeight, p.deltas[head])
		p.backward(dst, params, in)
	}
	return sum
}

// backward takes the derivatives by the outputs back through the layers, and adds those by the parameters to dst.
func (p *referencePass) backward(dst, params, inputs []float64) {
	end := len(params)
	for l, layer := range slices.Backward(p.program.layers) {
		in := inputs
		if l > 0 {
			in = p.values[l-1]
			clear(p.deltas[l-1])
		}
		first := end - layer.weights(len(in))
		for j, value := range p.values[l] {
			slope := p.deltas[l][j] * derivative(layer.activation, value)
			weights := first + j*(len(in)+1)
			bias := weights + len(in)
			floats.AddScaled(dst[weights:bias], slope, in)
			dst[bias] += slope
			if l > 0 {
				floats.AddScaled(p.deltas[l-1], slope, params[weights:bias])
			}
		}
		end = first
	}
}

// derivative returns the slope of an activation at the sum where it gives y.
func derivative(a nn.Activation, y float64) float64 {
	switch a {
	case nn.Sigmoid:
		return y * (1 - y)
	case nn.Tanh:
		return 1 - y*y
	case nn.ReLU:
		return nn.Step.Apply(y)
	default:
		return 1
	}
}
