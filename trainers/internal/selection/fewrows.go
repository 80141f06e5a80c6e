package selection

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// This file chooses between a polynomial and one network, for a table that cannot spare a fold.

// FitPolynomial returns a linear or quadratic regression in place of the one network of p.
// It returns nil without an error if p leaves no such choice, or if the network suits the table better.
func FitPolynomial(ctx context.Context, p plan.Plan) (*Result, error) {
	// A network that is fitted to a short series runs away once it is fed its own forecasts.
	isSeries := p.Data.Table.Sampling().Lags > 0
	var linear, quadratic *polynomial
	switch {
	case !p.SelectWithoutFolds:
	case isSeries && allowsRidge(p):
		linear = fitPolynomial(forLinearModel(p.Data), 1)
	case allowsPolynomials(p) && !isTruthTable(p.Data):
		linear, quadratic = fitPolynomials(p.Data)
	}
	chosen := linear
	if quadratic.isLikelier(linear) {
		chosen = quadratic
	}
	if chosen == nil || !isSeries && p.Data.IsMemorised() && !chosen.isConvincing() {
		return nil, nil
	}

	// This is too quick to need a checkpoint or a time limit, and is finished after an interruption too.
	p.Search.Checkpoint, p.Search.Time = metaheur.Checkpoint{}, 0
	runner, err := newRunner(context.WithoutCancel(ctx), p, nil)
	if err != nil {
		return nil, err
	}
	e := &ensemble{base: p, runner: runner, folds: []datasets.Fold{{Train: p.Data.Table, Test: p.Data.Table}}}
	if !isSeries && !hasThreeLevels(chosen.data) && (chosen.lacksFit() || e.networkBeats(ctx, chosen)) {
		return nil, nil
	}
	proposed := e.polynomialProposal(chosen)
	proposed.onAllRows = true
	remark := warning.New(warning.DefaultOff, "no ensemble, because of having only %d training rows", p.Data.Rows)
	proposed.Remarks = []warning.Warning{remark}
	final := e.screen(1, 1, proposed)
	if final == nil || runner.failed() {
		return nil, runner.err
	}
	runner.ctx = ctx
	runner.fail(ctx.Err())
	result := e.merge(final)
	result.HeldOut = chosen.leftOut()
	runner.sumUp(&result.Search)
	for _, f := range []*polynomial{linear, quadratic} {
		if f != nil {
			result.Candidates = append(result.Candidates, f.describe(f == chosen))
		}
	}
	return result, runner.err
}

// hasThreeLevels reports whether the numbers have three levels at most, and some have three. A parabola passes through those,
// and nothing would hold a network between them.
func hasThreeLevels(d *plan.Data) bool {
	most := 0
	for _, f := range factorsOf(d) {
		if !f.IsCategory {
			most = max(most, f.Levels)
		}
	}
	return most == 3
}

// networkBeats reports whether the network is the better on three in four rows, when each is left out in turn.
// Their mean loss would be that of the one or two rows that neither can predict, such as a design's only centre point.
func (e *ensemble) networkBeats(ctx context.Context, f *polynomial) bool {
	d := e.base.Data
	if d.Inputs >= d.Rows { // then a linear model can fit any targets, and the rows cannot show a curve
		return false
	}
	_, leftOut := f.problem.Errors(f.penalty)
	mayLose := d.Rows / 4
	mustWin := d.Rows - mayLose
	for i := 0; mayLose >= 0 && mustWin > 0; i++ {
		loss, err := e.lossWithout(ctx, i)
		switch {
		case err != nil:
			return false
		case loss < leftOut[i]:
			mustWin--
		default:
			mayLose--
		}
	}
	return mustWin == 0
}

// lossWithout trains the network on all the rows but one, and returns its loss on that row.
func (e *ensemble) lossWithout(ctx context.Context, row int) (float64, error) {
	p := e.base
	var others []int
	for i := range p.Data.Rows {
		if i != row {
			others = append(others, i)
		}
	}
	// The rows are in range.
	train, _ := p.Data.Table.Subset(others)
	test, _ := p.Data.Table.Subset([]int{row})
	p.Data = p.Data.OnFold(datasets.Fold{Train: train, Test: test})
	p.Search.Observer = nil
	run, err := p.Prepare(ctx)
	if err != nil {
		return 0, err
	}
	params, res, err := run.Train(ctx)
	e.runner.evaluations += res.Evaluations
	if err != nil {
		return 0, err
	}
	return run.LossOn(test)(params), nil
}

// isTruthTable reports whether the targets have two values each, or the inputs have and the rows are few enough to memorise.
func isTruthTable(d *plan.Data) bool {
	x, y := matrices(d)
	return isBinary(y) || isBinary(x) && d.IsMemorised()
}

func isBinary(m mat.Matrix) bool {
	_, columns := m.Dims()
	for j := range columns {
		values := mat.Col(nil, j, m)
		slices.Sort(values)
		if len(slices.Compact(values)) > 2 {
			return false
		}
	}
	return true
}

// isConvincing reports whether p has a training R² over a half, with rows to spare that could have shown a lack of fit.
func (p *polynomial) isConvincing() bool {
	const spareRows = 3
	d := p.data
	fitted, _ := p.problem.Errors(p.penalty)
	total := float64(d.Outputs) // the targets have a variance of 1
	return d.Rows >= d.Inputs+1+spareRows && stat.Mean(fitted, d.Weights()) < total/2
}

// describe gives p as a candidate with a fold for each row.
func (p *polynomial) describe(chosen bool) Candidate {
	_, leftOut := p.problem.Errors(p.penalty)
	return Candidate{
		Quadratic: hasProducts(p.data),
		Penalty:   p.penaltyFactor(),
		Folds:     p.data.Rows,
		Loss:      stat.Mean(leftOut, p.data.Weights()),
		Chosen:    chosen,
	}
}
