// Package plan turns what a user asks for into a trained network, in two stages.
//
// [New] resolves a [Request] into a [Plan], once. It fills in whatever is left open, by the rules in defaults*.go.
// [Plan.Prepare] then sizes a Plan to its rows, and gives a [Run] that can train.
// Between the two, model selection may copy a Plan and edit it: give it another fold, width or L2 penalty.
package plan

import (
	"cmp"
	"context"
	"math/rand/v2"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// A Plan says what to train and how. It is a value: copy it to edit it, and do not change what its fields point to.
type Plan struct {
	Data     *Data
	Defaults versions.Version

	Network family.Network
	// Initial holds all the parameters to start from, or is nil to leave that to the network.
	Initial []float64
	// Bound limits each searched weight, unless it is 0.
	Bound float64

	// Loss is nil for a loss or an objective of the caller's own.
	Loss *Loss
	// Logits says that the class scores are the softmax of the outputs.
	Logits bool
	// Penalty gives the regularisation, which is multiplied by PenaltyFactor.
	Penalty       PenaltyRule
	PenaltyFactor float64
	// TunePenalty is false if the user has fixed it.
	TunePenalty bool

	Algorithm metaheur.Algorithm
	Scope     Scope
	Linear    Linear
	Search    metaheur.Settings
	// Validation is the share of the rows for early stopping, and Batch the size of a minibatch. Nil leaves them to the number of rows.
	Validation *float64
	Batch      *int
	Float64    bool

	// Members is the number of networks to average, and Select says whether model selection chooses their hyperparameters.
	Members int
	Select  bool
	// SelectWithoutFolds says that the rows are too few for that, and that a polynomial may take the place of the one network.
	SelectWithoutFolds bool

	Boosting Boosting

	// Remarks say which option or fact turned a default off. Warnings do so where that may be a surprise.
	Remarks, Warnings []warning.Warning

	compute      objective.Loss // nil for an objective of the caller's own
	classWeights classWeighting
	newNetwork   func(context.Context, family.Task) (net family.Network, initial []float64, err error)
	budget       budgetRule // nil for the default of metaheur.Minimize
	clipInitial  bool       // to the bound, which would otherwise widen to hold it
	uniformStart bool       // the first population is drawn anywhere in the bounds
	zeroStart    bool       // a gradient method starts from weights of 0
	// presetPopulation says that its size is not the user's, who needs no warning if the algorithm ignores it.
	presetPopulation bool
}

// The random streams that come from the seed, besides the search's own.
const (
	centreStream = iota + 1
	SampleStream
	validationStream
	shuffleStream
	FoldStream
	MemberStreams // and the following, one for each member of an ensemble

	RuleStream = 1 << 32 // past all of those
)

// Stream returns the random numbers that a seed gives for one purpose.
func Stream(seed, purpose uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, purpose)) }

// New plans the training on those rows of a table that have a target. Generating many rules takes long, so ctx can end that.
func New(ctx context.Context, asked Request, table *datasets.Dataset) (Plan, error) {
	r := asked.resumed()
	data, err := newTableData(r, table)
	if err != nil {
		return Plan{}, err
	}
	r.Ensemble = cmp.Or(r.Ensemble, r.defaultEnsemble(data))
	p := Plan{Data: data, Members: r.Ensemble, Select: r.selectsModel(), Search: r.Search, Float64: r.Float64}
	p.SelectWithoutFolds = asked.selectsWithoutFolds(data)
	p.Scope = cmp.Or(r.Scope, r.defaultScopeOn(data.Task))
	p.Linear = cmp.Or(r.Linear, r.defaultLinear(p.Scope))
	if err := p.chooseLoss(r); err != nil {
		return Plan{}, err
	}
	if err := p.chooseNetwork(ctx, r); err != nil {
		return Plan{}, err
	}
	p.chooseAlgorithm(r)
	p.chooseRowsAndLimits(r)
	if err := cmp.Or(p.checkSolvable(r), p.checkGradient(r), p.checkValidation(), p.checkEnsemble()); err != nil {
		return Plan{}, err
	}
	p.chooseBoosting(asked)
	p.explain(asked)
	return p, nil
}

// NewForObjective plans the training on an objective of the caller's own. It ignores what concerns rows and losses.
func NewForObjective(ctx context.Context, r Request, enc *datasets.Encoder, task family.Task) (Plan, error) {
	switch {
	case r.Linear == SolveLinear && r.Init == nil:
		return Plan{}, option.Errorf("Config.Linear", "without targets, the linear part cannot be solved for")
	case r.Scope == Blockwise:
		return Plan{}, option.Errorf("Config.Scope", "without rows, the units cannot be searched one at a time")
	case r.asksForRules():
		return Plan{}, option.Errorf("Config.Boost", "without rows, no rules can be boosted")
	case r.Ensemble > 1:
		return Plan{}, option.Errorf("Config.Ensemble", "without rows, there are no folds for an ensemble")
	}
	p := Plan{
		Data:    &Data{Task: task, Encoder: enc},
		Members: 1, Scope: Whole, Linear: SearchLinear, Search: r.Search, Float64: true,
		Penalty: FixedL2(0), PenaltyFactor: 1,
	}
	if r.L2 != nil {
		p.Penalty = FixedL2(*r.L2)
	}
	if err := p.chooseNetwork(ctx, r); err != nil {
		return Plan{}, err
	}
	p.chooseAlgorithm(r)
	return p, nil
}

// Choices returns what a checkpoint notes of p among its settings.
func (p Plan) Choices() versions.Choices {
	return versions.Choices{Version: p.Defaults, Blockwise: p.Scope == Blockwise, EnsembleSize: p.Members, RobustEncoding: p.Data.IsRobust}
}

// chooseNetwork takes the network of r.Init, or else a new one, and says where its weights start and stay.
func (p *Plan) chooseNetwork(ctx context.Context, r Request) (err error) {
	p.Defaults = r.version()
	p.Bound = cmp.Or(r.Bound, r.defaultBound())
	p.clipInitial = r.Bound > 0
	p.uniformStart = r.Paper
	p.zeroStart = r.fitsLinearModel()
	if r.Init != nil {
		p.Network, p.Initial = r.Init.Network, r.Init.Params
		return nil
	}
	options := family.Options{
		Hidden: r.Hidden, Activation: r.Activation, Rules: r.Rules,
		Defaults: p.Defaults, Paper: r.Paper, Blockwise: p.Scope == Blockwise,
		LinearOutput: p.Logits || p.Linear == SolveLinear || p.Data.Table == nil,
	}
	p.newNetwork = func(ctx context.Context, t family.Task) (family.Network, []float64, error) {
		return r.Net.New(ctx, options, t, Stream(r.Search.Seed, centreStream))
	}
	p.Network, p.Initial, err = p.newNetwork(ctx, p.Data.Task)
	return err
}

func (p *Plan) chooseAlgorithm(r Request) {
	p.Algorithm = r.Algorithm
	if p.Algorithm == nil {
		p.Algorithm = p.defaultAlgorithm(r)
	}
}

// chooseRowsAndLimits picks the rules for all that depends on the number of rows, which differs from fold to fold.
func (p *Plan) chooseRowsAndLimits(r Request) {
	p.Penalty, p.PenaltyFactor, p.TunePenalty = p.penaltyRule(r), 1, r.L2 == nil
	p.Validation, p.Batch = r.Validation, r.Batch
	if r.Paper || r.fitsLinearModel() { // both use every row
		p.Validation = cmp.Or(p.Validation, new(0.0))
		p.Batch = cmp.Or(p.Batch, new(0))
	}
	if p.isWeightedLinearModel(r) {
		p.Validation = cmp.Or(p.Validation, new(0.0))
	}
	switch {
	case r.Paper:
		p.presetPopulation = p.Search.Population == 0
		p.Search.Population = cmp.Or(p.Search.Population, paperPopulation)
	case p.Scope == Blockwise:
		p.budget = blockwiseBudget
	case r.fitsLinearModel():
		p.Search.Patience = cmp.Or(p.Search.Patience, linearModelPatience)
		p.budget = linearModelBudget
	case stagesOf(p.Algorithm).all(needsGradient):
		p.budget = gradientBudget
	default:
		p.budget = wholeVectorBudget
	}
}

// solvesEachPoint reports whether the output layer is left out of the search's points, and solved for at each.
func (p *Plan) solvesEachPoint() bool { return p.Scope == Whole && p.Linear == SolveLinear }
