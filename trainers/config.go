package trainers

import (
	"math"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
)

// Limits on a network, far above what a search without gradients can train.
const (
	maxParams  = 1_000_000
	maxLayers  = 100
	maxBound   = 1e6
	maxMembers = 100
)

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
	// Linear says how the last, linear part of the network is found.
	Linear Linear

	// Ensemble is the number of networks to average, each trained without one fold of the rows; 1 is a single network on all.
	// They share Search.Evaluations, and become one wider network. If neither a shape nor an algorithm is named,
	// the default is 5, and their penalty, width and input weights are chosen by their loss on the folds.
	Ensemble int
	// PlainEncoding standardises every number and gives every category an input. Otherwise wild
	// cells and heavy tails are tamed first, and columns with very many categories get codes.
	PlainEncoding bool

	// Loss is what to minimise. MSE and MAE suit any task, and the others are for classes.
	Loss Loss
	// LossFunc is a loss of the caller's own, in place of Loss.
	LossFunc LossFunc
	// ClassWeights multiplies the loss of the rows of some classes, by label.
	ClassWeights map[string]float64
	// BalanceClasses makes each class count the same, before ClassWeights.
	BalanceClasses bool
	// Validation is the share of the training rows that is set aside to stop early on. 0 turns that off.
	Validation *float64
	// L2 weighs a penalty on the sum of the squared weights.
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
	// Batch is the number of rows, rounded up to a multiple of 32, that the search compares
	// candidates on at a time. They change as it goes. 0 means all the rows.
	Batch *int
	// Float64 searches with the plain reference pass in place of the float32 vector kernel.
	Float64 bool

	// Init is a model to go on training. It decides the network and the encoding, and
	// gives the defaults for Loss, Linear and Bound. It is not changed.
	Init *Model

	// Paper takes the defaults from the Clb-GWO paper's protocol: one hidden layer
	// of 2n+1 units for n inputs (15 for one), sigmoids on both layers, inputs in
	// [−1, 1], targets in [0, 1], weights drawn uniformly in [−10, 10], 50 wolves,
	// 25,000 evaluations, squared error, no penalty and no early stop.
	Paper bool
}

// An OptionError reports a field of a [Config] that cannot be used, alone or with the data. Its field
// Option names that Go field, such as "Config.Hidden" or "Settings.Population", and Err holds the reason.
// It is the same type in every package of this module.
type OptionError = option.Error

// validate makes the checks that need no data.
func (c Config) validate() error {
	switch {
	case c.Net < 0 || int(c.Net) >= len(kindNames):
		return option.Errorf("Config.Net", "unknown network %v", c.Net)
	case c.Linear < 0 || int(c.Linear) >= len(linearNames):
		return option.Errorf("Config.Linear", "unknown mode %v", c.Linear)
	case c.Scope < 0 || int(c.Scope) >= len(scopeNames):
		return option.Errorf("Config.Scope", "unknown scope %v", c.Scope)
	case !c.Loss.known():
		return option.Errorf("Config.Loss", "unknown loss %v", c.Loss)
	case c.Loss != AutoLoss && c.LossFunc != nil:
		return option.Errorf("Config.LossFunc", "set Config.Loss or Config.LossFunc, not both")
	case c.Ensemble < 0 || c.Ensemble > maxMembers:
		return option.Errorf("Config.Ensemble", "an ensemble of %d networks is outside the range 1 to %d", c.Ensemble, maxMembers)
	case c.Batch != nil && *c.Batch < 0:
		return option.Errorf("Config.Batch", "a batch of %d rows is negative", *c.Batch)
	case c.L2 != nil && !within(*c.L2, 0, math.MaxFloat64):
		return option.Errorf("Config.L2", "the penalty %v is not a finite number of at least 0", *c.L2)
	case !within(c.Bound, 0, maxBound):
		return option.Errorf("Config.Bound", "the bound %v is outside the range 0 to %v", c.Bound, maxBound)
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
		if width < least || width > maxParams {
			return option.Errorf("Config.Hidden", "a hidden layer of %d units is outside the range 1 to %d", width, maxParams)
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
	case c.ruleField() != "":
		field = c.ruleField()
	default:
		return nil
	}
	return option.Errorf(field, "the model of Config.Init decides the network, so leave out %s", field)
}

// ruleField returns the name of a field of c.Rules that is set, or "" if none is.
func (c Config) ruleField() string {
	switch {
	case c.Rules.Threshold != 0:
		return "Config.Rules.Threshold"
	case c.Rules.FirstWidth != 0:
		return "Config.Rules.FirstWidth"
	case c.Rules.Overlap != 0:
		return "Config.Rules.Overlap"
	case c.Rules.MaxRules != 0:
		return "Config.Rules.MaxRules"
	}
	return ""
}

// Linear is a way to find the output weights of an MLP or RBF network, or the consequents of a TSK system.
type Linear int

// The ways to find the linear part.
const (
	AutoLinear   Linear = iota // solved for in RBF and TSK networks and with Neurons, and otherwise searched
	SearchLinear               // with all the other parameters, as the papers do
	SolveLinear                // by ridge least squares, after each change of the other parameters
)

var linearNames = []string{"auto", "search", "solve"}

// String returns "auto", "search" or "solve".
func (l Linear) String() string { return suggest.Name(l, linearNames) }

// MarshalText returns the mode's name.
func (l Linear) MarshalText() ([]byte, error) { return []byte(l.String()), nil }

// UnmarshalText reads a mode's name.
func (l *Linear) UnmarshalText(text []byte) error { return suggest.Parse(l, "mode", text, linearNames) }
