package eval

import (
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/eval/metrics"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// An outcome holds predictions beside the truth, ready to be scored. The zero outcome has no scores.
type outcome struct {
	parts    []crossval.Predictions // one, or those of all folds
	positive int                    // the one of two classes that F1 is about
}

func newOutcome(d *datasets.Dataset, p *trainers.Predictions, positive int) outcome {
	return outcome{parts: []crossval.Predictions{{Rows: d, Predictions: p}}, positive: positive}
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
	s := Scores{
		MSE:         metrics.MSE(truth, predicted),
		RMSE:        metrics.RMSE(truth, predicted),
		MAE:         metrics.MAE(truth, predicted),
		R2:          metrics.R2(truth, predicted),
		MAPE:        metrics.MAPE(truth, predicted),
		Correlation: metrics.Correlation(truth, predicted),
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
	_, classes := o.parts[0].Values.Dims()
	squares := 0.0
	for i, class := range truth {
		if class >= classes { // unseen in training, so its score is 0
			squares++
		}
		for k, v := range rows[i] {
			if k == class {
				v--
			}
			squares += v * v
		}
	}
	s := Scores{
		Accuracy:         metrics.Accuracy(truth, predicted),
		BalancedAccuracy: metrics.BalancedAccuracy(truth, predicted),
		AUC:              metrics.MacroAUC(truth, rows),
		MSE:              squares / float64(len(truth)),
		MCC:              metrics.MCC(truth, predicted),
		LogLoss:          metrics.LogLoss(truth, rows),
	}
	if classes == 2 {
		s[F1] = metrics.F1(truth, predicted, o.positive)
		s[Precision] = metrics.Precision(truth, predicted, o.positive)
		s[Recall] = metrics.Recall(truth, predicted, o.positive)
		s[MSE] /= 2 // the two scores have the same error, which counts once
	} else {
		s[F1] = metrics.MacroF1(truth, predicted)
		s[Precision] = metrics.MacroPrecision(truth, predicted)
		s[Recall] = metrics.MacroRecall(truth, predicted)
	}
	return s
}
