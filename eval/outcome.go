package eval

import (
	"cmp"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/eval/internal/weighted"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// An outcome holds predictions beside the truth, ready to be scored. The zero outcome has no scores.
type outcome struct {
	parts    []crossval.Predictions // one, or those of all folds
	positive int                    // the one of two classes that F1 is about
	costs    map[string]float64     // nil, or what it costs to miss some classes
}

func newOutcome(d *datasets.Dataset, p *trainers.Predictions, positive int, costs map[string]float64) outcome {
	return outcome{parts: []crossval.Predictions{{Rows: d, Predictions: p}}, positive: positive, costs: costs}
}

func (o outcome) scores() Scores {
	all, _ := o.scoresByTarget()
	return all
}

// scoresByTarget returns the scores of all targets together and, if there are several, those of each.
func (o outcome) scoresByTarget() (all Scores, each []Scores) {
	if len(o.parts) == 0 {
		return nil, nil
	}
	rows := o.parts[0].Rows
	if rows.Task() == datasets.Classify {
		return o.classScores(), nil
	}
	for k := range rows.Targets() {
		each = append(each, o.regressionScores(k))
	}
	if len(each) == 1 {
		return each[0], nil
	}
	return meanOverTargets(each), each
}

func (o outcome) len() int {
	n := 0
	for _, p := range o.parts {
		n += p.Rows.Len()
	}
	return n
}

// weights returns nil, or that of each row.
func (o outcome) weights() []float64 {
	var tables []*datasets.Dataset
	for _, p := range o.parts {
		tables = append(tables, p.Rows)
	}
	return rowWeights(tables...)
}

// rowWeights is [crossval.Weights], or nil if no table has any.
func rowWeights(tables ...*datasets.Dataset) []float64 {
	if !slices.ContainsFunc(tables, (*datasets.Dataset).Weighted) {
		return nil
	}
	weights, _ := crossval.Weights(tables...)
	return weights
}

// regressionScores returns those of target k.
func (o outcome) regressionScores(k int) Scores {
	truth := make([]float64, 0, o.len())
	predicted := make([]float64, 0, o.len())
	for _, p := range o.parts {
		for i := range p.Rows.Len() {
			truth = append(truth, p.Rows.Target(i, k))
			predicted = append(predicted, p.Values.At(i, k))
		}
	}
	weights := o.weights()
	metrics := []struct {
		Metric
		of func(truth, predicted, weights []float64) float64
	}{
		{Correlation, weighted.Correlation}, {R2, weighted.R2}, {MSE, weighted.MSE}, {RMSE, weighted.RMSE},
		{MAPE, weighted.MAPE}, {MAE, weighted.MAE},
	}
	values := make([]float64, len(metrics))
	parallel.Each(len(metrics), len(truth), func(i int) { values[i] = metrics[i].of(truth, predicted, weights) })
	s := Scores{}
	for i, metric := range metrics {
		s[metric.Metric] = values[i]
	}
	return withoutUndefinedMAPE(s)
}

func meanOverTargets(each []Scores) Scores {
	s := Scores{}
	targets := float64(len(each))
	for _, target := range each {
		for _, m := range []Metric{MSE, MAE, R2, MAPE, Correlation} {
			s[m] += target.get(m) / targets
		}
		// MSE itself can overflow or vanish where its root does not.
		s[RMSE] = math.Hypot(s[RMSE], target[RMSE]/math.Sqrt(targets))
	}
	return withoutUndefinedMAPE(s)
}

// withoutUndefinedMAPE leaves out a metric that does not suit a target that can be 0.
func withoutUndefinedMAPE(s Scores) Scores {
	if math.IsNaN(s[MAPE]) {
		delete(s, MAPE)
	}
	return s
}

func trueClasses(d *datasets.Dataset) []int {
	truth := make([]int, d.Len())
	for i := range truth {
		truth[i] = int(d.Target(i, 0))
	}
	return truth
}

func (o outcome) classScores() Scores {
	truth := make([]int, 0, o.len())
	predicted := make([]int, 0, o.len())
	rows := make([][]float64, 0, o.len())
	for _, p := range o.parts {
		truth = append(truth, trueClasses(p.Rows)...)
		predicted = append(predicted, p.Classes...)
		for i := range p.Rows.Len() {
			rows = append(rows, p.Values.RawRowView(i))
		}
	}
	weights := o.weights()
	tallies := weighted.Count(truth, predicted, weights)
	s := Scores{
		Accuracy:         weighted.Accuracy(truth, predicted, weights),
		BalancedAccuracy: tallies.BalancedAccuracy(),
		AUC:              weighted.MacroAUC(truth, rows, weights),
		MSE:              weighted.Brier(truth, rows, weights),
		MCC:              tallies.MCC(),
		LogLoss:          weighted.LogLoss(truth, rows, weights),
	}
	overClasses := tallies.Macro
	if _, classes := o.parts[0].Values.Dims(); classes == 2 {
		overClasses = func(score func(*weighted.Tally) float64) float64 { return tallies.Binary(score, o.positive) }
		s[MSE] /= 2 // the two scores have the same error, which counts once
	}
	s[F1] = overClasses((*weighted.Tally).F1)
	s[Precision] = overClasses((*weighted.Tally).Precision)
	s[Recall] = overClasses((*weighted.Tally).Recall)
	if o.costs != nil {
		s[Cost] = weighted.Cost(truth, predicted, costsInOrder(o.costs, o.parts[0].Rows.Classes()), weights)
	}
	return s
}

// costsInOrder returns the cost of each of the classes, which is 1 unless byLabel has another.
func costsInOrder(byLabel map[string]float64, classes []string) []float64 {
	costs := make([]float64, len(classes))
	for k, class := range classes {
		costs[k] = cmp.Or(byLabel[class], 1)
	}
	return costs
}
