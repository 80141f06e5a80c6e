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
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

var metricTitles = map[eval.Metric]string{
	eval.Accuracy: "accuracy", eval.BalancedAccuracy: "balanced accuracy", eval.F1: "F1", eval.AUC: "AUC",
	eval.Precision: "precision", eval.Recall: "recall", eval.MCC: "MCC", eval.LogLoss: "log loss", eval.Cost: "mean cost",
	eval.MSE: "MSE", eval.RMSE: "RMSE", eval.MAE: "MAE", eval.R2: "R²", eval.MAPE: "MAPE", eval.Correlation: "correlation",
}

// A scoreboard holds the scores that are shown side by side, for all targets or for one.
type scoreboard struct {
	eval.Trial
	linear, quadratic eval.Scores
	// These are nil unless Test is a mean over folds.
	spread, pooled eval.Scores
}

// allTargets is the number of the scoreboard that is over all targets.
const allTargets = -1

func (r *report) scoreboard(k int) scoreboard {
	pick := func(t eval.Trial) eval.Trial {
		if k == allTargets {
			return t
		}
		return t.ByTarget[k]
	}
	b := scoreboard{Trial: pick(r.Trial), linear: pick(r.linear).Test}
	if r.quadratic.Test != nil {
		b.quadratic = pick(r.quadratic).Test
	}
	if cv := r.CrossValidation; cv != nil && cv.WhyPooled == "" {
		b.spread, b.pooled = pick(cv.SD).Test, pick(cv.Pooled).Test
	}
	return b
}

// compared returns the model's scores on the rows that the baselines are scored on.
func (b scoreboard) compared() eval.Scores {
	if b.Test != nil {
		return b.Test
	}
	return b.Train
}

func (r *report) scoresSection() page.Section {
	s := page.Section{ID: "scores", Title: "Scores", Notes: []string{r.scoresNote()}}
	all := r.scoreboard(allTargets)
	if len(r.ByTarget) == 0 {
		s.Tables = []page.Table{all.table("", all.compared().Metrics())}
		return s
	}
	for k, target := range r.enc.Targets {
		b := r.scoreboard(k)
		s.Tables = append(s.Tables, b.table("The target "+quoted(target.Name), b.compared().Metrics()))
	}
	s.Tables = append(s.Tables, all.table("The mean over the targets", []eval.Metric{eval.R2, eval.Correlation}))
	return s
}

func (b scoreboard) table(caption string, metrics []eval.Metric) page.Table {
	type column struct {
		title          string
		scores, spread eval.Scores
	}
	columns := slices.DeleteFunc([]column{
		{"test", b.Test, b.spread},
		{"linear model", b.linear, nil},
		{"quadratic", b.quadratic, nil},
		{"constant guess", b.Baseline, nil},
		{"last value", b.LastValue, nil},
		{"test, pooled", b.pooled, nil},
		{"training", b.Train, nil},
	}, func(c column) bool { return len(c.scores) == 0 })
	if b.Test == nil {
		columns = slices.Concat(columns[len(columns)-1:], columns[:len(columns)-1])
	}
	header := []string{"score"}
	for _, c := range columns {
		header = append(header, c.title)
	}
	table := page.Table{Caption: caption, Rows: [][]string{header}, Words: []int{0}}
	for _, m := range metrics {
		row := []string{metricTitles[m]}
		for _, c := range columns {
			cell := spellScore(c.scores, m)
			if sd, ok := c.spread[m]; ok && !math.IsNaN(sd) {
				cell += " ± " + spellScore(c.spread, m)
			}
			row = append(row, cell)
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func (r *report) scoresNote() string {
	note := fmt.Sprintf("The linear model and the baselines are scored on the %s too.", r.shownRows())
	switch cv := r.CrossValidation; {
	case cv == nil:
	case cv.WhyPooled != "":
		note += fmt.Sprintf(" Their scores and the test scores are those of all folds' predictions pooled, since %s.", cv.WhyPooled)
	default:
		note += " Their scores and the test scores are means over the folds that define them, and ± is the standard deviation." +
			" The pooled scores are those of all folds' predictions together."
	}
	if r.CrossValidation != nil && r.plan.Train.Sampling().ByTime && r.enc.Task == datasets.Regress {
		note += " A pooled R² is relative to the mean of all periods, so a trend alone raises it."
	}
	switch classes := r.enc.Classes; {
	case len(classes) == 2:
		note += fmt.Sprintf(" F1, precision and recall are those of the class %s.", quoted(classes[r.Model.Training().Positive]))
	case len(classes) > 2:
		note += " F1, AUC, precision and recall are means over the classes."
	}
	if r.plan.Train.Weighted() {
		note += " Each row counts by its weight."
	}
	return note + r.costsNote()
}

// costsNote is empty for a model without costs.
func (r *report) costsNote() string {
	costs := r.Model.Costs()
	if costs == nil {
		return ""
	}
	var entries []string
	for k, class := range r.enc.Classes {
		entries = append(entries, fourDigits(costs[k])+" for "+quoted(class))
	}
	return " A missed row costs " + plural.And(entries) + ". The model and the linear model predict the class with the largest" +
		" cost × score, and the constant guess is the class of least expected cost."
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
