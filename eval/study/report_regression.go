package study

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/plot"
)

// Limits that keep the page small and its figures legible.
const mostTargets, mostDots = 4, 800

// shownTargets returns the number of targets that get figures.
func (r *report) shownTargets() int { return min(len(r.enc.Targets), mostTargets) }

// forTarget adds a target's number to the name of a figure, if there are several.
func (r *report) forTarget(name string, k int) string {
	if len(r.enc.Targets) == 1 {
		return name
	}
	return fmt.Sprintf("%s-target-%d", name, k+1)
}

func (r *report) regressionFigures() (figures []page.Figure, notes []string) {
	for k := range r.shownTargets() {
		if r.plan.Train.Sampling().ByTime {
			figures = append(figures, r.overTime(k)...)
		}
		figures = append(figures, r.predictedAgainstActual(k), r.residuals(k), r.residualHistogram(k))
	}
	if len(r.enc.Targets) > mostTargets {
		notes = append(notes, fmt.Sprintf("The figures are for the first %d of %d targets.", mostTargets, len(r.enc.Targets)))
	}
	return figures, notes
}

func (a rowPrediction) residual(k int) float64 { return a.actual(k) - a.predicted(k) }

// dotted returns the rows that get a dot, and says which they are.
func (r *report) dotted() (rows []rowPrediction, which string) {
	if len(r.shown) <= mostDots {
		return r.shown, "the " + r.shownRows()
	}
	return sample(r.shown, mostDots), fmt.Sprintf("%d of the %s, evenly spaced in the table", mostDots, r.shownRows())
}

func dots() plot.Series { return plot.DotsOf(plot.Tint(0, 0.55), 1.8, "") }

func (r *report) predictedAgainstActual(k int) page.Figure {
	rows, which := r.dotted()
	name := r.enc.Targets[k].Name
	actual := each(rows, rowPrediction.actual, k)
	predicted := each(rows, rowPrediction.predicted, k)
	both := slices.Concat(actual, predicted)
	p := plot.NewPlot(compactWidth, squareHeight, plot.Linear("actual "+name, both...), plot.Linear("predicted "+name, both...))
	p.Add(dots(), actual, predicted)
	lo, hi := slices.Min(both), slices.Max(both)
	p.Segment(plot.Guide(), lo, lo, hi, hi)
	caption := "For " + which + ". An exact prediction is on the line." + r.unweightedNote()
	return r.figure(r.forTarget("predicted", k), "Predicted against actual", caption, p.Sheet)
}

func (r *report) residuals(k int) page.Figure {
	rows, which := r.dotted()
	predicted := each(rows, rowPrediction.predicted, k)
	residuals := each(rows, rowPrediction.residual, k)
	reach := floats.Norm(residuals, math.Inf(1))
	x := plot.Linear("predicted "+r.enc.Targets[k].Name, predicted...)
	p := plot.NewPlot(compactWidth, squareHeight, x, plot.Linear("actual − predicted", -reach, reach))
	p.Add(dots(), predicted, residuals)
	p.Segment(plot.Guide(), slices.Min(predicted), 0, slices.Max(predicted), 0)
	caption := "For " + which + ". A curve is a pattern that the model missed, and a funnel an error that grows." + r.unweightedNote()
	return r.figure(r.forTarget("residuals", k), "Residuals", caption, p.Sheet)
}

func (r *report) residualHistogram(k int) page.Figure {
	residuals := each(r.shown, rowPrediction.residual, k)
	reach := min(max(floats.Norm(residuals, math.Inf(1)), math.SmallestNonzeroFloat64), math.MaxFloat64)
	x := plot.Linear("actual − predicted "+r.enc.Targets[k].Name, -reach, reach)
	counts := make([]float64, 1+2*min(int(math.Sqrt(float64(len(residuals)))/1.5), 20)) // odd, so that 0 is in the middle of one
	bins := float64(len(counts))
	for _, v := range residuals {
		bin := int((min(max(v/reach, -1), 1) + 1) / 2 * bins)
		counts[min(max(bin, 0), len(counts)-1)]++
	}
	p := plot.NewPlot(compactWidth, squareHeight, x, plot.Linear("rows", 0, max(slices.Max(counts), 5)))
	edge := func(bin float64) float64 { return reach * (2*bin/bins - 1) }
	for i, n := range counts {
		const gap = 0.04
		p.Box(plot.Tint(0, 0.8), edge(float64(i)+gap), 0, edge(float64(i+1)-gap), n)
	}
	return r.figure(r.forTarget("errors", k), "Spread of the errors", "For all the "+r.shownRows()+"."+r.unweightedNote(), p.Sheet)
}
