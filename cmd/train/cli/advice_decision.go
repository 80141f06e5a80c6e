package cli

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// This file judges the classes that a model predicts, once its scores have passed.

// decidingMetric returns the one that is nearest to what was asked of a classifier.
func (s *fitSummary) decidingMetric(c trainers.Config) eval.Metric {
	_, hasCosts := s.Train[eval.Cost]
	switch {
	case hasCosts:
		return eval.Cost
	case s.Loss == trainers.AUC:
		return eval.AUC
	case hasClassWeights(c) || s.Loss == trainers.BalancedErrorRate || s.Loss == trainers.F1:
		return eval.BalancedAccuracy
	}
	return eval.Accuracy
}

// decisionWarning tells of predicted classes that waste what the scores know. Shares holds that of each class.
func (r *fitReport) decisionWarning(c trainers.Config, missed missedClasses, shares []float64) string {
	s := &r.summary
	hasCosts := r.Model.Costs() != nil
	if hasCosts { // which may well be why a class is seldom predicted
		missed.seldom = nil
	}
	signs := []string{s.losesToConstant(s.scoreboard, s.decidingMetric(c)), missed.String()}
	text := strings.Join(slices.DeleteFunc(signs, func(sign string) bool { return sign == "" }), ", and ")
	if text == "" {
		return ""
	}
	if auc := s.Test[eval.AUC]; auc > 0.5 {
		text += fmt.Sprintf(", although the scores rank the rows with an auc of %s", formatScore(eval.AUC, auc))
	}
	switch {
	case hasCosts:
		return text + "; " + causesOfNoGain(c, s.Stop, "the scores may be too weak to act on at these -costs")
	case !s.estimatesProbabilities(c):
		return text + "; " + causesOfNoGain(c, s.Stop, "-costs balanced may decide better, with the default loss and no -class-weights")
	}
	return text + "; " + costsAdvice(r.Model.Encoder().Classes, shares, slices.Concat(missed.never, missed.seldom))
}

// costsAdvice suggests a cost for the first class that is missed, or else for the rarest: about what balanced would give it.
func costsAdvice(classes []string, shares []float64, missed []string) string {
	k := floats.MinIdx(shares[:len(classes)])
	if len(missed) > 0 {
		k = slices.Index(classes, missed[0])
	}
	cost := 10.0 // for a class that these rows lack
	if shares[k] > 0 {
		cost = max(2, floats.Max(shares)/shares[k])
	}
	example := escape.Command([]string{"-costs", fmt.Sprintf("%s=%.0f", classes[k], cost)})
	return "say what a miss costs with -costs balanced or, for example, " + escape.Line(example) +
		", which moves the decision and not the probabilities"
}

// missedClasses holds those that a model never predicts, and those that it hardly ever does.
type missedClasses struct{ never, seldom []string }

// missedClasses goes by the test rows where several have the class, and otherwise by the training rows.
func (r *fitReport) missedClasses() (missed missedClasses, err error) {
	const (
		several = 5
		seldom  = 10 // times less often than it occurs
	)
	var onTraining [][]int // it takes another pass, so it waits to be needed
	for k, class := range r.Model.Encoder().Classes {
		actual, predicted := classCounts(r.summary.Confusion, k)
		if predicted == 0 && actual < several {
			if onTraining == nil {
				onTraining, _, err = eval.Confusion(r.Model, r.train)
				if err != nil {
					return missed, err
				}
			}
			actual, predicted = classCounts(onTraining, k)
		}
		switch {
		case predicted == 0 && actual > 0:
			missed.never = append(missed.never, class)
		case seldom*predicted < actual:
			missed.seldom = append(missed.seldom, class)
		}
	}
	return missed, nil
}

// classCounts returns the rows of a confusion matrix that have class k, and those that are given it.
func classCounts(confusion [][]int, k int) (actual, predicted int) {
	for other, row := range confusion {
		actual += confusion[k][other]
		predicted += row[k]
	}
	return actual, predicted
}

// String is empty if no class is missed.
func (m missedClasses) String() string {
	all := slices.Concat(m.never, m.seldom)
	how := "never"
	switch {
	case len(all) == 0:
		return ""
	case len(m.never) == 0:
		how = "hardly ever"
	case len(m.seldom) > 0:
		how = "never or hardly ever"
	}
	if len(all) == 1 {
		return fmt.Sprintf("the class %s is %s predicted", plural.List(all), how)
	}
	return fmt.Sprintf("%d classes are %s predicted (%s)", len(all), how, plural.List(all))
}
