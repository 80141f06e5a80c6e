package trainers

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"strings"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/internal/settings"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
)

// Limits on a network, far above what a search without gradients can train.
const (
	maxParams = 1_000_000
	maxLayers = 100
	maxBound  = 1e6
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

	// Loss is what to minimise, unless there is a LossFunc.
	Loss     Loss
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

	// Algorithm minimises the loss, within the limits of Search.
	Algorithm metaheur.Algorithm
	Search    metaheur.Settings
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

func (c *Config) validate() error {
	switch {
	case c.Net < 0 || int(c.Net) >= len(kindNames):
		return fmt.Errorf("unknown network %v", c.Net)
	case c.Linear < AutoLinear || c.Linear > SolveLinear:
		return fmt.Errorf("unknown mode %v (-linear)", c.Linear)
	case c.Loss < AutoLoss || c.Loss > AUC:
		return fmt.Errorf("unknown loss %v (-loss)", c.Loss)
	case c.Loss != AutoLoss && c.LossFunc != nil:
		return errors.New("set Loss or LossFunc, not both")
	case c.Batch != nil && *c.Batch < 0:
		return fmt.Errorf("a batch of %d rows is negative (-batch)", *c.Batch)
	case c.L2 != nil && (!(*c.L2 >= 0) || math.IsInf(*c.L2, 0)):
		return fmt.Errorf("the penalty %v is not a finite number of at least 0 (-l2)", *c.L2)
	case !(c.Bound >= 0 && c.Bound <= maxBound):
		return fmt.Errorf("the bound %v is outside the range 0 to %v (-bound)", c.Bound, maxBound)
	case len(c.Hidden) > maxLayers:
		return fmt.Errorf("%d hidden layers is past the limit of %d (-hidden)", len(c.Hidden), maxLayers)
	}
	for _, width := range c.Hidden {
		if width < 0 || width > maxParams || width == 0 && len(c.Hidden) > 1 {
			return fmt.Errorf("a hidden layer of %d units is outside the range 1 to %d (-hidden)", width, maxParams)
		}
	}
	return nil
}

// Linear is a way to find the output weights of an MLP or RBF network, or the consequents of a TSK system.
type Linear int

// The ways to find the linear part.
const (
	AutoLinear   Linear = iota
	SearchLinear        // with all the other parameters, as the papers do
	SolveLinear         // by ridge least squares, for each point that the search tries
)

var linearNames = []string{"auto", "search", "solve"}

func (l Linear) String() string { return suggest.Name(l, linearNames) }

// MarshalText returns the mode's name.
func (l Linear) MarshalText() ([]byte, error) { return []byte(l.String()), nil }

// UnmarshalText reads a mode's name.
func (l *Linear) UnmarshalText(text []byte) error { return suggest.Parse(l, "mode", text, linearNames) }

// Settings describes all in c that decides the model, by flag, and leaves out
// what is left to its default. It serves to tell whether stored work is of the same run.
func (c Config) Settings() map[string]string {
	m := map[string]string{}
	settings.Note(m, "-net", c.Net)
	settings.Note(m, "-hidden", strings.ReplaceAll(strings.Trim(fmt.Sprint(c.Hidden), "[]"), " ", ","))
	settings.NoteOptional(m, "-activation", c.Activation)
	settings.Note(m, "-rule-threshold", c.Rules.Threshold)
	settings.Note(m, "-rule-width", c.Rules.FirstWidth)
	settings.Note(m, "-rule-overlap", c.Rules.Overlap)
	settings.Note(m, "-max-rules", c.Rules.MaxRules)
	settings.Note(m, "-linear", c.Linear)
	settings.Note(m, "-loss", c.Loss)
	settings.Note(m, "LossFunc", c.LossFunc != nil)
	settings.Note(m, "-class-weights", strings.TrimSuffix(strings.TrimPrefix(fmt.Sprint(c.ClassWeights), "map["), "]"))
	settings.Note(m, "-class-weights balanced", c.BalanceClasses)
	settings.NoteOptional(m, "-validation", c.Validation)
	settings.NoteOptional(m, "-l2", c.L2)
	settings.NoteOptional(m, "-batch", c.Batch)
	settings.Note(m, "-bound", c.Bound)
	settings.Note(m, "-precision 64", c.Float64)
	settings.Note(m, "-preset paper", c.Paper)
	if c.Init != nil {
		if f, err := c.Init.file(); err == nil {
			m["-init"] = f.Checksum
		}
	}
	if c.Algorithm != nil {
		m["-algo"] = metaheur.Name(c.Algorithm)
	}
	settings.Note(m, "-evals", c.Search.Evaluations)
	settings.Note(m, "-time", c.Search.Time)
	settings.Note(m, "-pop", c.Search.Population)
	settings.Note(m, "-seed", c.Search.Seed)
	settings.NoteOptional(m, "Target", c.Search.Target)
	settings.Note(m, "Patience", c.Search.Patience)
	settings.Note(m, "Tolerance", c.Search.Tolerance)
	return m
}

// label makes a checkpoint refuse to resume with other settings or data.
func (c *Config) label(fingerprint func() string) {
	if checkpoint := &c.Search.Checkpoint; checkpoint.Path != "" {
		labels := c.Settings()
		labels["-data"] = fingerprint()
		maps.Copy(labels, checkpoint.Labels)
		checkpoint.Labels = labels
	}
}
