package optima

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/trainers/optimize"
)

// This file holds the rounded tables that the text and the page share. The first row of each is its header.

// edgeShare is how near to the end of its range, as a share of that, an input counts as being there.
const edgeShare = 1e-3

// mostListed is the most choices, or classes, that a table names.
const mostListed = 8

// goalName returns the expression of goal g, or the label of the output that it is.
func (r *Report) goalName(g int) string {
	if k := r.outputOf(g); k >= 0 {
		return r.outputLabel(k)
	}
	return strings.TrimSpace(r.Query.Goals[g].Expression)
}

func (r *Report) goalWords(g int) string {
	if r.Query.Goals[g].Maximize {
		return "maximise " + r.goalName(g)
	}
	return "minimise " + r.goalName(g)
}

// intervalWords returns, for example, "90% interval".
func (r *Report) intervalWords() string {
	return fmt.Sprintf("%v%% interval", numeric.Significant(100*r.Result.Interval, 6))
}

// scoreWord is what the output for a class is.
func (r *Report) scoreWord() string {
	if r.Model.Probabilistic() {
		return "probability"
	}
	return "score"
}

// outputLabel names output k for a reader.
func (r *Report) outputLabel(k int) string {
	if r.classifies() {
		return r.scoreWord() + " of " + r.encoder().Classes[k]
	}
	return r.encoder().Targets[k].Name
}

// inputText rounds a number that was searched in a range. A whole number, or any other value, stays as it is.
func (r *Report) inputText(p optimize.Point, j int) string {
	in := r.Result.Inputs[j]
	if len(in.Choices) > 0 || isFixed(in) || in.Whole {
		return p.Inputs[j]
	}
	const negligible = 1e-6 // as a share of the range: what a search leaves of a value that should be 0
	span := in.High - in.Low
	if in.Low <= 0 && in.High >= 0 && math.Abs(p.X[j]) < negligible*span {
		return "0"
	}
	return rounded(p.X[j], span)
}

// outputSpan is the difference that the digits of output k should show.
func (r *Report) outputSpan(k int) float64 {
	span := spanOf(r.values(output(k)))
	if r.classifies() {
		return 1
	}
	if r.hasIntervals() {
		return max(span, r.suggested().Upper[k]-r.suggested().Lower[k])
	}
	return max(span, r.encoder().Targets[k].Scale)
}

func (r *Report) outputText(p optimize.Point, k int) string {
	return rounded(p.Outputs[k], r.outputSpan(k))
}

func (r *Report) intervalText(p optimize.Point, k int) string {
	return rounded(p.Lower[k], r.outputSpan(k)) + " to " + rounded(p.Upper[k], r.outputSpan(k))
}

func (r *Report) goalText(p optimize.Point, g int) string {
	if k := r.outputOf(g); k >= 0 {
		return r.outputText(p, k)
	}
	if j := r.inputOf(g); j >= 0 {
		return r.inputText(p, j)
	}
	return rounded(p.Goals[g], spanOf(r.values(goal(g))))
}

// inputRows gives each input of the suggested point, and where it was sought.
func (r *Report) inputRows() [][]string {
	p := r.suggested()
	rows := [][]string{{"input", "value", "searched"}}
	for j, in := range r.Result.Inputs {
		rows = append(rows, []string{in.Name, r.inputText(p, j), searchedWords(in) + edgeWords(in, p.X[j])})
	}
	return rows
}

func searchedWords(in optimize.Input) string {
	switch {
	case isFixed(in):
		return "fixed"
	case len(in.Choices) > mostListed:
		return fmt.Sprint(len(in.Choices), " choices")
	case len(in.Choices) > 0:
		return strings.Join(in.Choices, ", ")
	}
	words := boundText(in.Low, in) + " to " + boundText(in.High, in)
	if in.Whole {
		words += " in whole numbers"
	}
	return words
}

// boundText leaves out the zeros that rounding would add to an end such as 0.5.
func boundText(v float64, in optimize.Input) string {
	exact, short := strconv.FormatFloat(v, 'f', -1, 64), rounded(v, in.High-in.Low)
	if len(exact) < len(short) {
		return exact
	}
	return short
}

func edgeWords(in optimize.Input, v float64) string {
	// An end is near only if it is so in proportion too, since a range may span many powers of ten.
	isAt := func(end float64) bool {
		gap := math.Abs(v - end)
		return gap <= edgeShare*(in.High-in.Low) && (in.Low <= 0 || gap <= edgeShare*end)
	}
	switch {
	case len(in.Choices) > 0 || isFixed(in):
		return ""
	case isAt(in.Low):
		return " (at the lower end)"
	case isAt(in.High):
		return " (at the upper end)"
	}
	return ""
}

// predictionRows gives what the model says of the suggested point, and the goals that are computed from that.
func (r *Report) predictionRows() [][]string {
	p := r.suggested()
	rows := [][]string{{"predicted", "value", ""}}
	if r.classifies() {
		rows = append(rows, []string{r.encoder().Targets[0].Name, p.Class, ""})
	}
	for _, k := range r.listedOutputs() {
		row := []string{r.outputLabel(k), r.outputText(p, k), ""}
		if r.hasIntervals() {
			rows[0][2], row[2] = r.intervalWords(), r.intervalText(p, k)
		}
		rows = append(rows, row)
	}
	for _, g := range r.computedGoals() {
		rows = append(rows, []string{r.goalName(g), r.goalText(p, g), ""})
	}
	return rows
}

// listedOutputs returns every target. Of many classes it returns those of the query, and the likeliest at the suggested point.
func (r *Report) listedOutputs() (listed []int) {
	scores := slices.Sorted(slices.Values(r.suggested().Outputs))
	least := scores[max(len(scores)-mostListed, 0)]
	for k, v := range r.suggested().Outputs {
		if !r.classifies() || len(scores) <= mostListed || v > least || r.mentions(k) {
			listed = append(listed, k)
		}
	}
	return listed
}

// mentions reports whether the name of output k occurs in a goal or a limit. It only chooses what to show, so it need not parse them.
func (r *Report) mentions(k int) bool {
	name := r.outputNames()[k]
	inGoal := func(g optimize.Goal) bool { return strings.Contains(g.Expression, name) }
	inLimit := func(limit string) bool { return strings.Contains(limit, name) }
	return slices.ContainsFunc(r.Query.Goals, inGoal) || slices.ContainsFunc(r.Query.Where, inLimit)
}

// outcomeColumns returns the goals of a front, and its other predictions.
func (r *Report) outcomeColumns() (columns []column) {
	var shown []int
	for g := range r.Query.Goals {
		columns = append(columns, r.wordColumn(r.goalName(g), func(p optimize.Point) string { return r.goalText(p, g) }))
		columns = append(columns, r.intervalColumn(r.outputOf(g))...)
		shown = append(shown, r.outputOf(g))
	}
	if r.classifies() {
		columns = append(columns, r.classColumn())
	}
	for k := range r.Model.Outputs() {
		if !r.classifies() && !slices.Contains(shown, k) {
			columns = append(columns, r.wordColumn(r.outputLabel(k), func(p optimize.Point) string { return r.outputText(p, k) }))
			columns = append(columns, r.intervalColumn(k)...)
		}
	}
	return columns
}

// settingColumns returns the inputs of a front that were searched, unless they are among its goals.
func (r *Report) settingColumns() (columns []column) {
	for _, j := range r.freeInputs() {
		if !r.isGoal(j) {
			columns = append(columns, r.wordColumn(r.Result.Inputs[j].Name, func(p optimize.Point) string { return r.inputText(p, j) }))
		}
	}
	if r.Query.Anywhere {
		columns = append(columns, r.wordColumn("region", regionWord))
	}
	return columns
}

func regionWord(p optimize.Point) string {
	if p.Outside != "" {
		return "outside"
	}
	return ""
}

// numberColumn counts the points from 1, as the rows of the CSV, and stars the compromise.
func (r *Report) numberColumn() column {
	c := column{name: "point"}
	for i := range r.Result.Points {
		c.cells = append(c.cells, strconv.Itoa(i+1))
	}
	c.cells[r.Result.Compromise] += " *"
	return c
}

// intervalColumn returns the one of output k, or none.
func (r *Report) intervalColumn(k int) []column {
	if k < 0 || !r.hasIntervals() {
		return nil
	}
	return []column{r.wordColumn(r.intervalWords(), func(p optimize.Point) string { return r.intervalText(p, k) })}
}
