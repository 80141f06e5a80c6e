package cli

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// This file judges a classifier's scores. Accuracy cannot: with a rare class, good probabilities often give no gain in it.

// classifierWarnings may return empty ones.
func (r *fitReport) classifierWarnings(c trainers.Config) ([]string, error) {
	rows, err := r.judgedRows()
	if err != nil {
		return nil, err
	}
	missed, err := r.missedClasses()
	if err != nil {
		return nil, err
	}
	sizes := sizesOf(rows)
	calibration, err := r.classWeightsWarning(c, rows, sizes.shares)
	if err != nil {
		return nil, err
	}
	s := &r.summary
	if s.Test != nil && !s.showsGain(sizes) {
		return []string{s.noSignalWarning(c), missed.String(), calibration}, nil
	}
	return []string{
		s.probabilityWarning(c),
		r.decisionWarning(c, missed, sizes.shares),
		s.lastValueWarning(s.scoreboard, s.decidingMetric(c)),
		calibration,
	}, nil
}

// judgedRows returns the test rows that have a class, or else the training rows, as the model numbers the classes.
func (r *fitReport) judgedRows() (*datasets.Dataset, error) {
	rows := r.train
	if r.tested() {
		rows = r.test
	}
	rows, err := r.Model.Encoder().Align(rows)
	if err != nil {
		return nil, err
	}
	return rows.Labelled(), nil
}

// classSizes describes the classes of some rows.
type classSizes struct {
	shares []float64 // of the total weight
	rows   float64   // Kish's effective sample size, which is the number of rows if their weights are equal
	// inside and outside hold the effective sample size of each class that occurs, and that of the other rows.
	inside, outside []float64
}

func sizesOf(d *datasets.Dataset) classSizes {
	weights := weightShares(d)
	sizes := classSizes{shares: make([]float64, len(d.Classes())), rows: numeric.EffectiveRows(weights)}
	inside, outside := make([]float64, len(weights)), make([]float64, len(weights))
	for k := range sizes.shares {
		for i, w := range weights {
			inside[i], outside[i] = 0, w
			if int(d.Target(i, 0)) == k {
				inside[i], outside[i] = w, 0
			}
		}
		sizes.shares[k] = floats.Sum(inside)
		if sizes.shares[k] > 0 {
			sizes.inside = append(sizes.inside, numeric.EffectiveRows(inside))
			sizes.outside = append(sizes.outside, numeric.EffectiveRows(outside))
		}
	}
	return sizes
}

// weightShares returns each row's share of the total weight.
func weightShares(d *datasets.Dataset) []float64 {
	weights := numeric.RelativeWeights(d.Len(), d.Weight)
	floats.Scale(1/float64(d.Len()), weights)
	return weights
}

// aucDeviation returns the standard deviation of the AUC of scores that are noise, as in the Mann-Whitney test.
// The AUCs of K classes against the rest have K−1 degrees of freedom.
func (s classSizes) aucDeviation() float64 {
	var variance float64
	for k, n := range s.inside {
		m := s.outside[k]
		variance += (n + m + 1) / (12 * n * m)
	}
	classes := float64(len(s.inside))
	return math.Sqrt(variance / (classes * (classes - 1)))
}

// showsGain reports whether the ranking or the log loss beats the constant guess by more than chance would.
func (s *fitSummary) showsGain(sizes classSizes) bool {
	const (
		leastDeviations = 2.33 // which noise passes once in 100 times
		leastLogRatio   = 3.0  // of the likelihoods: 20 to 1
	)
	logLossGain := s.Baseline[eval.LogLoss] - s.Test[eval.LogLoss]
	if math.IsNaN(s.Test[eval.AUC]) { // the test rows have one class, or one that is new
		return logLossGain > 0 || s.Test[eval.Accuracy] > s.Baseline[eval.Accuracy]
	}
	return s.Test[eval.AUC] > 0.5+leastDeviations*sizes.aucDeviation() || logLossGain*sizes.rows > leastLogRatio
}

func (s *fitSummary) noSignalWarning(c trainers.Config) string {
	text := s.losesToConstant(s.scoreboard, eval.LogLoss)
	if text == "" {
		text = fmt.Sprintf("%s is no better than the constant guess's %s but for chance",
			s.testScoreWords(s.scoreboard, eval.LogLoss), formatScore(eval.LogLoss, s.Baseline[eval.LogLoss]))
	}
	if auc := s.Test[eval.AUC]; !math.IsNaN(auc) {
		text += fmt.Sprintf(", and chance could give its auc of %s", formatScore(eval.AUC, auc))
	}
	return text + "; " + causesOfNoGain(c, s.Stop, weakInputs)
}

func hasClassWeights(c trainers.Config) bool { return c.BalanceClasses || len(c.ClassWeights) > 0 }

// estimatesProbabilities reports whether the loss is a proper scoring rule.
func (s *fitSummary) estimatesProbabilities(c trainers.Config) bool {
	return (s.Loss == trainers.CrossEntropy || s.Loss == trainers.MSE) && !hasClassWeights(c)
}

// probabilityWarning tells of scores that rank the rows, and are poor by the very loss that should make them probabilities.
func (s *fitSummary) probabilityWarning(c trainers.Config) string {
	metric := eval.LogLoss
	if s.Loss == trainers.MSE { // whose scores may be 0, which the log loss punishes without measure
		metric = eval.MSE
	}
	lost := s.losesToConstant(s.scoreboard, metric)
	if lost == "" || !s.estimatesProbabilities(c) {
		return ""
	}
	return lost + ", so the scores are poor probabilities; " + causesOfNoGain(c, s.Stop, "the model may overfit (see -l2)")
}

// classWeightsWarning names the class whose mean score the weights have raised the most, unless they have left all as they were.
func (r *fitReport) classWeightsWarning(c trainers.Config, rows *datasets.Dataset, shares []float64) (string, error) {
	const leastRatio = 1.05
	if !hasClassWeights(c) {
		return "", nil
	}
	p, err := r.Model.Predict(rows)
	if err != nil {
		return "", err
	}
	means := make([]float64, r.Model.Outputs())
	for i, w := range weightShares(rows) {
		floats.AddScaled(means, w, p.Values.RawRowView(i))
	}
	shares = shares[:len(means)]
	k := floats.MaxIdx(floats.SubTo(slices.Clone(means), means, shares))
	if means[k] < leastRatio*shares[k] && 1-shares[k] < leastRatio*(1-means[k]) {
		return "", nil
	}
	part := "training"
	if r.tested() {
		part = "test"
	}
	return fmt.Sprintf("with -class-weights the scores are not calibrated probabilities: the mean score of %q is %.3g, "+
		"and its share of the %s rows is %.3g; -costs in their place moves the decision and not the probabilities",
		rows.Classes()[k], means[k], part, shares[k]), nil
}
