package objective

import "github.com/wolfnet-go/wolfnet/internal/kernel"

// fewRows is the most rows that are quicker one at a time than in a tile.
const fewRows = 2

// A Pass is one goroutine's scratch space for a network's outputs on rows that come a few at a time, as a simulation's states do.
type Pass struct {
	program Program
	machine *machine
	tile    []kernel.Line
	single  *singlePass // nil unless the network is an MLP
	// singleIsStale puts off loading it until it is needed.
	singleIsStale bool
}

// NewPass returns a pass that is yet to be loaded.
func NewPass(p Program) *Pass {
	pass := &Pass{program: p, machine: newMachine(&p), tile: make([]kernel.Line, p.Inputs)}
	pass.machine.weights = make([]float32, p.numWeights())
	if p.direct {
		pass.single = newSinglePass(pass.machine.stages)
	}
	return pass
}

// Load sets the network's parameters.
func (p *Pass) Load(params []float64) {
	p.program.load(p.machine.weights, params)
	p.singleIsStale = true
}

// Forward computes the outputs for at most [TileRows] rows. Both in and out hold one row after the other.
func (p *Pass) Forward(out, in []float64) {
	inputs, outputs := p.program.Inputs, p.program.Outputs
	rows := len(in) / inputs
	if rows <= fewRows && p.single != nil {
		if p.singleIsStale {
			p.single.load(p.machine.weights)
			p.singleIsStale = false
		}
		for i := range rows {
			p.single.forward(out[i*outputs:][:outputs], in[i*inputs:][:inputs])
		}
		return
	}
	for i := range rows {
		for j, v := range in[i*inputs:][:inputs] {
			p.tile[j][i] = narrowInput(v)
		}
	}
	lines := run(p.machine.stages, p.machine.weights, p.tile)
	for i := range rows {
		for k := range lines {
			out[i*outputs+k] = float64(lines[k][i])
		}
	}
}

// A singlePass runs an MLP on one row, which would leave a tile nearly empty. So the roles are
// exchanged: a layer's units fill the lanes, its weights are the lines, and its inputs are broadcast.
// Each sum has the same terms in the same order as in a tile.
type singlePass struct{ layers []singleLayer }

type singleLayer struct {
	stage
	// weights has, for each 32 units, a line of their biases and then one for each input.
	weights []kernel.Line
	// factors is 1 for the biases, then the inputs, and 0 where the kernel expects a bias of its own.
	factors []float32
	values  []kernel.Line // of the units
}

func newSinglePass(stages []stage) *singlePass {
	p := new(singlePass)
	for _, s := range stages {
		blocks := WholeTiles(s.units) / kernel.Rows
		l := singleLayer{
			stage:   s,
			weights: make([]kernel.Line, blocks*(s.inputs+1)),
			factors: make([]float32, s.inputs+2),
			values:  make([]kernel.Line, blocks),
		}
		l.factors[0] = 1
		p.layers = append(p.layers, l)
	}
	return p
}

func (p *singlePass) load(weights []float32) {
	for _, l := range p.layers {
		for unit := range l.units {
			own := weights[l.offset+unit*(l.inputs+1):]
			block, lane := l.block(unit/kernel.Rows), unit%kernel.Rows
			block[0][lane] = own[l.inputs]
			for i, w := range own[:l.inputs] {
				block[1+i][lane] = w
			}
		}
	}
}

// block returns the weights of the units in l.values[b].
func (l *singleLayer) block(b int) []kernel.Line { return l.weights[b*(l.inputs+1):][:l.inputs+1] }

func (p *singlePass) forward(out, in []float64) {
	for i, v := range in {
		p.layers[0].factors[1+i] = narrowInput(v)
	}
	last := len(p.layers) - 1
	for depth := range p.layers {
		l := &p.layers[depth]
		for b := range l.values {
			kernel.Dense(l.values[b:b+1], l.block(b), l.factors)
		}
		activate(l.activation, l.values)
		if depth < last {
			l.copyValues(p.layers[depth+1].factors[1:])
		}
	}
	for k := range out {
		out[k] = float64(p.layers[last].values[k/kernel.Rows][k%kernel.Rows])
	}
}

func (l *singleLayer) copyValues(dst []float32) {
	for b := range l.values {
		copy(dst[b*kernel.Rows:l.units], l.values[b][:])
	}
}
