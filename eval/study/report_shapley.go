package study

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plot"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// The most inputs in a summary plot, and the most classes that get one.
const mostSwarms, mostExplainedClasses = 10, 3

// The most dots for an input, in one summary plot and in all together. They make up much of the page's size.
const mostSwarmDots, mostSwarmDotsInAll = 200, 360

// An attribution holds the Shapley values of one target or class.
type attribution struct {
	output  int         // among the model's predictions
	effects [][]float64 // for each input and row
	leading []int       // the inputs, by their mean absolute effect
}

func (r *report) shapleySection() page.Section {
	s := page.Section{ID: "shapley", Title: "Shapley values"}
	outputs := r.explainedOutputs()
	set, err := newEvalSet(r.Model, r.plan.Train, min(r.affordableRows(), mostSwarmDots, mostSwarmDotsInAll/len(outputs)))
	if err != nil {
		r.err = errors.Join(r.err, err)
		return s
	}
	x := mat.NewDense(len(set.rows), len(r.enc.Inputs), slices.Concat(set.rows...))
	e, err := r.Model.Explain(x)
	if err != nil { // the rest of the page is still of use
		s.Paragraphs = []string{fmt.Sprintf("A sample of the training rows could not be explained: %v.", err)}
		return s
	}
	s.Notes = r.shapleyNotes(e)
	var contours []page.Figure
	for _, output := range outputs {
		a := r.attributionOf(e, output, set.weights)
		s.Figures = append(s.Figures, r.summaryFigure(a, x))
		contours = append(contours, r.contourFigures(a)...)
	}
	s.Figures = append(s.Figures, contours...)
	return s
}

// affordableRows returns how many rows can be explained in a few seconds, going by the model's size and not by a clock.
func (r *report) affordableRows() int {
	const least, budget, mostExact, weightsPerRule = 25, 70_000_000, 8, 8
	inputs := len(r.enc.Inputs)
	coalitions := 2 * inputs
	if inputs <= mostExact {
		coalitions = 1 << inputs
	}
	work := 1 + r.Model.Network().NumParams()/weightsPerRule
	if set := r.enc.Derived.Rules; set != nil {
		work += len(set.Rules)
	}
	return max(budget/coalitions/work, least)
}

// explainedOutputs returns the first targets, the rarer of two classes, or the commonest of more.
func (r *report) explainedOutputs() []int {
	switch len(r.enc.Classes) {
	case 0:
		return numeric.Spaced(r.shownTargets(), mostTargets)
	case 2:
		return []int{r.Model.Training().Positive}
	}
	counts := make([]float64, len(r.enc.Classes))
	for i := range r.plan.Train.Len() {
		if class := r.plan.Train.Target(i, 0); class < float64(len(counts)) {
			counts[int(class)]++
		}
	}
	classes := byFallingValue(counts)
	return slices.Sorted(slices.Values(classes[:min(len(classes), mostExplainedClasses)]))
}

// byFallingValue returns the indices of some values, that of the greatest first.
func byFallingValue(values []float64) []int {
	indices := numeric.Spaced(len(values), len(values))
	slices.SortStableFunc(indices, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	return indices
}

func (r *report) attributionOf(e *trainers.Explanation, output int, weights []float64) attribution {
	a := attribution{output: output}
	isBinary := len(r.enc.Classes) == 2
	matrix := e.Effects[0]
	if !isBinary {
		matrix = e.Effects[output]
	}
	var sizes []float64
	for j := range e.Inputs {
		effects := mat.Col(nil, j, matrix)
		if isBinary && output == 0 { // the explanation is of the second class
			floats.Scale(-1, effects)
		}
		a.effects = append(a.effects, effects)
		sizes = append(sizes, floats.Norm(floats.MulTo(make([]float64, len(effects)), effects, weights), 1))
	}
	a.leading = byFallingValue(sizes)
	return a
}

func (r *report) shapleyNotes(e *trainers.Explanation) []string {
	method := "They are exact, from all subsets of the inputs."
	if !e.Exact {
		method = "They are estimated from random orders of the inputs and their reverses, with a fixed seed."
	}
	notes := []string{"An input's effect on a row is its Shapley value: its share of the difference between that row's prediction " +
		"and the mean prediction. An input that is left out takes its values from a small background that stands for the training rows " +
		"(interventional Shapley values). " + method + " They show what the model does, which need not be cause and effect."}
	if len(r.enc.Classes) == 2 && r.Model.Training().Positive == 0 {
		notes = append(notes, fmt.Sprintf("The figures are for the rarer class, “%s”. "+
			"The explanations of single predictions are for “%s”, "+
			"and so have the opposite sign.", r.enc.Classes[0], r.enc.Classes[1]))
	}
	if len(r.enc.Classes) > mostExplainedClasses {
		notes = append(notes, fmt.Sprintf("The figures are for the %d commonest of %d classes.", mostExplainedClasses, len(r.enc.Classes)))
	}
	if r.enc.Lags() > 1 {
		notes = append(notes, "Lags move together, so their effects can be large and of opposite signs. Their sum says more than any one.")
	}
	return notes
}

// outputName names a target, or the score of a class.
func (r *report) outputName(output int) string {
	switch {
	case r.enc.Task == datasets.Regress:
		return "predicted " + r.enc.Targets[output].Name
	case r.Model.Probabilistic():
		return "probability of " + r.enc.Classes[output]
	}
	return "score of " + r.enc.Classes[output]
}

// forOutput adds the number of a target or class to the name of a figure, if several have one.
func (r *report) forOutput(name string, output int) string {
	if len(r.enc.Classes) > 2 {
		return fmt.Sprintf("%s-class-%d", name, output+1)
	}
	return r.forTarget(name, output)
}

// summaryFigure takes the rows that were explained.
func (r *report) summaryFigure(a attribution, x *mat.Dense) page.Figure {
	b := plot.Beeswarm{Label: "effect on " + r.outputName(a.output), ShadeLabel: "value of the input", GreyLabel: "a category, or missing"}
	if r.enc.Task == datasets.Classify && r.Model.Probabilistic() {
		b.Label = "effect on log-odds of " + r.enc.Classes[a.output]
	}
	var names []string
	for _, j := range a.leading[:min(len(a.leading), mostSwarms)] {
		input := r.enc.Inputs[j]
		names = append(names, input.Name)
		b.Swarms = append(b.Swarms, plot.Swarm{Values: a.effects[j], Shades: shadesOf(input, mat.Col(nil, j, x))})
	}
	b.Names = plot.Rows("", names, nameWidth)
	rows, _ := x.Dims()
	caption := "A dot for each of " + r.trainingSample(rows) + ". The inputs are in order of their mean absolute effect."
	if len(names) < len(a.leading) {
		caption += fmt.Sprintf(" These are the first %d of %d.", len(names), len(a.leading))
	}
	return r.figure(r.forOutput("shapley", a.output), "Shapley values", caption, b.Draw(compactWidth))
}

// trainingSample names so many of the training rows.
func (r *report) trainingSample(rows int) string {
	if rows == r.plan.Train.Len() {
		return "the training rows"
	}
	return fmt.Sprintf("%d evenly spaced training rows", rows)
}

// shadesOf places the middle 90% of an input's values from 0 to 1. A category or a missing value gets NaN.
func shadesOf(input datasets.Feature, values []float64) []float64 {
	sorted := numeric.SortedPresent(values)
	if len(input.Categories) > 0 || len(sorted) == 0 {
		return slices.Repeat([]float64{math.NaN()}, len(values))
	}
	ends := []float64{stat.Quantile(0.05, stat.Empirical, sorted, nil), stat.Quantile(0.95, stat.Empirical, sorted, nil)}
	if ends[0] == ends[1] {
		ends = sorted
	}
	scale := plot.NewScale(ends, false)
	shades := make([]float64, len(values))
	for i, v := range values {
		shades[i] = min(max(scale.At(v), 0), 1)
	}
	return shades
}
