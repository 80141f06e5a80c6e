package eval

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// This file decides whether a model has become worse, or is no better than a guess.

const (
	// fewestToJudge is the number of rows, and for AUC of rows in each class, from which a standard error is trusted.
	fewestToJudge = 10
	// declineLevel is the significance level of a one-sided test that a score is worse than at training.
	declineLevel = 0.005

	// Smaller declines do not matter, however many rows show them.
	leastAUCDecline     = 0.01
	leastLogLossDecline = 0.002
	leastErrorGrowth    = 1.05
	// roundingError is an RMSE, as a share of the constant guess's, that is as good as 0.
	roundingError = 1e-6
)

// A judge weighs the scores of one target.
type judge struct {
	Comparison
	errors Scores // the standard errors of Test
	// widening turns one of those into that of the difference from RecordedTest, which has its own number of rows.
	// It also allows for groups like those of training.
	widening float64
	freedom  float64 // the degrees of freedom of a standard error
	level    float64
}

func (r *Review) judge(m *trainers.Model, rows *datasets.Dataset) error {
	if r.Rows < fewestToJudge {
		r.warnf(warning.Suspect, "the scores are of %s, too few to judge the model by", plural.Count(r.Rows, "row"))
		return nil
	}
	standardErrors, blocks, err := jackknife(m, rows)
	if err != nil {
		return err
	}
	recorded, _ := m.Scores()
	targets := r.ByTarget
	if targets == nil {
		targets = []Comparison{r.Comparison}
	}
	for k, target := range targets {
		j := judge{
			Comparison: target,
			errors:     standardErrors[k],
			widening:   math.Sqrt(max(recorded.DesignEffect, 1) * (1 + float64(r.Rows)/float64(recorded.TestRows))),
			freedom:    float64(blocks - 1),
			level:      declineLevel / float64(len(targets)),
		}
		subject := "the model"
		if len(targets) > 1 {
			subject = fmt.Sprintf("for the target %q, the model", m.Encoder().Targets[k].Name)
		}
		decline, tie := j.verdicts(rows)
		if decline != "" {
			r.warnf(warning.PoorFit, "%s is worse than at training by more than chance: %s; train it on recent rows", subject, decline)
		}
		if tie != "" {
			r.warnf(warning.PoorFit, "%s is no better on these %d rows than %s", subject, r.Rows, tie)
		}
	}
	return nil
}

// verdicts words the score that has declined, and the guess that does as well. Either may be "".
func (j judge) verdicts(rows *datasets.Dataset) (decline, tie string) {
	if rows.Task() == datasets.Regress {
		return j.declineInRMSE(), j.tieOnNumbers()
	}
	counts := make([]int, len(rows.Classes()))
	for _, class := range trueClasses(rows) {
		counts[class]++
	}
	if slices.Min(counts) >= fewestToJudge {
		decline = j.declineInAUC()
	}
	if decline == "" {
		decline = j.declineInLogLoss()
	}
	if slices.Max(counts) < rows.Len() { // nothing beats a constant on rows of one class
		tie = j.tieOnClasses()
	}
	return decline, tie
}

// beyondChance is a t-test of a decline in a metric.
func (j judge) beyondChance(metric Metric, decline float64) bool {
	critical := distuv.StudentsT{Sigma: 1, Nu: j.freedom}.Quantile(1 - j.level)
	return decline > critical*j.widening*j.errors[metric]
}

func (j judge) declineInAUC() string {
	before, after := j.RecordedTest.get(AUC), j.Test[AUC]
	if before-after >= leastAUCDecline && j.beyondChance(AUC, before-after) {
		return fmt.Sprintf("its AUC fell from %.4f to %.4f", before, after)
	}
	return ""
}

func (j judge) declineInLogLoss() string {
	before, after := j.RecordedTest.get(LogLoss), j.Test[LogLoss]
	if after >= max(leastErrorGrowth*before, before+leastLogLossDecline) && j.beyondChance(LogLoss, after-before) {
		return fmt.Sprintf("its log loss rose from %.4g to %.4g", before, after)
	}
	return ""
}

// declineInRMSE tests the logarithm, as the standard error grows with the RMSE: a few rows could not show even a tenfold one.
func (j judge) declineInRMSE() string {
	before, after := j.RecordedTest.get(RMSE), j.Test[RMSE]
	matters := after > max(leastErrorGrowth*before, roundingError*j.Baseline[RMSE])
	if matters && j.beyondChance(RMSE, after*math.Log(after/before)) {
		return fmt.Sprintf("its RMSE rose from %.4g to %.4g", before, after)
	}
	return ""
}

func (j judge) tieOnNumbers() string {
	rmse := j.Test[RMSE]
	switch {
	case j.Baseline[RMSE] > 0 && rmse >= j.Baseline[RMSE]:
		return fmt.Sprintf("a constant guess: its RMSE is %.4g, against %.4g", rmse, j.Baseline[RMSE])
	case rmse >= j.LastValue.get(RMSE):
		return fmt.Sprintf("the last value: its RMSE is %.4g, against %.4g", rmse, j.LastValue[RMSE])
	}
	return ""
}

// tieOnClasses does not go by log loss alone. Class weights spoil that of a model that ranks well, and so does one score of 0.
func (j judge) tieOnClasses() string {
	ranksWell := j.Test[AUC]-2*j.errors[AUC] > 0.5
	if ranksWell || j.Test[LogLoss] < j.Baseline[LogLoss] || j.Test[MSE] < j.Baseline[MSE] {
		return ""
	}
	return fmt.Sprintf("a constant guess: its log loss is %.4g, against %.4g", j.Test[LogLoss], j.Baseline[LogLoss])
}
