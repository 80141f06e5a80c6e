package study

import (
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// recordScores replaces f.Model with a copy that knows its scores.
func (f *Findings) recordScores() {
	scores := scoresToRecord(f.Trial)
	scores.Folds = f.plan.Folds
	for _, fold := range f.folds {
		scores.TestRows += fold.Test.Labelled().Len()
	}
	if f.plan.Train.Sampling().Group != "" {
		scores.DesignEffect = f.designEffect()
	}
	f.Model = f.Model.WithScores(scores)
	if f.plan.hasTestRows() {
		f.folds[0].Model = f.Model
	}
}

// designEffect returns that of the groups on the squared test errors: the largest, of several outputs.
func (f *Findings) designEffect() float64 {
	parts, _ := crossval.OutOfFold(f.folds) // they have just been scored
	outputs := f.Model.Outputs()
	var groups []int
	squares := make([][]float64, outputs)
	for _, part := range parts {
		for i := range part.Rows.Len() {
			groups = append(groups, part.Rows.Group(i))
			for k, truth := range truthOf(part.Rows, i, outputs) {
				residual := truth - part.Values.At(i, k)
				squares[k] = append(squares[k], residual*residual)
			}
		}
	}
	largest := 0.0
	for _, ofOutput := range squares {
		largest = max(largest, numeric.DesignEffect(groups, ofOutput))
	}
	return numeric.Significant(largest, 3)
}

func scoresToRecord(t eval.Trial) trainers.Scores {
	scores := trainers.Scores{Train: byName(t.Train), Test: byName(t.Test)}
	for _, target := range t.ByTarget {
		scores.ByTarget = append(scores.ByTarget, scoresToRecord(target))
	}
	return scores
}

func byName(scores eval.Scores) map[string]float64 {
	if scores == nil {
		return nil
	}
	named := map[string]float64{}
	for metric, v := range scores {
		named[metric.String()] = v
	}
	return named
}
