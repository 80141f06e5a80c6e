package trainers

import (
	"fmt"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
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
var losses = [...]lossEntry{
	AutoLoss:          {name: "auto", logits: true}, // in a plan, it stands for a LossFunc
	MSE:               {name: "mse", compute: objective.Squared},
	MAE:               {name: "mae", compute: objective.Absolute},
	CrossEntropy:      {name: "cross-entropy", compute: objective.CrossEntropy, classesOnly: true, logits: true},
	ErrorRate:         {name: "error", compute: objective.ErrorRate, classesOnly: true, logits: true},
	BalancedErrorRate: {name: "balanced-error", compute: objective.ErrorRate, classesOnly: true, logits: true, balanced: true},
	F1:                {name: "f1", compute: objective.F1, classesOnly: true, logits: true},
	AUC:               {name: "auc", compute: objective.AUC, classesOnly: true, logits: true},
}

type lossEntry struct {
	name        string // in flags and files
	compute     objective.Loss
	classesOnly bool
	logits      bool // a classifier's outputs are logits, and not the scores themselves
	balanced    bool // each class counts the same
}

func lossNames() []string {
	names := make([]string, len(losses))
	for l, entry := range losses {
		names[l] = entry.name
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
// For regression it is given the targets and the predictions in their own units, less any [datasets.Encoder.Base].
// For classes it is given, for each row and class, 1 or 0 and the class's score. It is called from
// several goroutines at once unless Search.Workers is 1, and must not keep the slices.
type LossFunc func(truth, predicted []float64) float64

// onOutputs returns f as a loss of the encoded targets and the network's outputs.
func (f LossFunc) onOutputs(t *task, l link) objective.Custom {
	width := max(t.classes, t.outputs)
	return func() func(targets, outputs []float64) float64 {
		var predicted []float64
		return func(targets, outputs []float64) float64 {
			predicted = slices.Grow(predicted[:0], len(targets))[:len(targets)]
			for i := range len(outputs) / t.outputs {
				interpret(predicted[i*width:][:width], outputs[i*t.outputs:][:t.outputs], t.encoder, l)
				if t.classes == 0 {
					truth := targets[i*width:][:width]
					interpret(truth, truth, t.encoder, direct)
				}
			}
			return f(targets, predicted)
		}
	}
}
