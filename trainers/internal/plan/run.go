package plan

import (
	"cmp"
	"context"
	"fmt"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// A Run is a Plan that has been sized to its rows. Its Search has the budget and the starting point.
type Run struct {
	Plan
	// ValidationShare of the rows are set aside for early stopping.
	ValidationShare float64
	// BatchRows is the size of a minibatch, or 0 if the search sees all the rows.
	BatchRows int

	train, validation *datasets.Dataset
	order             []int     // shuffles train, for minibatches
	classFactors      []float64 // the weight of a row of each class
	spec              *objective.Spec
	bounds            metaheur.Problem // without its objective
}

// newRun returns a run that knows its loss, and nothing more yet.
func (p Plan) newRun() *Run {
	r := &Run{Plan: p, classFactors: p.classWeights.on(p.Data)}
	r.spec = &objective.Spec{
		Program:  p.Network.Program(),
		Loss:     p.compute,
		Classes:  p.Data.Classes,
		Positive: p.Data.Positive(),
		Logits:   p.Logits,
		Solve:    p.solvesEachPoint(),
		Float64:  p.Float64,
	}
	return r
}

// Prepare sizes p to its rows. Placing the centres of a large network takes long, so ctx can cut that short.
func (p Plan) Prepare(ctx context.Context) (*Run, error) {
	r := p.newRun()
	if p.Data.Table != nil {
		if err := r.splitRows(); err != nil {
			return nil, err
		}
		r.chooseBatch()
	}
	if err := r.chooseStart(ctx); err != nil {
		return nil, err
	}
	penalty := p.Penalty(r)
	r.spec.L2 = penalty.L2 * p.PenaltyFactor
	r.spec.Prior = penalty.Prior * p.PenaltyFactor
	if p.budget != nil && p.Search.Evaluations == 0 && p.Search.Time == 0 {
		r.SetBudget(p.budget(r))
	}
	return r, nil
}

// Regularisation returns the penalty that the run trains with.
func (r *Run) Regularisation() Penalty { return Penalty{L2: r.spec.L2, Prior: r.spec.Prior} }

// Split returns the rows that the search sees, and those for early stopping, or nil if there are none.
func (r *Run) Split() datasets.Fold {
	if r.ValidationShare == 0 || r.validation.Len() == 0 {
		return datasets.Fold{Train: r.train}
	}
	return datasets.Fold{Train: r.train, Test: r.validation}
}

// dim returns the number of parameters that are searched.
func (r *Run) dim() int { return len(r.bounds.Lower) }

func (r *Run) rowsPerEvaluation() int { return cmp.Or(r.BatchRows, r.train.Len()) }

// splitRows sets rows aside for early stopping. By default, a member of an ensemble uses its own fold for that.
func (r *Run) splitRows() error {
	isDefault := r.Validation == nil
	share := *cmp.Or(r.Validation, new(r.defaultValidation()))
	if isDefault && share > 0 && r.Data.ownFold != nil {
		r.train, r.validation, r.ValidationShare = r.Data.Table, r.Data.ownFold, 1/float64(r.Members)
		return nil
	}
	train, validation, err := r.Data.Table.Split(share, Stream(r.Search.Seed, validationStream).Uint64())
	switch {
	case err == nil:
		r.train, r.validation, r.ValidationShare = train, validation, share
	case isDefault: // as when all the rows are of one group
		r.train = r.Data.Table
	default:
		return option.Errorf("Config.Validation", "%d rows, or their groups, are too few to set any aside", r.Data.Rows)
	}
	return nil
}

func (r *Run) chooseBatch() {
	rows := r.train.Len()
	batch := *cmp.Or(r.Batch, new(r.defaultBatch(rows)))
	switch {
	case batch == 0:
	case batch > rows-objective.TileRows: // the kernel takes that many rows at once, so it would save no work
		r.warn(warning.New(warning.Ignored, "Config.Batch has no effect: %d rows are about all that the search has", batch))
	default:
		r.BatchRows = objective.WholeTiles(batch)
		r.order = numeric.Perm(Stream(r.Search.Seed, shuffleStream), rows)
	}
}

// chooseStart sets the bounds of the search, its starting point, and how its first population is drawn.
func (r *Run) chooseStart(ctx context.Context) (err error) {
	initial := r.Initial
	if initial == nil {
		initial, err = r.Network.Initial(ctx, r.Data.Task, Stream(r.Search.Seed, centreStream))
		// A cancelled run can end with rough centres, and still checks its options. But it must not be resumed from them.
		if err != nil && r.Search.Checkpoint.Path != "" {
			return err
		}
	}
	space := r.Network.Space(initial, r.Data.Task, cmp.Or(r.Bound, MaxBound))
	if r.clipInitial {
		initial = space.ClipWeights(initial)
	}
	// Such an output layer is a part of the points, but no bound applies to it, since it is not searched.
	unboundedOutput := r.Linear == SolveLinear && !r.solvesEachPoint()
	var start []float64
	r.bounds, start = space.Problem(r.spec.Searched(), initial, r.uniformStart && initial == nil && !unboundedOutput)
	if unboundedOutput {
		r.spec.Program.FreeHead(r.bounds.Lower, r.bounds.Upper)
	}
	if net, ok := r.Network.(family.Differentiable); ok && initial == nil && stagesOf(r.Algorithm)[0].NeedsGradient {
		r.bounds.Init = net.Glorot
		if r.zeroStart {
			// Where many linear models fit equally well, this leads to the one with the least weights.
			r.bounds.Init = func(x []float64, _ *metaheur.Rand) { clear(x) }
		}
	}
	if r.Search.Start == nil {
		r.Search.Start = start
		return nil
	}
	return r.checkStart()
}

func (r *Run) checkStart() error {
	if len(r.Search.Start) == r.dim() {
		return nil
	}
	reason := fmt.Errorf("the starting point has %d coordinates, and the search of %v has %d",
		len(r.Search.Start), r.Network.Shape(), r.dim())
	if r.spec.Solve {
		reason = fmt.Errorf("%w, since its linear part is solved for", reason)
	}
	return &option.Error{Option: "Settings.Start", Err: reason}
}
