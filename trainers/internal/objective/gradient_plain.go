package objective

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/nn"
)

// A plainPass is backpropagation in float64, one row at a time. It is the reference for a tiledPass.
type plainPass struct {
	program *Program
	loss    *Residual
	hidden  []float64   // the hidden layers' values, as the reference leaves them
	values  [][]float64 // of each layer; all but the last are parts of hidden
	slopes  [][]float64 // of the loss, by each of those values and then by its weighted sum
	misses  []float64
}

func newPlainPass(p *Program, loss *Residual) *plainPass {
	pass := &plainPass{program: p, loss: loss, hidden: make([]float64, p.Reference.ScratchLen()), misses: make([]float64, p.Outputs)}
	rest := pass.hidden
	for _, l := range p.layers[:p.head()] {
		pass.values = append(pass.values, rest[:l.units])
		rest = rest[l.units:]
	}
	pass.values = append(pass.values, make([]float64, p.Outputs))
	for _, l := range p.layers {
		pass.slopes = append(pass.slopes, make([]float64, l.units))
	}
	return pass
}

func (p *plainPass) add(dst, params []float64, rows *Rows, chosen selection) (sum float64) {
	head := p.program.head()
	out := p.values[head]
	for k := range chosen.len(rows) {
		i := chosen.row(k)
		in, _ := rows.plainRow(i)
		root := rows.root(i)
		p.program.Reference.Forward(out, in, params, p.hidden)
		for _, miss := range p.loss.misses.ofRow(p.misses, out, rows, i) {
			sum = p.loss.add(sum, miss, root)
		}
		p.loss.slopes.ofRow(p.slopes[head], out, rows, i)
		floats.Scale(root*root, p.slopes[head])
		p.backward(dst, params, in)
	}
	return sum
}

// backward takes the slopes by the outputs back through the layers, and adds those by the parameters to dst.
func (p *plainPass) backward(dst, params, inputs []float64) {
	end := len(params)
	for l, layer := range slices.Backward(p.program.layers) {
		in := inputs
		if l > 0 {
			in = p.values[l-1]
			clear(p.slopes[l-1])
		}
		first := end - layer.weights(len(in))
		for j, value := range p.values[l] {
			slope := p.slopes[l][j] * derivative(layer.activation, value)
			weights := first + j*(len(in)+1)
			bias := weights + len(in)
			floats.AddScaled(dst[weights:bias], slope, in)
			dst[bias] += slope
			if l > 0 {
				floats.AddScaled(p.slopes[l-1], slope, params[weights:bias])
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
