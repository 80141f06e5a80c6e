package objective

import (
	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/nn"
)

// A Program is a network as the kernel runs it: layers that turn the inputs into
// features, and a dense head that turns the features into outputs.
type Program struct {
	Inputs, Outputs int
	// Reference is the network's plain forward pass.
	Reference Reference
	// Head holds the indices of the head's parameters: for each output, a weight for each feature and then a bias.
	Head []int

	layers   []layer // the last is the head
	features int
	// load writes the layers' weights, one layer after the other, for a parameter vector.
	load func(weights []float32, params []float64)
	// direct says that the weights are the parameters themselves. Otherwise only the head's are weights.
	direct bool
	// referenceFeatures derives the features from what Reference left in its scratch space.
	referenceFeatures func(dst, in, scratch []float64)
}

// absent is the index of a bias that the network does not have.
const absent = -1

// Features returns the number of the head's inputs.
func (p *Program) Features() int { return p.features }

// Work estimates the multiply-adds of one evaluation, which may include solving for the head.
func (p *Program) Work(rows int, solve bool) float64 {
	perRow := float64(p.numWeights())
	for _, l := range p.layers {
		perRow += 12 * float64(l.units)
	}
	if !solve {
		return float64(rows+3*kernel.Rows) * perRow // moving a point costs about as much as three tiles
	}
	n := float64(p.features + p.Outputs + 4)
	return float64(rows+kernel.Rows)*(2*perRow+0.7*n*n) + 3*n*n*n
}

// ProbeWork is Work for one of a Prober's probes, with its part of the Gram matrix.
func (p *Program) ProbeWork(rows int) float64 {
	work := p.Work(rows, false)
	if p.direct && len(p.layers) <= 2 {
		work /= 8 // most are nudges, which skip nearly all of the pass
	}
	return work + float64(rows*(50+25*p.Outputs))
}

// penalised returns the weights among the parameters, which may be params itself. Centres and widths are no weights.
func (p *Program) penalised(params []float64) (weights []float64) {
	if p.direct {
		return params
	}
	for _, i := range p.Head {
		if i != absent {
			weights = append(weights, params[i])
		}
	}
	return weights
}

// squaredWeights sums the squares of what penalised returns, without allocating.
func (p *Program) squaredWeights(params []float64) (sum float64) {
	if p.direct {
		return floats.Dot(params, params)
	}
	for _, i := range p.Head {
		if i != absent {
			sum += params[i] * params[i]
		}
	}
	return sum
}

// A Reference computes a network's outputs in float64.
type Reference interface {
	NumParams() int
	ScratchLen() int
	Forward(out, in, params, scratch []float64)
}

type layerKind int

const (
	dense layerKind = iota
	gaussians
	rules
)

type layer struct {
	kind       layerKind
	units      int
	activation nn.Activation
}

// A machine is one goroutine's scratch space for running a Program on tiles.
type machine struct {
	stages  []stage
	weights []float32
	// logits is a line of zeros followed by the outputs, since two classes share one output.
	logits     []kernel.Line
	spare, sum []kernel.Line
}

type stage struct {
	layer
	inputs         int
	offset         int // of its weights
	out, strengths []kernel.Line
}

func newMachine(p *Program) *machine {
	m := &machine{logits: make([]kernel.Line, p.Outputs+1), spare: make([]kernel.Line, 2), sum: make([]kernel.Line, 1)}
	inputs, offset := p.Inputs, 0
	for _, l := range p.layers {
		s := stage{layer: l, inputs: inputs, offset: offset, out: make([]kernel.Line, l.outputs(inputs))}
		if l.kind == rules {
			s.strengths = make([]kernel.Line, l.units)
		}
		m.stages, inputs, offset = append(m.stages, s), len(s.out), offset+l.weights(inputs)
	}
	m.stages[len(m.stages)-1].out = m.logits[1:]
	return m
}

func (l layer) outputs(inputs int) int {
	if l.kind == rules {
		return l.units * (inputs + 1)
	}
	return l.units
}

func (l layer) weights(inputs int) int {
	if l.kind == dense {
		return l.units * (inputs + 1)
	}
	return 2 * l.units * inputs
}

func (p *Program) numWeights() int {
	inputs, n := p.Inputs, 0
	for _, l := range p.layers {
		inputs, n = l.outputs(inputs), n+l.weights(inputs)
	}
	return n
}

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
			for j := range s.strengths {
				out := s.out[j*(len(lines)+1):]
				kernel.Multiply(out[:len(lines)], lines, &s.strengths[j])
				out[len(lines)] = s.strengths[j]
			}
		}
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
