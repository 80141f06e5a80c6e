// Package backtest presents a model for forecasts and its backtest, as text and as a page.
package backtest

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/trainers/forecast"
)

// A Report holds what [forecast.Fit] or [forecast.Model.Score] was given and returned.
type Report struct {
	Data     *datasets.Panel
	Model    *forecast.Model
	Backtest *forecast.Backtest
	// IsScore says that the model was tested as it is, on new data.
	IsScore bool

	// Command repeats the run. It and the Warnings are optional, and only the page shows them.
	Command  string
	Warnings []string
}

func (r *Report) check() error {
	if r == nil || r.Model == nil || r.Model.Panel() == nil || r.Backtest == nil {
		return errors.New("a report needs a model and its backtest")
	}
	return r.Data.Validate()
}

// WriteText writes what was done, and the scores of some of the steps.
func (r *Report) WriteText(out io.Writer) error {
	const mostSteps, labelWidth = 12, 9
	if err := r.check(); err != nil {
		return err
	}
	var b strings.Builder
	for _, fact := range r.facts() {
		fmt.Fprintf(&b, "%-*s %s\n", labelWidth, fact[0], escape.Line(fact[1]))
	}
	if r.isTested() {
		b.WriteString("\n")
		w := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
		for _, row := range r.scoreRows(mostSteps) {
			fmt.Fprintln(w, strings.Join(row, "\t"))
		}
		_ = w.Flush() // to memory
	}
	_, err := io.WriteString(out, b.String())
	return err
}

func (r *Report) isTested() bool { return len(r.Backtest.Forecasts) > 0 }

// facts returns lines of a label, which is empty where the one above goes on, and a text.
func (r *Report) facts() [][]string {
	p, design := r.Data, r.Model.Design()
	count := "1 series"
	if len(p.Groups) > 0 {
		count = fmt.Sprintf("%d series by %s", len(p.Series), plural.And(p.Groups))
	}
	facts := [][]string{
		{"Data", fmt.Sprintf("%s: %s, %s, target %s", p.Name, plural.Count(p.Rows, "row"), count, strings.Join(p.Targets, ", "))},
		{"Time", r.timeWords()},
	}
	if len(p.Inputs) > 0 {
		var names []string
		for _, f := range p.Inputs {
			names = append(names, f.Name)
		}
		facts = append(facts, []string{"Inputs", strings.Join(names, ", ") + ": taken as known in advance, in the test too"})
	}
	facts = append(facts, []string{"Model", "up to " + plural.Count(design.Ahead, "step") + " ahead: " + blendWords(design.Share)})
	if net := r.Model.Network(); net != nil {
		t := net.Training()
		facts = append(facts,
			[]string{"", fmt.Sprintf("%v on the last %s, %d parameters, loss %v",
				net.Network(), plural.Count(design.Window, "value"), net.Network().NumParams(), t.Loss)},
			[]string{"Search", fmt.Sprintf("%s, seed %d: %s on %s", t.Algorithm, t.Seed,
				plural.Count(t.Evaluations, "evaluation"), plural.Count(t.Rows, "window"))})
	}
	return append(facts, []string{"Test", r.testWords()})
}

func (r *Report) timeWords() string {
	clock, seasons := r.Data.Clock, r.Model.Design().Seasons
	words := "the order of the rows"
	if len(clock.Parts) > 0 {
		words = plural.And(clock.Columns()) + ", in steps of " + clock.StepWords()
	}
	if len(seasons) == 0 {
		return words + "; no season"
	}
	var lengths []string
	for _, period := range seasons {
		lengths = append(lengths, strconv.Itoa(period))
	}
	return words + "; seasons of " + plural.And(lengths) + " steps, where a series shows them"
}

func blendWords(share float64) string {
	switch share {
	case 0:
		return "the mean of Theta and a damped drift, without a network"
	case 1:
		return "the network alone, which was clearly the best in the test"
	}
	rest := "Theta"
	if share < 0.5 {
		rest += " and a damped drift"
	}
	return fmt.Sprintf("%.2g%% the network, and the rest %s", 100*share, rest)
}

func (r *Report) testWords() string {
	forecasts := plural.Count(len(r.Backtest.Forecasts), "forecast") + " from rolling origins"
	switch {
	case !r.isTested():
		return "none, since no series is long enough"
	case r.IsScore:
		return forecasts
	}
	return forecasts + ", trained without the end of each series; then trained on all rows"
}

// A rival is a way to forecast that the report scores.
type rival struct {
	name string
	*forecast.Accuracy
}

func (r *Report) rivals() []rival {
	b := r.Backtest
	naive := "seasonal naive"
	if len(r.Model.Design().Seasons) == 0 {
		naive = "naive"
	}
	rivals := []rival{{"model", &b.Model}, {naive, &b.Naive}, {"Theta", &b.Theta}}
	if b.Unplanned != nil {
		rivals = append(rivals, rival{"model, inputs unknown", b.Unplanned})
	}
	return rivals
}

// scoreRows returns a header, a row for each of at most so many steps, and one for all.
func (r *Report) scoreRows(most int) [][]string {
	row := func(name string, cell func(rival) string) []string {
		cells := []string{name}
		for _, each := range r.rivals() {
			cells = append(cells, cell(each))
		}
		return cells
	}
	rows := [][]string{row("MASE / sMAPE", func(v rival) string { return v.name })}
	steps := len(r.Backtest.Model.BySteps)
	for _, h := range append(numeric.Spaced(steps-1, most-1), steps-1) {
		rows = append(rows, row(fmt.Sprint("step ", h+1), func(v rival) string { return formatScores(v.BySteps[h]) }))
	}
	return append(rows, row("all steps", func(v rival) string { return formatScores(v.Overall) }))
}

func formatScores(s forecast.Scores) string {
	return formatScore(s.MASE, 3) + " / " + formatScore(s.SMAPE, 2)
}

func formatScore(v float64, decimals int) string {
	const largestPlain = 1e6
	switch {
	case math.IsNaN(v):
		return "-"
	case v > largestPlain:
		return fmt.Sprintf("%.3g", v)
	}
	return strconv.FormatFloat(v, 'f', decimals, 64)
}
