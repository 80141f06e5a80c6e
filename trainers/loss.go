package trainers

import (
	"fmt"

	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// A Loss is what training minimises.
type Loss int

// The losses.
const (
	AutoLoss          Loss = iota // chosen for the task
	MSE                           // mean squared error
	MAE                           // mean absolute error
	CrossEntropy                  // for classes
	ErrorRate                     // the share of the rows that get the wrong class
	BalancedErrorRate             // the mean of the classes' error rates
	F1                            // 1 − F1, of the rarer of two classes or averaged over more
	AUC                           // 1 − AUC, averaged over each class against the rest
)

// losses holds all that the package knows of each loss.
var losses = [...]*plan.Loss{
	AutoLoss:          nil,
	MSE:               plan.MSE,
	MAE:               {Name: "mae", Compute: objective.Absolute},
	CrossEntropy:      plan.CrossEntropy,
	ErrorRate:         {Name: "error", Compute: objective.ErrorRate, ClassesOnly: true, Logits: true},
	BalancedErrorRate: {Name: "balanced-error", Compute: objective.ErrorRate, ClassesOnly: true, Logits: true, Balanced: true},
	F1:                {Name: "f1", Compute: objective.F1, ClassesOnly: true, Logits: true},
	AUC:               {Name: "auc", Compute: objective.AUC, ClassesOnly: true, Logits: true},
}

func lossNames() []string {
	names := []string{AutoLoss: "auto"}
	for _, loss := range losses[AutoLoss+1:] {
		names = append(names, loss.Name)
	}
	return names
}

func (l Loss) known() bool { return l >= 0 && int(l) < len(losses) }

// String returns the loss's name, such as "cross-entropy".
func (l Loss) String() string { return suggest.Name(l, lossNames()) }

// MarshalText returns the loss's name. A value that is no loss is an error.
func (l Loss) MarshalText() ([]byte, error) {
	if !l.known() {
		return nil, fmt.Errorf("unknown loss %d", int(l))
	}
	return []byte(l.String()), nil
}

// UnmarshalText reads a loss's name.
func (l *Loss) UnmarshalText(text []byte) error { return suggest.Parse(l, "loss", text, lossNames()) }

// A LossFunc is a loss of the caller's own, over all training rows at once, one row after the other.
// For regression it is given the targets and the predictions in their own units; for a differenced series, those are changes.
// For classes it is given, for each row and class, 1 or 0 and the class's score. It is called from
// several goroutines at once unless Search.Workers is 1, and must not keep the slices.
type LossFunc func(truth, predicted []float64) float64
