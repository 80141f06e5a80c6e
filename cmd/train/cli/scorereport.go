package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// maxShownShifts is the most shifted columns that the text report shows.
const maxShownShifts = 20

// A scoreReport is what train score prints. The keys of -json stay as they are in later releases.
type scoreReport struct {
	Net         trainers.Kind `json:"net"`
	Task        datasets.Task `json:"task"`
	Rows        int           `json:"rows"`
	RowsDropped int           `json:"rows_dropped"`
	Targets     []string      `json:"targets"`

	eval.Comparison
	RecordedTestRows int                        `json:"recorded_test_rows,omitzero"`
	RecordedFolds    int                        `json:"recorded_folds,omitzero"`
	ByTarget         map[string]eval.Comparison `json:"by_target,omitempty"`

	Intervals []eval.IntervalScore `json:"intervals,omitzero"`
	Outside   int                  `json:"rows_outside"`

	Classes   []string `json:"classes,omitempty"`
	Confusion [][]int  `json:"confusion,omitempty"`

	// Shifts has the shifted columns alone, and PSI all. Both are nil if the model has no distributions.
	Shifts []trainers.Shift   `json:"shifts,omitzero"`
	PSI    map[string]float64 `json:"psi,omitzero"`

	Warnings []string `json:"warnings,omitempty"`

	model    *trainers.Model
	data     *datasets.Dataset
	warnings []warning.Warning
}

func newScoreReport(model *trainers.Model, data *datasets.Dataset) (*scoreReport, error) {
	review, err := eval.Monitor(model, data)
	if err != nil {
		return nil, err
	}
	read := data.Summary()
	recorded, _ := model.Scores()
	r := &scoreReport{
		Net:              model.Kind(),
		Task:             data.Task(),
		Rows:             read.RowsRead,
		RowsDropped:      read.RowsRead - review.Rows,
		Targets:          data.Targets(),
		Comparison:       review.Comparison,
		RecordedTestRows: recorded.TestRows,
		RecordedFolds:    recorded.Folds,
		ByTarget:         map[string]eval.Comparison{},
		Intervals:        review.Intervals,
		Outside:          review.Outside,
		model:            model,
		data:             data,
		warnings:         warning.Join(read.Diagnostics, review.Warnings...),
	}
	r.Warnings = wordsOf(r.warnings)
	for k, target := range review.ByTarget {
		r.ByTarget[r.Targets[k]] = target
	}
	if review.Shifts != nil {
		r.addShifts(review.Shifts)
	}
	if r.Task == datasets.Classify {
		r.Confusion, r.Classes, err = eval.Confusion(model, data)
	}
	return r, err
}

func (r *scoreReport) addShifts(shifts []trainers.Shift) {
	r.Shifts, r.PSI = []trainers.Shift{}, map[string]float64{}
	for _, s := range shifts {
		r.PSI[s.Column] = s.PSI
		if s.Shifted {
			r.Shifts = append(r.Shifts, s)
		}
	}
}

func (r *scoreReport) print(out io.Writer, asJSON bool) error {
	if asJSON {
		return newJSONEncoder(out).Encode(r)
	}
	w := newTable(out)
	r.printSources(w)
	// Log loss is among the scores that the warnings go by.
	metrics := append(slices.Clone(printedMetrics), eval.LogLoss)
	printByTarget(w, r.Targets, r.Comparison, r.ByTarget, metrics, printComparison)
	if r.Intervals != nil {
		fmt.Fprintf(w, "\nIntervals  calibrated on %s\n", plural.Count(r.model.CalibrationRows(), "row"))
		printCoverage(w, r.Intervals, "new row")
	}
	printConfusionMatrix(w, "new rows", r.Confusion, r.Classes)
	r.printShifts(w)
	return w.Flush()
}

func (r *scoreReport) printSources(w io.Writer) {
	targets := escape.Line(strings.Join(r.Targets, ", "))
	fmt.Fprintf(w, "Data\t%s: %s, target %s\n", escape.Line(r.data.Name()), plural.Count(r.Rows, "row"), targets)
	if r.RowsDropped > 0 {
		reason := "a target"
		if r.model.Encoder().Series != nil {
			reason = "a target or its earlier values"
		}
		if r.data.Weighted() {
			reason += ", or for a weight of 0"
		}
		fmt.Fprintf(w, "\t%s not scored, for want of %s\n", plural.Count(r.RowsDropped, "row"), reason)
	}
	if r.Outside > 0 {
		fmt.Fprintf(w, "\t%s outside the training region (see predict -outside)\n", plural.Count(r.Outside, "row"))
	}
	fmt.Fprintf(w, "Model\t%v, trained on %s\n", r.model.Network(), plural.Count(r.model.Training().Rows, "row"))
	switch {
	case r.RecordedFolds > 0:
		fmt.Fprintf(w, "\ttested then by %d-fold cross-validation\n", r.RecordedFolds)
	case r.RecordedTest != nil:
		fmt.Fprintf(w, "\ttested then on %s\n", plural.Count(r.RecordedTestRows, "row"))
	case r.RecordedTrain != nil:
		fmt.Fprintln(w, "\tnot tested then")
	}
}

func printComparison(w io.Writer, title string, c eval.Comparison, metrics []eval.Metric) {
	recorded := scoreColumn{title: "test at training", scores: c.RecordedTest}
	if c.RecordedTest == nil {
		recorded = scoreColumn{title: "its own training rows", scores: c.RecordedTrain}
	}
	printScoreTable(w, title, metrics, []scoreColumn{
		{title: "new rows", scores: c.Test},
		recorded,
		{title: "constant guess", scores: c.Baseline},
		{title: "same as the last value", scores: c.LastValue},
	})
}

func (r *scoreReport) printShifts(w io.Writer) {
	if r.Shifts == nil {
		return
	}
	if len(r.Shifts) == 0 {
		fmt.Fprintln(w, "\nNo column has clearly shifted since training.")
		return
	}
	fmt.Fprintln(w, "\nshifted since training\tPSI\thow")
	shown := min(len(r.Shifts), maxShownShifts)
	for _, s := range r.Shifts[:shown] {
		name := escape.Line(s.Column)
		if s.Target {
			name += " (target)"
		}
		fmt.Fprintf(w, "%s\t%.2f\t%s\n", name, s.PSI, escape.Line(s.Change))
	}
	if rest := len(r.Shifts) - shown; rest > 0 {
		fmt.Fprintf(w, "and %d more (see -json)\n", rest)
	}
}

// printConfusionMatrix prints none that is empty or too large.
func printConfusionMatrix(w io.Writer, rowsName string, counts [][]int, classes []string) {
	if len(counts) == 0 || len(counts) > maxConfusion {
		return
	}
	fmt.Fprintf(w, "\n%s, predicted as", rowsName)
	for _, label := range classes {
		fmt.Fprint(w, "\t", escape.Line(label))
	}
	for i, row := range counts {
		fmt.Fprint(w, "\n", escape.Line(classes[i]))
		for _, n := range row {
			fmt.Fprint(w, "\t", n)
		}
	}
	fmt.Fprintln(w)
}
