package plan

import (
	"cmp"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// A Request is a valid trainers.Config in this package's types. The fields have the same names and meanings.
type Request struct {
	Net        *family.Family // that of Init, if there is one
	Hidden     []int
	Activation *nn.Activation
	Rules      fuzzy.Generator
	Linear     Linear

	Ensemble      int
	PlainEncoding bool
	Boost         int

	Loss           *Loss // nil for the default, and beside LossFunc
	LossFunc       func(truth, predicted []float64) float64
	ClassWeights   map[string]float64
	BalanceClasses bool
	Validation     *float64
	L2             *float64
	Bound          float64

	Algorithm metaheur.Algorithm
	Scope     Scope
	Search    metaheur.Settings
	Batch     *int
	Float64   bool

	Init     *WarmStart
	Paper    bool
	Defaults versions.Version

	// Begun is nil, or what the checkpoint has chosen already.
	Begun *versions.Choices
}

// A WarmStart is a model to go on training, with the choices that it was trained by. Those may be zero.
type WarmStart struct {
	Network family.Network
	Params  []float64
	Encoder *datasets.Encoder

	Scope  Scope
	Linear Linear
	Loss   *Loss
	Bound  float64
}

// A Scope is how much of a network the algorithm searches at a time. Zero leaves that open.
type Scope int

// The scopes.
const (
	Whole     Scope = iota + 1 // all the parameters, as one vector
	Blockwise                  // one unit at a time
)

// Linear says how the output layer is found. Zero leaves that open.
type Linear int

// The ways to find the output layer.
const (
	SearchLinear Linear = iota + 1 // with the other parameters
	SolveLinear                    // by ridge least squares
)

// A Loss is a built-in loss function.
type Loss struct {
	Name        string // in flags and files
	Compute     objective.Loss
	ClassesOnly bool
	Logits      bool // a classifier's outputs are logits, and not the scores themselves
	Balanced    bool // each class counts the same
}

// The losses that the defaults choose from.
var (
	MSE          = &Loss{Name: "mse", Compute: objective.Squared}
	CrossEntropy = &Loss{Name: "cross-entropy", Compute: objective.CrossEntropy, ClassesOnly: true, Logits: true}
)

// version returns that of the defaults to go by.
func (r Request) version() versions.Version {
	if r.Defaults == 0 && r.Begun != nil {
		return r.Begun.Version
	}
	return r.Defaults
}

// resumed fills in what the checkpoint has chosen already, since the defaults may have been others then.
func (r Request) resumed() Request {
	begun := r.Begun
	if begun == nil {
		return r
	}
	scope := Whole
	if begun.Blockwise {
		scope = Blockwise
	}
	r.Scope = cmp.Or(r.Scope, scope)
	r.Ensemble = cmp.Or(r.Ensemble, min(begun.EnsembleSize, MaxMembers))
	r.PlainEncoding = r.PlainEncoding || !begun.RobustEncoding
	return r
}

// Choices returns what a campaign notes of r among its settings. It knows no table, unlike [Plan.Choices].
func (r Request) Choices() versions.Choices {
	return versions.Choices{
		Version:        r.Defaults,
		Blockwise:      cmp.Or(r.Scope, r.defaultScope()) == Blockwise,
		EnsembleSize:   r.Ensemble,
		RobustEncoding: r.encodesRobustly(),
	}
}
