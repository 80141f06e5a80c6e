package objective

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/nn"
)

// A tiledPass is backpropagation on the kernel. It keeps each layer's inputs and deltas for a block of tiles, since their
// products, summed over the rows, are the layer's gradient. A delta is the derivative of the loss by a unit's weighted sum.
type tiledPass struct {
	program   *Program
	loss      *Residual
	workspace *workspace
	weights   []float32
	layers    []tiledLayer
	gathered  []kernel.Line // a tile of chosen rows
}

type tiledLayer struct {
	stage
	in     kernel.Gram // the layer's inputs, and then ones for the biases
	deltas kernel.Gram // one for each unit
	// back holds the weights that take the deltas to the layer before: the transpose, with biases of 0.
	back []float32
}

func newTiledPass(p *Program, loss *Residual) *tiledPass {
	pass := &tiledPass{program: p, loss: loss, workspace: newWorkspace(p), weights: make([]float32, p.numWeights())}
	for _, s := range pass.workspace.stages {
		l := tiledLayer{stage: s, back: make([]float32, s.inputs*(s.units+1))}
		l.in.Reset(s.inputs+1, blockTiles)
		l.deltas.Reset(s.units, blockTiles)
		for t := range blockTiles {
			ones := &l.in.Lines(t)[s.inputs]
			for r := range ones {
				ones[r] = 1
			}
		}
		pass.layers = append(pass.layers, l)
	}
	return pass
}

// inputsOf returns the layer's inputs for tile t of the block.
func (l *tiledLayer) inputsOf(t int) []kernel.Line { return l.in.Lines(t)[:l.inputs] }

func (p *tiledPass) add(dst, params []float64, rows *Rows, chosen selection) (sum float64) {
	p.load(params)
	tiles := numeric.DivideUp(chosen.len(rows), kernel.Rows)
	for first := 0; first < tiles; first += blockTiles {
		count := min(blockTiles, tiles-first)
		*p.workspace.sum = kernel.Line{}
		for t := range count {
			in, target, sqrtWeight := p.tile(rows, chosen, first+t)
			p.forward(t, in)
			p.differentiate(t, target, sqrtWeight)
			p.backward(t)
		}
		sum += p.workspace.sum.Sum()
		for i := range p.layers {
			l := &p.layers[i]
			l.deltas.AddCrossTo(dst[l.offset:], &l.in, 0, count)
		}
	}
	return sum
}

func (p *tiledPass) load(params []float64) {
	p.program.load(p.weights, params)
	for _, l := range p.layers[1:] {
		for j := range l.units {
			for i, w := range p.weights[l.offset+j*(l.inputs+1):][:l.inputs] {
				l.back[i*(l.units+1)+j] = w
			}
		}
	}
}

// tile returns tile t of the chosen rows.
func (p *tiledPass) tile(rows *Rows, chosen selection, t int) (in, target []kernel.Line, sqrtWeight *kernel.Line) {
	if chosen == nil {
		return rows.tile(t)
	}
	p.gathered = numeric.Resize(p.gathered, rows.width())
	rows.gather(p.gathered, chosen[t*kernel.Rows:min((t+1)*kernel.Rows, len(chosen))])
	return rows.split(p.gathered)
}

// forward passes tile t of the block through the network, and leaves the outputs in the workspace.
func (p *tiledPass) forward(t int, in []kernel.Line) {
	copy(p.layers[0].inputsOf(t), in)
	for i := range p.layers {
		l := &p.layers[i]
		out := p.workspace.outputs()
		if i < p.program.head() {
			out = p.layers[i+1].inputsOf(t)
		}
		kernel.Dense(out, l.inputsOf(t), p.weights[l.offset:])
		activate(l.activation, out)
	}
}

// differentiate sets the head's deltas from the outputs, and adds their loss to the workspace's sum.
func (p *tiledPass) differentiate(t int, target []kernel.Line, sqrtWeight *kernel.Line) {
	m, head := p.workspace, &p.layers[p.program.head()]
	deltas := head.deltas.Lines(t)
	p.loss.derivative.ofTile(deltas, m, target)
	kernel.Multiply(deltas, deltas, sqrtWeight)
	kernel.Multiply(deltas, deltas, sqrtWeight)
	multiplyByDerivative(deltas, head.activation, m.outputs(), m.spare)

	got, want := p.loss.kind.ofTile(m, target)
	p.loss.addTile(m.sum, got, want, sqrtWeight, m.spare)
}

// backward sets the deltas of the other layers from the head's.
func (p *tiledPass) backward(t int) {
	for i := range slices.Backward(p.layers[:p.program.head()]) {
		l, next := &p.layers[i], &p.layers[i+1]
		deltas := l.deltas.Lines(t)
		kernel.Dense(deltas, next.deltas.Lines(t), next.back)
		multiplyByDerivative(deltas, l.activation, next.inputsOf(t), p.workspace.spare)
	}
}

// multiplyByDerivative turns derivatives by the values of some units into derivatives by their weighted sums.
func multiplyByDerivative(deltas []kernel.Line, a nn.Activation, values, spare []kernel.Line) {
	for j := range deltas {
		slope, y := deltas[j:j+1], &values[j]
		switch a {
		case nn.Sigmoid: // y − y²
			kernel.Multiply(slope, slope, y)
			kernel.Multiply(spare, slope, y)
			subtractLine(slope, slope, &spare[0])
		case nn.Tanh: // 1 − y²
			kernel.Multiply(spare, slope, y)
			kernel.Multiply(spare, spare, y)
			subtractLine(slope, slope, &spare[0])
		case nn.ReLU:
			spare[0] = *y
			kernel.Step(spare)
			kernel.Multiply(slope, slope, &spare[0])
		case nn.Identity, nn.Step:
		}
	}
}
