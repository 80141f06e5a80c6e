package objective

import (
	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/nn"
)

// A Program is a network as the kernel runs it: layers that turn the inputs into
// features, and a dense head that turns the features into outputs.
type Program struct {
	Inputs, Outputs int
	// Layers ends with the head.
	Layers []Layer
	// Load writes the layers' weights, one layer after the other, for a parameter vector.
	Load func(weights []float32, params []float64)
	// Reference is the network's plain forward pass.
	Reference Reference
}

// A Reference computes a network's outputs in float64.
type Reference interface {
	NumParams() int
	ScratchLen() int
	Forward(out, in, params, scratch []float64)
}

// A Layer is one stage of a Program.
type Layer struct {
	Units      int
	Activation nn.Activation
}

// A machine is one goroutine's scratch space for running a Program on tiles.
type machine struct {
	stages []stage
	// logits is a line of zeros followed by the outputs, since two classes share one output.
	logits     []kernel.Line
	spare, sum []kernel.Line
}

type stage struct {
	Layer
	offset int // of its weights
	out    []kernel.Line
}

func newMachine(p *Program) *machine {
	m := &machine{logits: make([]kernel.Line, p.Outputs+1), spare: make([]kernel.Line, 2), sum: make([]kernel.Line, 1)}
	inputs, offset := p.Inputs, 0
	for _, l := range p.Layers {
		m.stages = append(m.stages, stage{Layer: l, offset: offset, out: make([]kernel.Line, l.outputs(inputs))})
		inputs, offset = l.outputs(inputs), offset+l.weights(inputs)
	}
	m.stages[len(m.stages)-1].out = m.logits[1:]
	return m
}

func (l Layer) outputs(int) int        { return l.Units }
func (l Layer) weights(inputs int) int { return l.Units * (inputs + 1) }

func (p *Program) numWeights() int {
	inputs, n := p.Inputs, 0
	for _, l := range p.Layers {
		inputs, n = l.outputs(inputs), n+l.weights(inputs)
	}
	return n
}

// run passes one tile through some of the stages, and returns what the last of them gives.
func run(stages []stage, weights []float32, lines []kernel.Line) []kernel.Line {
	for i := range stages {
		s := &stages[i]
		kernel.Dense(s.out, lines, weights[s.offset:])
		activate(s.Activation, s.out)
		lines = s.out
	}
	return lines
}

func activate(a nn.Activation, lines []kernel.Line) {
	switch a {
	case nn.Sigmoid:
		kernel.Sigmoid(lines)
	case nn.Tanh:
		kernel.Tanh(lines)
	case nn.ReLU:
		kernel.ReLU(lines)
	case nn.Step:
		kernel.Step(lines)
	case nn.Identity:
	}
}

// addLoss adds the loss of the outputs that m holds to sum, and returns the residuals that it is made of.
func (m *machine) addLoss(sum *kernel.Line, loss Loss, target []kernel.Line, root *kernel.Line) []kernel.Line {
	out := m.logits[1:]
	switch loss {
	case CrossEntropy:
		out = m.spare[:1]
		kernel.Odds(&out[0], m.logits[len(m.logits)-len(target):], target)
		kernel.Deviance(out)
		kernel.SquaredError(sum, out, m.logits, root)
	case Absolute:
		m.spare[1] = *root
		kernel.Multiply(m.spare[1:], m.spare[1:], root)
		kernel.AbsoluteError(sum, out, target[len(target)-len(out):], &m.spare[1])
	default:
		kernel.SquaredError(sum, out, target[len(target)-len(out):], root)
	}
	return out
}
