package study

import (
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// recordScores replaces f.Model with a copy that knows its scores.
func (f *Findings) recordScores() {
	scores := scoresToRecord(f.Trial)
	scores.Folds = f.plan.Folds
	for _, fold := range f.folds {
		scores.TestRows += fold.Test.Labelled().Len()
	}
	f.Model = f.Model.WithScores(scores)
	if f.plan.hasTestRows() {
		f.folds[0].Model = f.Model
	}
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
