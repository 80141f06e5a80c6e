package study

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/eval/metrics"
)

var metricTitles = map[eval.Metric]string{
	eval.Accuracy: "accuracy", eval.BalancedAccuracy: "balanced accuracy", eval.F1: "F1", eval.AUC: "AUC",
	eval.Precision: "precision", eval.Recall: "recall", eval.MCC: "MCC", eval.LogLoss: "log loss",
	eval.MSE: "MSE", eval.RMSE: "RMSE", eval.MAE: "MAE", eval.R2: "R²", eval.MAPE: "MAPE", eval.Correlation: "correlation",
}

// comparedScores returns the model's scores on the rows that the baselines are scored on.
func (r *report) comparedScores() eval.Scores {
	if r.tested() {
		return r.Test
	}
	return r.Train
}

func (r *report) scoresSection() page.Section {
	type column struct {
		title          string
		scores, spread eval.Scores
	}
	columns := slices.DeleteFunc([]column{
		{"test", r.Test, r.TestSD},
		{"linear model", r.linear, nil},
		{"constant guess", r.Baseline, nil},
		{"last value", r.LastValue, nil},
		{"training", r.Train, nil},
	}, func(c column) bool { return len(c.scores) == 0 })
	if !r.tested() {
		columns = slices.Concat(columns[len(columns)-1:], columns[:len(columns)-1])
	}
	header := []string{"score"}
	for _, c := range columns {
		header = append(header, c.title)
	}
	table := page.Table{Rows: [][]string{header}, Words: []int{0}}
	for _, m := range r.comparedScores().Metrics() {
		row := []string{metricTitles[m]}
		for _, c := range columns {
			cell := spellScore(c.scores, m)
			if c.spread != nil && !math.IsNaN(c.spread[m]) {
				cell += " ± " + spellScore(c.spread, m)
			}
			row = append(row, cell)
		}
		table.Rows = append(table.Rows, row)
	}
	s := page.Section{ID: "scores", Title: "Scores", Notes: []string{r.scoresNote()}, Tables: []page.Table{table}}
	if len(r.enc.Targets) > 1 {
		s.Tables = append(s.Tables, r.scoresByTarget())
	}
	return s
}

func (r *report) scoresByTarget() page.Table {
	t := page.Table{Caption: "Each target, on the " + r.shownRows(), Rows: [][]string{{"target", "RMSE", "MAE", "R²"}}, Words: []int{0}}
	for k, target := range r.enc.Targets {
		actual := each(r.shown, rowPrediction.actual, k)
		predicted := each(r.shown, rowPrediction.predicted, k)
		s := eval.Scores{
			eval.RMSE: metrics.RMSE(actual, predicted), eval.MAE: metrics.MAE(actual, predicted), eval.R2: metrics.R2(actual, predicted),
		}
		t.Rows = append(t.Rows, []string{target.Name, spellScore(s, eval.RMSE), spellScore(s, eval.MAE), spellScore(s, eval.R2)})
	}
	return t
}

func (r *report) scoresNote() string {
	note := fmt.Sprintf("The linear model and the baselines are scored on the %s too.", r.shownRows())
	if r.plan.Folds != 0 {
		note += " Their scores and the test scores are means over the folds that define them, and ± is the standard deviation."
	}
	switch classes := r.enc.Classes; {
	case len(classes) == 2:
		note += fmt.Sprintf(" F1, precision and recall are those of the class %s.", quoted(classes[r.Model.Training().Positive]))
	case len(classes) > 2:
		note += " F1, AUC, precision and recall are means over the classes."
	case len(r.enc.Targets) > 1:
		note += " Each score is a mean over the targets, but RMSE, which is the root of that MSE."
	}
	return note
}

func spellScore(scores eval.Scores, m eval.Metric) string {
	v, ok := scores[m]
	switch {
	case !ok || math.IsNaN(v):
		return "-"
	case m == eval.MAPE:
		return fourDigits(100*v) + "%"
	case m.HigherIsBetter():
		return decimals(v, 3)
	}
	return fourDigits(v)
}

// fourDigits writes a number of up to seven digits without an exponent.
func fourDigits(v float64) string {
	if math.Abs(v) >= 1000 && math.Abs(v) < 1e7 {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 4, 64)
}

// decimals writes a number that is usually between −1 and 1, and 0 without a sign.
func decimals(v float64, places int) string {
	if math.Abs(v) >= 1000 {
		return fourDigits(v)
	}
	text := strconv.FormatFloat(v, 'f', places, 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

// headline returns the summary at the top of the page.
func (r *report) headline() []string {
	first, second, fallback := eval.RMSE, eval.R2, eval.MAE
	if r.enc.Task == datasets.Classify {
		first, second, fallback = eval.Accuracy, eval.AUC, eval.F1
	}
	if math.IsNaN(r.comparedScores()[second]) {
		second = fallback
	}
	linear := "A linear model"
	if r.Selection != nil {
		linear += " of the same chosen inputs"
	}
	both := func(s eval.Scores) string { return spellScore(s, first) + " and " + spellScore(s, second) }
	where := fmt.Sprintf("On the %s %s", grouped(len(r.shown)), r.shownRows())
	if r.plan.Folds != 0 {
		where = fmt.Sprintf("As a mean over %d folds", r.plan.Folds)
	}
	sentences := []string{
		fmt.Sprintf("%s, the %s is %s and the %s %s.", where,
			metricTitles[first], spellScore(r.comparedScores(), first), metricTitles[second], spellScore(r.comparedScores(), second)),
		fmt.Sprintf("%s has %s, and the constant guess %s.", linear, both(r.linear), both(r.Baseline)),
	}
	if len(r.LastValue) > 0 {
		sentences[1] += fmt.Sprintf(" Repeating the last value gives %s.", both(r.LastValue))
	}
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
