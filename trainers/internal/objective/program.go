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

// activationWork is the multiply-adds that one activation is worth.
const activationWork = 12

// Work estimates the multiply-adds of one evaluation, which may include solving for the head.
func (p *Program) Work(rows int, solve bool) float64 {
	perRow := float64(p.numWeights())
	for _, l := range p.layers {
		perRow += activationWork * float64(l.units)
	}
	if !solve {
		return float64(rows+3*kernel.Rows) * perRow // moving a point costs about as much as three tiles
	}
	// Solving takes a second pass, the products of n vectors, and their factorisation.
	n := float64(p.features + p.Outputs + 4)
	return float64(rows+kernel.Rows)*(2*perRow+0.7*n*n) + 3*n*n*n
}

// ProbeWork is Work for one of a Prober's probes, with its part of the Gram matrix.
func (p *Program) ProbeWork(rows int) float64 {
	work := p.Work(rows, false)
	if p.direct && len(p.layers) <= 2 {
		work /= 8 // most probe one weight, and skip nearly all of the pass
	}
	return work + float64(rows*(50+25*p.Outputs))
}

// SubproblemWork is Work for one step of a unit of the first layer, with its share of the other passes of a [Subproblem].
func (p *Program) SubproblemWork(rows int) float64 {
	const regression = 40 // the unit's activation, and its products with the features of a headUpdate
	perRow := regression + float64(p.Inputs)/4
	for l := 1; l < p.head(); l++ {
		perRow += float64(p.layers[l].units * (activationWork + p.layers[l+1].units))
	}
	return float64(rows+kernel.Rows) * perRow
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
	dense     layerKind = iota // weighted sums and an activation
	gaussians                  // RBF units
	rules                      // each TSK rule's strength, times each input and times 1
)

type layer struct {
	kind       layerKind
	units      int
	activation nn.Activation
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
		n += l.weights(inputs)
		inputs = l.outputs(inputs)
	}
	return n
}
