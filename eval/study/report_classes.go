package study

import (
	"fmt"
	"slices"

	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plot"
)

// mostCurves is the most classes that get a curve each.
const mostCurves = 12

func (r *report) classFigures() (figures []page.Figure, notes []string) {
	if len(r.enc.Classes) <= mostConfused {
		figures = append(figures, r.confusion())
	} else {
		notes = append(notes, fmt.Sprintf("There is no confusion matrix for more than %d classes.", mostConfused))
	}
	problems := r.binaryProblems()
	if len(problems) > 0 {
		figures = append(figures, r.roc(problems), r.precisionRecall(problems))
	} else {
		notes = append(notes, "The "+r.shownRows()+" are all of one class, so there are no ROC and precision-recall curves.")
	}
	return append(figures, r.calibration()), notes
}

// A binaryProblem is one class against the rest.
type binaryProblem struct {
	name  string
	cases []binaryCase
}

// casesFor returns the shown rows, with class k as the positive one.
func (r *report) casesFor(k int) []binaryCase { return r.casesBy(func(rowPrediction) int { return k }) }

// casesBy is casesFor with a positive class for each row.
func (r *report) casesBy(class func(rowPrediction) int) []binaryCase {
	weights := numeric.RelativeWeights(len(r.shown), func(i int) float64 { return r.shown[i].rows.Weight(r.shown[i].row) })
	cases := make([]binaryCase, len(r.shown))
	for i, a := range r.shown {
		k := class(a)
		cases[i] = binaryCase{score: a.predicted(k), positive: a.actual(0) == float64(k), weight: weights[i]}
	}
	return cases
}

// binaryProblems returns those that get a curve, which needs both positive and negative rows.
func (r *report) binaryProblems() []binaryProblem {
	var all []binaryProblem
	switch classes := r.enc.Classes; {
	case len(classes) == 2:
		k := r.Model.Training().Positive
		all = []binaryProblem{{classes[k], r.casesFor(k)}}
	case len(classes) <= mostCurves:
		for k, class := range classes {
			all = append(all, binaryProblem{class, r.casesFor(k)})
		}
	default:
		var pooled []binaryCase
		for k := range classes {
			pooled = append(pooled, r.casesFor(k)...)
		}
		all = []binaryProblem{{"all classes pooled", pooled}}
	}
	return slices.DeleteFunc(all, func(b binaryProblem) bool {
		share := prevalence(b.cases)
		return share == 0 || share == 1
	})
}

// plotCurves draws a curve for each problem, with its area in the legend.
func plotCurves(problems []binaryProblem, x, y string, trace func([]binaryCase) curve) *plot.Plot {
	var curves []curve
	var legend []plot.Series
	for i, b := range problems {
		c := trace(b.cases)
		curves = append(curves, c)
		legend = append(legend, plot.LineOf(i, fmt.Sprintf("%.24s (%.3f)", b.name, c.area)))
	}
	p := plot.NewPlot(compactWidth, squareHeight, plot.Linear(x, 0, 1), plot.Linear(y, 0, 1), legend...)
	for i, c := range curves {
		p.Add(legend[i], c.x, c.y)
	}
	return p
}

func (r *report) curvesAbout() string {
	if len(r.enc.Classes) == 2 {
		return "For the " + r.weightedRows()
	}
	return "Each class against the rest, on the " + r.weightedRows()
}

func (r *report) roc(problems []binaryProblem) page.Figure {
	p := plotCurves(problems, "false positive rate", "true positive rate", rocCurve)
	p.Segment(plot.Guide(), 0, 0, 1, 1)
	return r.figure("roc", "ROC", r.curvesAbout()+", with the AUC in brackets. The diagonal is chance.", p.Sheet)
}

func (r *report) precisionRecall(problems []binaryProblem) page.Figure {
	p := plotCurves(problems, "recall", "precision", precisionCurve)
	caption := r.curvesAbout() + ", with the average precision in brackets."
	if len(problems) == 1 {
		chance := prevalence(problems[0].cases)
		p.Segment(plot.Guide(), 0, chance, 1, chance)
		caption += " The level line is chance."
	}
	return r.figure("precision-recall", "Precision and recall", caption, p.Sheet)
}

func (r *report) calibration() page.Figure {
	x, y := "score of the predicted class", "share that is right"
	var cases []binaryCase
	if len(r.enc.Classes) == 2 {
		k := r.Model.Training().Positive
		x, y = "score of "+r.enc.Classes[k], "share that is "+r.enc.Classes[k]
		cases = r.casesFor(k)
	} else {
		cases = r.casesBy(func(a rowPrediction) int { return a.Classes[a.row] })
	}
	p := plot.NewPlot(compactWidth, squareHeight, plot.Linear(x, 0, 1), plot.Linear(y, 0, 1))
	p.Segment(plot.Guide(), 0, 0, 1, 1)
	for _, b := range calibrate(cases) {
		p.Segment(whisker(), b.score, b.low, b.score, b.high)
		p.Add(mark(), []float64{b.score}, []float64{b.share})
	}
	caption := "The " + r.weightedRows() + " in ten bins of their score, with 95% intervals. " +
		"Scores that are true probabilities lie on the diagonal."
	return r.figure("calibration", "Calibration", caption, p.Sheet)
}

// mark is a dot that stands for one figure, and whisker the line of its spread.
func mark() plot.Series { return plot.DotsOf(plot.Tint(0, 1), 2.8, "") }

func whisker() plot.Series {
	s := plot.LineOf(0, "")
	s.Line.Width = 1
	return s
}
