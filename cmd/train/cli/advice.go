package cli

import (
	"fmt"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// This file finds the signs of a poor result, which a user could miss among the scores.

// advice returns a warning for each such sign in a summarised report.
func (r *fitReport) advice(c trainers.Config) ([]warning.Warning, error) {
	training := r.Model.Training()
	if training.Stop == metaheur.Interrupted {
		return nil, nil
	}
	missed, err := r.neverPredicted()
	if err != nil {
		return nil, err
	}
	signs := []string{r.summary.noGainWarning(c), missedClassesWarning(missed)}
	if r.summary.BoostedRules == 0 { // a budget of the user's would cost the model its rules
		signs = append(signs, budgetWarning(c, training))
	}
	var warnings []warning.Warning
	for _, sign := range signs {
		if sign != "" {
			warnings = append(warnings, warning.New(warning.PoorFit, "%s", sign))
		}
	}
	return warnings, nil
}

// decidingMetric returns the one that is nearest to what was asked for.
func (s *fitSummary) decidingMetric(c trainers.Config) eval.Metric {
	weighted := c.BalanceClasses || len(c.ClassWeights) > 0
	switch {
	case s.Task == datasets.Regress && s.Loss == trainers.MAE:
		return eval.MAE
	case s.Task == datasets.Regress:
		return eval.RMSE
	case s.Loss == trainers.AUC:
		return eval.AUC
	case weighted || s.Loss == trainers.BalancedErrorRate || s.Loss == trainers.F1:
		return eval.BalancedAccuracy
	}
	return eval.Accuracy
}

// noGainWarning compares the test score with the baselines'. Each of several targets is judged alone, or the largest unit would decide.
func (s *fitSummary) noGainWarning(c trainers.Config) string {
	if len(s.ByTarget) == 0 {
		return s.noGainOn(s.scoreboard, c)
	}
	var losers []string
	for _, name := range s.Targets {
		if s.noGainOn(s.ByTarget[name], c) != "" {
			losers = append(losers, name)
		}
	}
	if len(losers) == 0 {
		return ""
	}
	text := fmt.Sprintf("for the target %s, %s", plural.List(losers[:1]), s.noGainOn(s.ByTarget[losers[0]], c))
	if len(losers) > 1 {
		text += "; there is no gain for " + plural.List(losers[1:]) + " either"
	}
	return text
}

func (s *fitSummary) noGainOn(b scoreboard, c trainers.Config) string {
	metric := s.decidingMetric(c)
	score, tested := b.Test[metric]
	losesTo := func(guess eval.Scores) bool {
		rival, guessed := guess[metric]
		gain := rival - score
		if metric.HigherIsBetter() {
			gain = -gain
		}
		return tested && guessed && gain <= 0
	}
	kind := "test"
	if s.CVScores == pooledScores {
		kind = "pooled test"
	}
	start := fmt.Sprintf("the %s %s of %s is no better than", kind, metricWords(metric), formatScore(metric, score))
	switch {
	case losesTo(b.Baseline):
		return fmt.Sprintf("%s the constant guess's %s; %s", start, formatScore(metric, b.Baseline[metric]), causesOfNoGain(c, s.Stop))
	case losesTo(b.LastValue):
		return fmt.Sprintf("%s the last value's %s; try more -lags, or -hidden 0", start, formatScore(metric, b.LastValue[metric]))
	}
	return ""
}

// causesOfNoGain names the user's own limit first, if that is what ended the search.
func causesOfNoGain(c trainers.Config, stop metaheur.Stop) string {
	const weakInputs = "the inputs may say little about the target"
	switch {
	case stop == metaheur.BudgetSpent && c.Search.Evaluations > 0:
		return "-evals may be too small, or " + weakInputs
	case stop == metaheur.TimeUp:
		return "-time may be too short, or " + weakInputs
	}
	return weakInputs
}

// neverPredicted returns the classes that the model gives to no test row although several have them, or to no row at all.
func (r *fitReport) neverPredicted() ([]string, error) {
	const several = 5
	classes := r.Model.Encoder().Classes
	var missed []string
	var onTraining [][]int // it takes another pass, so it waits to be needed
	for k, class := range classes {
		actual, predicted := classCounts(r.summary.Confusion, k)
		if predicted == 0 && actual < several {
			if onTraining == nil {
				var err error
				onTraining, _, err = eval.Confusion(r.Model, r.train)
				if err != nil {
					return nil, err
				}
			}
			actual, predicted = classCounts(onTraining, k)
		}
		if predicted == 0 && actual > 0 {
			missed = append(missed, class)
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

func missedClassesWarning(missed []string) string {
	const remedy = "; -class-weights balanced gives rare classes more weight"
	switch len(missed) {
	case 0:
		return ""
	case 1:
		return "the class " + plural.List(missed) + " is never predicted" + remedy
	}
	return fmt.Sprintf("%d classes are never predicted (%s)%s", len(missed), plural.List(missed), remedy)
}

// budgetWarning names the flags that give the same kind of search more time, if the default budget cut it short.
func budgetWarning(c trainers.Config, t trainers.Training) string {
	isDefault := c.Search.Evaluations == 0 && !c.Paper
	falling := fallsFast(t.History, t.Evaluations)
	if len(t.Candidates) > 0 {
		falling = lastRoundGained(t)
	}
	if !isDefault || t.Stop != metaheur.BudgetSpent || !falling {
		return ""
	}
	flags := fmt.Sprintf("-search %v -evals %d", t.Scope, 4*t.Evaluations)
	if t.Ensemble > 1 {
		flags = fmt.Sprintf("-ensemble %d %s", t.Ensemble, flags)
	}
	return "the default budget ran out while the loss was still falling fast; try " + flags
}

// A loss below negligible is that of a nearly exact fit, however fast it falls.
const negligible = 1e-3

// lastRoundGained reports whether the last round of model selection lowered the out-of-fold loss by a tenth.
// The objective cannot tell, since it falls whenever the inputs are rescaled.
func lastRoundGained(t trainers.Training) bool {
	lostEarly := func(c trainers.Candidate) bool { return c.Units == 0 || c.Folds < t.Ensemble || c.Rules > 0 }
	rounds := slices.DeleteFunc(slices.Clone(t.Candidates), lostEarly)
	if len(rounds) < 2 {
		return false
	}
	before, last := rounds[len(rounds)-2], rounds[len(rounds)-1]
	return last.Chosen && last.Loss > negligible && last.Loss < 0.9*before.Loss
}

// fallsFast reports whether the last tenth of a search gained 5%, unless the loss was next to nothing by then.
func fallsFast(history []metaheur.Improvement, evaluations int) bool {
	const leastGain = 0.05
	if len(history) == 0 {
		return false
	}
	before := history[0].Value
	for _, point := range history {
		if point.Evaluations <= evaluations-evaluations/10 {
			before = point.Value
		}
	}
	last := history[len(history)-1].Value
	return last > negligible && last < (1-leastGain)*before
}
