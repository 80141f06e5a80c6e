package trainers

import (
	"math"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// maxLayers is far above what a search without gradients can train.
const maxLayers = 100

// A Config says what to train and how. The zero value chooses everything from
// the size and kind of the table.
type Config struct {
	// Net is the kind of network.
	Net Kind
	// Hidden holds the widths of an MLP's hidden layers, where {0} means none, or
	// else the one number of RBF units or TSK rules.
	Hidden []int
	// Activation is that of an MLP's hidden layers.
	Activation *nn.Activation
	// Rules generates the rules of a TSK system when Hidden is empty.
	Rules fuzzy.Generator
	// Linear says how the output layer, the network's linear part, is found.
	Linear Linear

	// Ensemble is the number of networks to average, each trained without one fold of the rows; 1 is a single network on all.
	// They share Search.Evaluations, and become one wider network. If the network and the search are left open, the default is 5.
	// Model selection then tunes their regularisation, width and input scales, and refits them on all the rows.
	// [Training].Remarks names any option that turned this off.
	Ensemble int
	// PlainEncoding standardises every number and one-hot encodes every category. Otherwise outliers are
	// clipped and heavy tails compressed first, missing values are marked, and columns with very many categories are target encoded.
	PlainEncoding bool
	// Boost adds the sum of boosted fuzzy rules to the inputs, for sharp effects of a few columns. [Model.BoostedRules] puts them in words.
	// An Algorithm that needs only the loss also tunes their thresholds and slopes.
	Boost Boost

	// Loss is what to minimise. MSE and MAE suit any task, and the others are for classes.
	Loss Loss
	// LossFunc is a loss of the caller's own, in place of Loss.
	LossFunc LossFunc
	// ClassWeights multiplies the loss of the rows of some classes, by label. The scores are then not calibrated probabilities.
	ClassWeights map[string]float64
	// BalanceClasses makes each class count the same, before ClassWeights.
	BalanceClasses bool
	// Costs holds what it costs to miss a row of some classes, by label; any other costs 1. The model predicts the class
	// with the largest cost × score. Unlike ClassWeights, it changes neither the training nor the scores.
	Costs map[string]float64
	// BalanceCosts makes each class's cost inverse to its share of the training rows, or of their weight. Costs multiplies that.
	BalanceCosts bool
	// Validation is the share of the training rows that is set aside for early stopping. 0 turns that off.
	Validation *float64
	// L2 is the strength of the regularisation: it adds L2·Σw² to the loss.
	L2 *float64
	// Bound limits each searched weight to [−Bound, Bound].
	Bound float64

	// Algorithm minimises the loss.
	Algorithm metaheur.Algorithm
	// Scope says whether the algorithm searches all the parameters at once, or one unit at a time.
	Scope Scope
	// Search holds the budget, the seed and the checkpoint. Its Start, if set, has one number for each
	// parameter, except that SolveLinear leaves the linear part out of a Whole search.
	Search metaheur.Settings
	// Batch is the size of a minibatch, rounded up to a multiple of 32 rows. 0 means all the rows.
	Batch *int
	// Float64 searches with the plain reference pass in place of the float32 vector kernel.
	Float64 bool

	// Init is a model to go on training, as a warm start. It decides the network and the encoding, and
	// gives the defaults for Loss, Linear, Bound and Costs. It is not changed.
	Init *Model

	// Paper takes the defaults from the Clb-GWO paper's protocol: one hidden layer
	// of 2n+1 units for n inputs (15 for one), sigmoids on both layers, inputs in
	// [−1, 1], targets in [0, 1], weights drawn uniformly in [−10, 10], 50 wolves,
	// 25,000 evaluations, squared error, no regularisation and no early stopping.
	Paper bool

	// Defaults is the version of the rules that fill in what is left open; 0 is the latest.
	// Later releases may improve on the defaults, and keep those of each version. A checkpoint goes on with its own.
	Defaults int
}

// An OptionError reports a field of a [Config] that cannot be used, alone or with the data. Its field
// Option names that Go field, such as "Config.Hidden" or "Settings.Population", and Err holds the reason.
// It is the same type in every package of this module.
type OptionError = option.Error

// validate makes the checks that need no data.
func (c Config) validate() error {
	switch {
	case c.Net < 0 || int(c.Net) >= len(family.All):
		return option.Errorf("Config.Net", "unknown network %v", c.Net)
	case c.Linear < 0 || int(c.Linear) >= len(linearNames):
		return option.Errorf("Config.Linear", "unknown mode %v", c.Linear)
	case c.Scope < 0 || int(c.Scope) >= len(scopeNames):
		return option.Errorf("Config.Scope", "unknown scope %v", c.Scope)
	case c.Algorithm != nil && option.IsNil(c.Algorithm):
		return option.Errorf("Config.Algorithm", "the algorithm is a nil pointer")
	case !c.Loss.known():
		return option.Errorf("Config.Loss", "unknown loss %v", c.Loss)
	case c.Loss != AutoLoss && c.LossFunc != nil:
		return option.Errorf("Config.LossFunc", "set Config.Loss or Config.LossFunc, not both")
	case c.Ensemble < 0 || c.Ensemble > plan.MaxMembers:
		return option.Errorf("Config.Ensemble", "an ensemble of %d networks is outside the range 1 to %d", c.Ensemble, plan.MaxMembers)
	case c.Boost < NoBoost:
		return option.Errorf("Config.Boost", "a number of %d rules is negative", int(c.Boost))
	case c.Batch != nil && *c.Batch < 0:
		return option.Errorf("Config.Batch", "a batch of %d rows is negative", *c.Batch)
	case c.L2 != nil && !within(*c.L2, 0, math.MaxFloat64):
		return option.Errorf("Config.L2", "the L2 penalty %v is not a finite number of at least 0", *c.L2)
	case !within(c.Bound, 0, plan.MaxBound):
		return option.Errorf("Config.Bound", "the bound %v is outside the range 0 to %v", c.Bound, plan.MaxBound)
	}
	if err := versions.Version(c.Defaults).Check(); err != nil {
		return &OptionError{Option: "Config.Defaults", Err: err}
	}
	if err := c.validateHidden(); err != nil {
		return err
	}
	return c.validateInit()
}

// within is false for NaN.
func within(v, least, most float64) bool { return v >= least && v <= most }

func (c Config) validateHidden() error {
	if len(c.Hidden) > maxLayers {
		return option.Errorf("Config.Hidden", "%d hidden layers is past the limit of %d", len(c.Hidden), maxLayers)
	}
	least := 1
	if len(c.Hidden) == 1 {
		least = 0 // no hidden layer
	}
	for _, width := range c.Hidden {
		if width < least || width > family.MaxParams {
			return option.Errorf("Config.Hidden", "a hidden layer of %d units is outside the range 1 to %d", width, family.MaxParams)
		}
	}
	return nil
}

// validateInit refuses what would change the network of c.Init.
func (c Config) validateInit() error {
	if c.Init == nil {
		return nil
	}
	if err := c.Init.checkFitted(); err != nil {
		return &OptionError{Option: "Config.Init", Err: err}
	}
	var field string
	switch {
	case c.Net != MLP && c.Net != c.Init.kind:
		field = "Config.Net"
	case len(c.Hidden) > 0:
		field = "Config.Hidden"
	case c.Activation != nil:
		field = "Config.Activation"
	case c.Boost != DefaultBoost && c.Boost != NoBoost:
		field = "Config.Boost"
	case family.RuleField(c.Rules) != "":
		field = family.RuleField(c.Rules)
	default:
		return nil
	}
	return option.Errorf(field, "the model of Config.Init decides the network, so leave out %s", option.Phrase(field))
}

// Linear is a way to find the output weights of an MLP or RBF network, or the consequents of a TSK system.
type Linear int

// The ways to find the linear part.
const (
	AutoLinear   Linear = 0                         // solved for in RBF and TSK networks and with Neurons, and otherwise searched
	SearchLinear        = Linear(plan.SearchLinear) // with all the other parameters, as the papers do
	SolveLinear         = Linear(plan.SolveLinear)  // by ridge least squares, after each change of the other parameters
)

var linearNames = []string{"auto", "search", "solve"}

// String returns "auto", "search" or "solve".
func (l Linear) String() string { return suggest.Name(l, linearNames) }

// MarshalText returns the mode's name.
func (l Linear) MarshalText() ([]byte, error) { return []byte(l.String()), nil }

// UnmarshalText reads a mode's name.
func (l *Linear) UnmarshalText(text []byte) error { return suggest.Parse(l, "mode", text, linearNames) }
