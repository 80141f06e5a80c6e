package trainers

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/objective"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
)

// A Loss is what training minimises.
type Loss int

// The losses. All but MSE and MAE are for classes, and the last four have no gradient.
const (
	AutoLoss Loss = iota
	MSE
	MAE
	CrossEntropy
	ErrorRate
	BalancedErrorRate // the mean of the classes' error rates
	F1                // 1 − F1, of the rarer of two classes or averaged over more
	AUC               // 1 − AUC, averaged over each class against the rest
)

var lossNames = []string{"auto", "mse", "mae", "cross-entropy", "error", "balanced-error", "f1", "auc"}

func (l Loss) String() string { return suggest.Name(l, lossNames) }

// MarshalText returns the loss's name.
func (l Loss) MarshalText() ([]byte, error) { return []byte(l.String()), nil }

// UnmarshalText reads a loss's name.
func (l *Loss) UnmarshalText(text []byte) error { return suggest.Parse(l, "loss", text, lossNames) }

// A LossFunc is a loss of the caller's own, over all training rows at once, one row after the other.
// For regression it is given the targets and the predictions in their own units. For classes it
// is given, for each row and class, 1 or 0 and the class's score. It is called from several
// goroutines at once unless Search.Workers is 1, and must not keep the slices.
type LossFunc func(truth, predicted []float64) float64

func (c *Config) kernelLoss() objective.Loss {
	if c.LossFunc != nil {
		return objective.Custom
	}
	return [...]objective.Loss{
		MSE: objective.Squared, MAE: objective.Absolute, CrossEntropy: objective.CrossEntropy,
		ErrorRate: objective.ErrorRate, BalancedErrorRate: objective.ErrorRate, F1: objective.F1, AUC: objective.AUC,
	}[c.Loss]
}

// adapt returns a version of f for one goroutine, that takes encoded targets and the network's outputs.
func (f LossFunc) adapt(t *task) func(targets, outputs []float64) float64 {
	var predicted []float64
	return func(targets, outputs []float64) float64 {
		predicted = slices.Grow(predicted[:0], len(targets))[:len(targets)]
		width := max(t.classes, t.outputs)
		for i := range len(outputs) / t.outputs {
			interpret(predicted[i*width:][:width], outputs[i*t.outputs:][:t.outputs], t.encoder, t.link)
			if row := targets[i*width:][:width]; t.classes == 0 {
				interpret(row, row, t.encoder, direct)
			}
		}
		return f(targets, predicted)
	}
}

// classWeights returns the weight of a row of each class, scaled so that the rows' mean is 1.
func (c *Config) classWeights(t *task) ([]float64, error) {
	balance := c.BalanceClasses || c.Loss == BalancedErrorRate
	switch weighted := balance || len(c.ClassWeights) > 0; {
	case t.classes == 0 && c.Loss > MAE:
		return nil, fmt.Errorf("the loss %v is for classes, and the task is regression (-loss, -task)", c.Loss)
	case t.classes == 0 && weighted:
		return nil, errors.New("class weights are for classes, and the task is regression (-class-weights, -task)")
	case c.LossFunc != nil && weighted:
		return nil, errors.New("class weights do not apply to a LossFunc, which can weigh the rows itself")
	}
	weights := slices.Repeat([]float64{1}, t.classes)
	for _, label := range slices.Sorted(maps.Keys(c.ClassWeights)) {
		class, w := slices.Index(t.encoder.Classes, label), c.ClassWeights[label]
		if class < 0 {
			return nil, fmt.Errorf("-class-weights: %w", suggest.Unknown("class", label, t.encoder.Classes))
		}
		if weights[class] = w; !(w > 0) || math.IsInf(w, 0) {
			return nil, fmt.Errorf("-class-weights: the weight %v of %q is not a finite number above 0", w, label)
		}
	}
	total := 0.0
	for class, count := range t.counts {
		if balance {
			weights[class] /= float64(max(count, 1))
		}
		total += weights[class] * float64(count)
	}
	for class := range weights {
		weights[class] /= total / float64(t.rows)
	}
	return weights, nil
}
