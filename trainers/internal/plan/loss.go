package plan

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
	"github.com/wolfnet-go/wolfnet/trainers/internal/output"
)

// chooseLoss says what to minimise, and how a classifier's outputs are read.
func (p *Plan) chooseLoss(r Request) (err error) {
	isClassifier := p.Data.Classes > 0
	balance := r.BalanceClasses
	if r.LossFunc != nil && p.Data.Table.Weighted() {
		return option.Errorf("Config.LossFunc", "Config.LossFunc is given no row weights; leave out Options.Weight, or choose a Config.Loss")
	}
	if r.LossFunc != nil {
		p.Logits = isClassifier
		p.compute = onOutputs(r.LossFunc, p.Data, p.Logits)
	} else {
		p.Loss = cmp.Or(r.Loss, p.defaultLoss(r))
		if p.Loss.ClassesOnly && !isClassifier {
			return option.Errorf("Config.Loss", "the loss %v is for classes, and the task is regression (Config.Loss, Options.Task)",
				p.Loss.Name)
		}
		p.Logits = p.Loss.Logits && isClassifier
		p.compute = p.Loss.Compute
		balance = balance || p.Loss.Balanced
	}
	p.classWeights, err = newClassWeighting(r, p.Data.Encoder.Classes, balance)
	return err
}

// onOutputs returns a caller's loss as one of the encoded targets and the network's outputs.
func onOutputs(loss func(truth, predicted []float64) float64, d *Data, logits bool) objective.Custom {
	width := max(d.Classes, d.Outputs)
	return func() func(targets, outputs []float64) float64 {
		var predicted []float64
		return func(targets, outputs []float64) float64 {
			predicted = numeric.Resize(predicted, len(targets))
			for i := range len(outputs) / d.Outputs {
				output.Decode(predicted[i*width:][:width], outputs[i*d.Outputs:][:d.Outputs], d.Encoder, logits)
				if d.Classes == 0 {
					truth := targets[i*width:][:width]
					output.Decode(truth, truth, d.Encoder, false)
				}
			}
			return loss(targets, predicted)
		}
	}
}

// A classWeighting says how much a row of each class counts in the loss.
type classWeighting struct {
	factors []float64
	balance bool // each class counts the same, before its factor
}

func newClassWeighting(r Request, classes []string, balance bool) (classWeighting, error) {
	const field = "Config.ClassWeights"
	w := classWeighting{factors: slices.Repeat([]float64{1}, len(classes)), balance: balance}
	weighted := balance || len(r.ClassWeights) > 0
	switch {
	case weighted && len(classes) == 0:
		return w, option.Errorf(field, "class weights are for classes, and the task is regression (Config.ClassWeights, Options.Task)")
	case weighted && r.LossFunc != nil:
		return w, option.Errorf(field, "class weights do not apply to a LossFunc, which can weigh the rows itself")
	}
	for _, label := range slices.Sorted(maps.Keys(r.ClassWeights)) {
		class := slices.Index(classes, label)
		if class < 0 {
			return w, option.Errorf(field, "Config.ClassWeights: %w", suggest.Unknown("class", label, classes))
		}
		factor := r.ClassWeights[label]
		if !(factor > 0) || math.IsInf(factor, 0) {
			return w, option.Errorf(field, "the weight %v of %q is not a finite number above 0", factor, label)
		}
		w.factors[class] = factor
	}
	return w, nil
}

// on returns the weight of a row of each class, scaled so that the weighted mean over d's rows is 1.
func (w classWeighting) on(d *Data) []float64 {
	weights := slices.Clone(w.factors)
	total := 0.0
	for class, count := range d.classCounts {
		if w.balance {
			weights[class] /= cmp.Or(count, 1)
		}
		total += weights[class] * count
	}
	for class := range weights {
		weights[class] /= total / float64(d.Rows)
	}
	return weights
}
