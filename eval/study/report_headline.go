package study

import (
	"fmt"
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
)

// headline returns the summary at the top of the page.
func (r *report) headline() []string {
	sentences := r.headlineScores()
	if !r.tested() {
		sentences = append(sentences, "No rows were held out, so these scores may be too good.")
	}
	if r.mayHaveSeenTestRows() {
		sentences = append(sentences, seenBefore)
	}
	if leading := r.leadingInputs(3); len(leading) > 0 {
		sentences = append(sentences, "The model relies most on "+listNames(leading)+".")
	}
	return sentences
}

// headlineScores gives each of several targets its own sentences, since their errors are in different units.
func (r *report) headlineScores() []string {
	if len(r.ByTarget) == 0 {
		return r.compare(r.scoreboard(allTargets), "")
	}
	var sentences []string
	for k := range r.shownTargets() {
		sentences = append(sentences, r.compare(r.scoreboard(k), " of "+quoted(r.enc.Targets[k].Name))...)
	}
	if rest := len(r.ByTarget) - r.shownTargets(); rest > 0 {
		sentences = append(sentences, fmt.Sprintf("The tables of scores have %s.", counted(rest, "more target")))
	}
	return sentences
}

// compare gives two scores of the model, and those of its rivals.
func (r *report) compare(b scoreboard, ofTarget string) []string {
	first, second, fallback := eval.RMSE, eval.R2, eval.MAE
	if r.enc.Task == datasets.Classify {
		first, second, fallback = eval.Accuracy, eval.AUC, eval.F1
	}
	own := b.compared()
	if _, hasCosts := own[eval.Cost]; hasCosts {
		first = eval.Cost
	}
	if math.IsNaN(own[second]) {
		second = fallback
	}
	linear := "A linear model"
	if r.Selection != nil {
		linear += " of the same chosen inputs"
	}
	both := func(s eval.Scores) string { return spellScore(s, first) + " and " + spellScore(s, second) }
	rivals := fmt.Sprintf("%s has %s, and the constant guess %s.", linear, both(b.linear), both(b.Baseline))
	if len(b.quadratic) > 0 {
		rivals += fmt.Sprintf(" A plain quadratic has %s.", both(b.quadratic))
	}
	if len(b.LastValue) > 0 {
		rivals += fmt.Sprintf(" Repeating the last value gives %s.", both(b.LastValue))
	}
	model := fmt.Sprintf("%s, the %s%s is %s and the %s %s.", r.whereScored(),
		metricTitles[first], ofTarget, spellScore(own, first), metricTitles[second], spellScore(own, second))
	return []string{model, rivals}
}

func (r *report) whereScored() string {
	switch {
	case r.CrossValidation == nil:
		return fmt.Sprintf("On the %s %s", grouped(len(r.shown)), r.shownRows())
	case r.CrossValidation.WhyPooled != "":
		return fmt.Sprintf("On the %s pooled out-of-fold predictions", grouped(len(r.shown)))
	}
	return fmt.Sprintf("As a mean over %d folds", r.plan.Folds)
}
