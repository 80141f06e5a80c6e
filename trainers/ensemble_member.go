package trainers

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
)

// A member is one network of an ensemble, trained on all the folds but its own.
type member struct {
	name string // in a checkpoint
	fold int
	plan *plan
	held *datasets.Dataset

	// params is nil until the search has given some. They are for the inputs as they are encoded, without weights.
	params   []float64
	result   metaheur.Result
	heldLoss float64
}

// newMember plans the entry's member for a fold.
func (e *entry) newMember(fold int, rows datasets.Fold) (*member, error) {
	c := e.config
	rnd := c.stream(memberStreams + uint64(e.id*c.Ensemble+fold))
	c.Search.Seed = rnd.Uint64()
	c.Search.Evaluations = shareOf(c.Search.Evaluations, fold, c.Ensemble)
	t := e.task.onFold(rows)
	if e.onAllRows {
		t = new(*e.task)
	}
	if e.parent != nil {
		parent := e.parent.member(fold)
		t.inputWeights = parent.inputWeights()
		c.Search.Start = parent.start(c.Hidden[0], t.inputWeights, rnd)
	}
	p, err := planFit(c, t)
	if err != nil {
		return nil, err
	}
	name := fmt.Sprintf("entry %d, fold %d", e.id, fold)
	return &member{name: name, fold: fold, plan: p.penalised(e.penalty), held: rows.Test}, nil
}

// shareOf returns part i of a total that is dealt to n parts.
func shareOf(total, i, n int) int {
	if i < total%n {
		return total/n + 1
	}
	return total / n
}

// train makes the member's search under the given settings, and judges the result on its own fold.
func (m *member) train(ctx context.Context, search metaheur.Settings) error {
	p := *m.plan
	p.search = search
	params, res, err := p.train(ctx)
	m.result = res
	if params == nil {
		return err
	}
	m.heldLoss = p.lossOn(m.held)(params)
	if weights := p.task.inputWeights; weights != nil {
		for _, unit := range m.firstLayer(params) {
			floats.Mul(unit[:len(weights)], weights)
		}
	}
	m.params = params
	return err
}

// firstLayer returns the parts of an MLP's parameters that are the weights and the bias of each unit of its first layer.
func (m *member) firstLayer(params []float64) [][]float64 {
	sizes := m.plan.design.net.(nn.MLP).Sizes
	perUnit := sizes[0] + 1
	return slices.Collect(slices.Chunk(params[:sizes[1]*perUnit], perUnit))
}

// inputWeights returns a weight for each input: the root of how much the member has used it, scaled to a mean square of 1.
// The penalty holds back a light input more. Repeating this leads to the group lasso, which drops useless inputs.
func (m *member) inputWeights() []float64 {
	const unused = 1e-12 // so that no weight is 0
	weights := slices.Repeat([]float64{unused}, m.plan.task.inputs)
	for _, unit := range m.firstLayer(m.params) {
		for j := range weights {
			weights[j] += unit[j] * unit[j]
		}
	}
	for j, squares := range weights {
		weights[j] = math.Sqrt(math.Sqrt(squares))
	}
	rootMeanSquare := floats.Norm(weights, 2) / math.Sqrt(float64(len(weights)))
	floats.Scale(1/rootMeanSquare, weights)
	return weights
}

// start returns the parameters of a network of the given width that answers on weighted inputs as the member does.
// Its further units are drawn at random, and have no say in the outputs yet.
func (m *member) start(width int, inputWeights []float64, rnd *rand.Rand) []float64 {
	units := m.firstLayer(slices.Clone(m.params))
	for _, unit := range units {
		floats.Div(unit[:len(inputWeights)], inputWeights)
	}
	params := slices.Concat(units...)
	head := m.params[len(params):]

	perUnit := len(inputWeights) + 1
	added := width - len(units)
	deviation := 0.5 / math.Sqrt(float64(perUnit))
	for range added * perUnit {
		params = append(params, deviation*rnd.NormFloat64())
	}
	for output := range slices.Chunk(head, len(units)+1) {
		weights, bias := output[:len(units)], output[len(units):]
		params = slices.Concat(params, weights, make([]float64, added), bias)
	}
	return params
}
