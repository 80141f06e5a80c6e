package selection

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// A member is one network of an ensemble, trained on all the folds but its own.
type member struct {
	owner    *candidate
	fold     int
	foldRows *datasets.Dataset // nil for a lone network without validation rows
	run      *plan.Run

	// params is nil until the search has given some. They are for the encoded inputs, without their scales.
	params   []float64
	result   metaheur.Result
	foldLoss float64
}

// newMember prepares the candidate's member for a fold.
func (c *candidate) newMember(ctx context.Context, fold int, rows datasets.Fold) (*member, error) {
	p := c.Plan
	rnd := plan.Stream(p.Search.Seed, plan.MemberStreams+uint64(c.id*p.Members+fold))
	p.Search.Seed = rnd.Uint64()
	p.Search.Evaluations = shareOf(p.Search.Evaluations, fold, p.Members)
	if c.onAllRows {
		p.Data = new(*c.Data)
	} else {
		p.Data = c.Data.OnFold(rows)
	}
	if c.parent != nil {
		parent := c.parent.member(fold)
		p.Data.InputScales = parent.inputScales()
		p.Search.Start = parent.warmStart(c.resizable().Width(), p.Data.InputScales, rnd)
	}
	if c.solve != nil {
		start, err := c.solve(p.Data)
		if err != nil {
			return nil, err
		}
		p.Search.Start = start
	}
	run, err := p.Prepare(ctx)
	return &member{owner: c, fold: fold, foldRows: rows.Test, run: run}, err
}

// slot returns the member's name in a checkpoint, which is part of the format.
func (m *member) slot() string { return fmt.Sprintf("entry %d, fold %d", m.owner.id, m.fold) }

// shareOf returns part i of a total that is divided into n nearly equal parts.
func shareOf(total, i, n int) int {
	if i < total%n {
		return total/n + 1
	}
	return total / n
}

// train makes the member's search under the given settings, and scores the result on its own fold.
func (m *member) train(ctx context.Context, search metaheur.Settings) error {
	run := *m.run
	run.Search = search
	params, res, err := run.Train(ctx)
	m.result = res
	if params == nil {
		return err
	}
	if m.foldRows != nil {
		m.foldLoss = run.LossOn(m.foldRows)(params)
	}
	if scales := run.Data.InputScales; scales != nil {
		for _, weights := range m.owner.resizable().InputWeights(params) {
			floats.Mul(weights, scales)
		}
	}
	m.params = params
	return err
}

// inputScales returns a scale for each input: the root of the norm of its weights, normalised to a mean square of 1.
// The L2 penalty then shrinks a little-used input more. Repeating this leads to the group lasso, which drops useless inputs.
func (m *member) inputScales() []float64 {
	const unused = 1e-12 // so that no scale is 0
	units := m.owner.resizable().InputWeights(m.params)
	scales := slices.Repeat([]float64{unused}, len(units[0]))
	for _, weights := range units {
		for j, w := range weights {
			scales[j] += w * w
		}
	}
	for j, squares := range scales {
		scales[j] = math.Sqrt(math.Sqrt(squares))
	}
	rootMeanSquare := floats.Norm(scales, 2) / math.Sqrt(float64(len(scales)))
	floats.Scale(1/rootMeanSquare, scales)
	return scales
}

// warmStart returns the parameters of a network of the given width that predicts on scaled inputs as the member does.
func (m *member) warmStart(width int, scales []float64, rnd *rand.Rand) []float64 {
	net := m.owner.resizable()
	params := slices.Clone(m.params)
	for _, weights := range net.InputWeights(params) {
		floats.Div(weights, scales)
	}
	return net.Widen(params, width, rnd)
}
