package objective

import (
	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/nn"
)

// A workspace is one goroutine's scratch space for running a Program on tiles.
type workspace struct {
	stages  []stage
	weights []float32
	// logits is a line of zeros followed by the outputs, since two classes share one output.
	logits []kernel.Line
	// One line each, for a loss.
	residual, spare, slope, curvature []kernel.Line
	sum                               *kernel.Line
	factors                           []float32
}

// A stage is a layer with room for its outputs.
type stage struct {
	layer
	inputs         int
	offset         int // of its weights
	out, strengths []kernel.Line
}

func newWorkspace(p *Program) *workspace {
	m := &workspace{
		logits:    make([]kernel.Line, p.Outputs+1),
		residual:  make([]kernel.Line, 1),
		spare:     make([]kernel.Line, 1),
		slope:     make([]kernel.Line, 1),
		curvature: make([]kernel.Line, 1),
		sum:       new(kernel.Line),
	}
	inputs, offset := p.Inputs, 0
	for _, l := range p.layers {
		s := stage{layer: l, inputs: inputs, offset: offset, out: make([]kernel.Line, l.outputs(inputs))}
		if l.kind == rules {
			s.strengths = make([]kernel.Line, l.units)
		}
		m.stages = append(m.stages, s)
		offset += l.weights(inputs)
		inputs = len(s.out)
	}
	m.stages[len(m.stages)-1].out = m.outputs()
	return m
}

func (m *workspace) zeros() []kernel.Line   { return m.logits[:1] }
func (m *workspace) outputs() []kernel.Line { return m.logits[1:] }

// classLogits returns one logit for each class. Of two classes, the first has the logit 0.
func (m *workspace) classLogits(classes int) []kernel.Line { return m.logits[len(m.logits)-classes:] }

// run passes one tile through some of the stages, and returns what the last of them gives.
func run(stages []stage, weights []float32, lines []kernel.Line) []kernel.Line {
	for i := range stages {
		s := &stages[i]
		switch s.kind {
		case dense:
			kernel.Dense(s.out, lines, weights[s.offset:])
			activate(s.activation, s.out)
		case gaussians:
			kernel.Distance(s.out, lines, weights[s.offset:])
			kernel.Exp(s.out)
		case rules:
			kernel.Distance(s.strengths, lines, weights[s.offset:])
			kernel.Softmax(s.strengths)
			s.weighInputs(lines)
		}
		lines = s.out
	}
	return lines
}

// weighInputs sets the outputs of a layer of rules, from their normalised strengths.
func (s *stage) weighInputs(in []kernel.Line) {
	for j := range s.strengths {
		out := s.out[j*(len(in)+1):]
		kernel.Multiply(out[:len(in)], in, &s.strengths[j])
		out[len(in)] = s.strengths[j]
	}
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
