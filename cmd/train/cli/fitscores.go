package cli

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/study"
	"github.com/wolfnet-go/wolfnet/internal/escape"
)

// This file collects and prints the scores of a fit.

// maxTargetTables is the most targets whose scores the text report shows.
const maxTargetTables = 8

// printedMetrics are those that the text report has room for. -json and -report have all.
var printedMetrics = []eval.Metric{
	eval.Accuracy, eval.BalancedAccuracy, eval.F1, eval.AUC, eval.MSE, eval.RMSE, eval.MAE, eval.R2, eval.Cost,
}

// The values of the key cv_scores.
const meanScores, pooledScores = "mean", "pooled"

// A scoreboard holds the scores of all targets together, or of one.
type scoreboard struct {
	Train      eval.Scores `json:"train"`
	Test       eval.Scores `json:"test,omitempty"`
	TestMean   eval.Scores `json:"test_mean,omitempty"`
	TestSD     eval.Scores `json:"test_sd,omitempty"`
	TestPooled eval.Scores `json:"test_pooled,omitempty"`
	Initial    eval.Scores `json:"initial,omitempty"`
	Baseline   eval.Scores `json:"baseline"`
	LastValue  eval.Scores `json:"last_value,omitempty"`
}

func (r *fitReport) addScores() {
	s := &r.summary
	s.scoreboard = r.scoreboardOf(func(t eval.Trial) eval.Trial { return t })
	s.ByTarget = map[string]scoreboard{}
	for k := range r.ByTarget {
		name := r.Model.Encoder().Targets[k].Name
		s.ByTarget[name] = r.scoreboardOf(func(t eval.Trial) eval.Trial { return t.ByTarget[k] })
	}
	switch cv := r.CrossValidation; {
	case cv == nil:
	case cv.WhyPooled != "":
		s.CVScores = pooledScores
	default:
		s.CVScores = meanScores
	}
}

// scoreboardOf collects the same part of each of the findings' trials.
func (r *fitReport) scoreboardOf(part func(eval.Trial) eval.Trial) scoreboard {
	t := part(r.Trial)
	b := scoreboard{Train: t.Train, Test: t.Test, Baseline: t.Baseline, LastValue: t.LastValue}
	if cv := r.CrossValidation; cv != nil {
		b.TestMean = part(cv.Mean).Test
		b.TestSD = part(cv.SD).Test
		b.TestPooled = part(cv.Pooled).Test
	}
	if r.Initial != nil {
		b.Initial = part(*r.Initial).Test
	}
	return b
}

func foldScoreWords(cv *study.CrossValidation) string {
	if cv.WhyPooled != "" {
		return "the scores are of the pooled out-of-fold predictions, since " + cv.WhyPooled
	}
	return "the test scores are means over the folds, ± their standard deviation"
}

func (r *fitReport) printScores(w io.Writer) {
	s := &r.summary
	printByTarget(w, s.Targets, s.scoreboard, s.ByTarget, printedMetrics, s.printScoreboard)
}

// printByTarget gives each of several targets a table of its own, since their errors are in different units.
func printByTarget[Board any](w io.Writer, targets []string, all Board, byTarget map[string]Board, metrics []eval.Metric,
	printBoard func(w io.Writer, title string, b Board, metrics []eval.Metric),
) {
	if len(byTarget) == 0 {
		printBoard(w, "", all, metrics)
		return
	}
	shown := min(len(targets), maxTargetTables)
	for _, name := range targets[:shown] {
		printBoard(w, escape.Line(name), byTarget[name], metrics)
	}
	if rest := len(targets) - shown; rest > 0 {
		fmt.Fprintf(w, "\nand %d more (see -json)\n", rest)
	}
	printBoard(w, "mean of the targets", all, []eval.Metric{eval.R2})
}

func (s *fitSummary) printScoreboard(w io.Writer, title string, b scoreboard, metrics []eval.Metric) {
	test := scoreColumn{title: "test", scores: b.Test}
	var pooled scoreColumn
	if s.CVScores == meanScores {
		test.spread = b.TestSD
		pooled = scoreColumn{title: "test, pooled", scores: b.TestPooled}
	}
	printScoreTable(w, title, metrics, []scoreColumn{
		{title: "train", scores: b.Train},
		test,
		{title: "starting model", scores: b.Initial},
		{title: "constant guess", scores: b.Baseline},
		{title: "same as the last value", scores: b.LastValue},
		pooled,
	})
}

type scoreColumn struct {
	title          string
	scores, spread eval.Scores
}

// printScoreTable prints the columns that have scores, with a row for each of the metrics that the first has.
func printScoreTable(w io.Writer, title string, metrics []eval.Metric, columns []scoreColumn) {
	columns = slices.DeleteFunc(columns, func(c scoreColumn) bool { return len(c.scores) == 0 })
	fmt.Fprint(w, "\n", title)
	for _, c := range columns {
		fmt.Fprint(w, "\t", c.title)
	}
	fmt.Fprintln(w)
	for _, m := range columns[0].scores.Metrics() {
		if !slices.Contains(metrics, m) {
			continue
		}
		fmt.Fprint(w, metricWords(m))
		for _, c := range columns {
			fmt.Fprint(w, "\t", c.cell(m))
		}
		fmt.Fprintln(w)
	}
}

func (c scoreColumn) cell(m eval.Metric) string {
	v, ok := c.scores[m]
	if !ok {
		return "-"
	}
	if sd, ok := c.spread[m]; ok && !math.IsNaN(sd) {
		return formatScore(m, v) + " ± " + formatScore(m, sd)
	}
	return formatScore(m, v)
}

func metricWords(m eval.Metric) string { return strings.ReplaceAll(m.String(), "_", " ") }

// formatScore gives an error four digits, and a score that is at most 1, such as accuracy, four decimals.
func formatScore(m eval.Metric, v float64) string {
	const lowestWithDecimals = -1e3 // R² has no lower bound
	switch {
	case math.IsNaN(v):
		return "-"
	case m.HigherIsBetter() && v > lowestWithDecimals:
		return strings.Replace(fmt.Sprintf("%.4f", v), "-0.0000", "0.0000", 1)
	}
	return fmt.Sprintf("%.4g", v)
}
