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
	signs, err := r.scoreWarnings(c)
	if err != nil {
		return nil, err
	}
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

// scoreWarnings may return empty ones.
func (r *fitReport) scoreWarnings(c trainers.Config) ([]string, error) {
	if r.summary.Task == datasets.Classify {
		return r.classifierWarnings(c)
	}
	return []string{r.summary.noGainWarning(c)}, nil
}

// noGainWarning compares a regression's test score with the baselines'.
// Each of several targets is judged alone, or the largest unit would decide.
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
	metric := eval.RMSE
	if s.Loss == trainers.MAE {
		metric = eval.MAE
	}
	if lost := s.losesToConstant(b, metric); lost != "" {
		return lost + "; " + causesOfNoGain(c, s.Stop, weakInputs)
	}
	return s.lastValueWarning(b, metric)
}

// losesToConstant words a test score that is no better than the constant guess's. It is empty for any other.
func (s *fitSummary) losesToConstant(b scoreboard, metric eval.Metric) string {
	if !losesTo(b.Test, b.Baseline, metric) {
		return ""
	}
	return fmt.Sprintf("%s is no better than the constant guess's %s", s.testScoreWords(b, metric), formatScore(metric, b.Baseline[metric]))
}

func (s *fitSummary) lastValueWarning(b scoreboard, metric eval.Metric) string {
	if !losesTo(b.Test, b.LastValue, metric) {
		return ""
	}
	return fmt.Sprintf("%s is no better than the last value's %s; try more -lags, or -hidden 0",
		s.testScoreWords(b, metric), formatScore(metric, b.LastValue[metric]))
}

// losesTo is false unless both have the metric.
func losesTo(own, rival eval.Scores, metric eval.Metric) bool {
	score, tested := own[metric]
	other, guessed := rival[metric]
	gain := other - score
	if metric.HigherIsBetter() {
		gain = -gain
	}
	return tested && guessed && gain <= 0
}

func (s *fitSummary) testScoreWords(b scoreboard, metric eval.Metric) string {
	kind := "test"
	if s.CVScores == pooledScores {
		kind = "pooled test"
	}
	return fmt.Sprintf("the %s %s of %s", kind, metricWords(metric), formatScore(metric, b.Test[metric]))
}

const weakInputs = "the inputs may say little about the target"

// causesOfNoGain names the user's own limit before the other cause, if that is what ended the search.
func causesOfNoGain(c trainers.Config, stop metaheur.Stop, other string) string {
	switch {
	case stop == metaheur.BudgetSpent && c.Search.Evaluations > 0:
		return "-evals may be too small, or " + other
	case stop == metaheur.TimeUp:
		return "-time may be too short, or " + other
	}
	return other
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
