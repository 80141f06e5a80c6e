package objective

import "github.com/wolfnet-go/wolfnet/internal/kernel"

// A singlePass runs an MLP on one row, which would leave a tile nearly empty. So the roles are
// exchanged: a layer's units fill the lanes, its weights are the lines, and its inputs are broadcast.
// Each sum has the same terms in the same order as in a tile.
type singlePass struct {
	layers []singleLayer
	// mostRows is how many rows are quicker one at a time than in a tile.
	mostRows int
}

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
	var tileLines, ownLines int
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
		tileLines += s.units
		ownLines += blocks
	}
	// A line takes about twice as long here, where its sums wait for one another.
	p.mostRows = max(tileLines/(2*ownLines), 1)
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
