package study

import (
	"fmt"
	"slices"

	"github.com/wolfnet-go/wolfnet/eval/internal/page"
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
	questions := r.questions()
	if len(questions) > 0 {
		figures = append(figures, r.roc(questions), r.precisionRecall(questions))
	} else {
		notes = append(notes, "The "+r.shownRows()+" are all of one class, so there are no ROC and precision-recall curves.")
	}
	return append(figures, r.calibration()), notes
}

// A question asks of each row whether it is of some class.
type question struct {
	name string
	cuts []cut
}

// trialsFor asks of the shown rows whether they are of class k.
func (r *report) trialsFor(k int) []trial {
	trials := make([]trial, len(r.shown))
	for i, a := range r.shown {
		trials[i] = trial{score: a.predicted(k), yes: a.actual(0) == float64(k)}
	}
	return trials
}

// questions returns those that get a curve, which takes rows with either answer.
func (r *report) questions() []question {
	var all []question
	switch classes := r.enc.Classes; {
	case len(classes) == 2:
		k := r.Model.Training().Positive
		all = []question{{classes[k], cutsOf(r.trialsFor(k))}}
	case len(classes) <= mostCurves:
		for k, class := range classes {
			all = append(all, question{class, cutsOf(r.trialsFor(k))})
		}
	default:
		var pooled []trial
		for k := range classes {
			pooled = append(pooled, r.trialsFor(k)...)
		}
		all = []question{{"all classes pooled", cutsOf(pooled)}}
	}
	return slices.DeleteFunc(all, func(q question) bool {
		total := q.cuts[len(q.cuts)-1]
		return total.hits == 0 || total.falseAlarms == 0
	})
}

// plotCurves draws a curve for each question, with its area in the legend.
func plotCurves(questions []question, x, y string, trace func([]cut) curve) *plot.Plot {
	var curves []curve
	var legend []plot.Series
	for i, q := range questions {
		c := trace(q.cuts)
		curves = append(curves, c)
		legend = append(legend, plot.LineOf(i, fmt.Sprintf("%.24s (%.3f)", q.name, c.area)))
	}
	p := plot.NewPlot(compactWidth, squareHeight, plot.Linear(x, 0, 1), plot.Linear(y, 0, 1), legend...)
	for i, c := range curves {
		p.Add(legend[i], c.x, c.y)
	}
	return p
}

func (r *report) curvesAbout() string {
	if len(r.enc.Classes) == 2 {
		return "For the " + r.shownRows()
	}
	return "Each class against the rest, on the " + r.shownRows()
}

func (r *report) roc(questions []question) page.Figure {
	p := plotCurves(questions, "false positive rate", "true positive rate", rocCurve)
	p.Segment(plot.Guide(), 0, 0, 1, 1)
	return r.figure("roc", "ROC", r.curvesAbout()+", with the AUC in brackets. The diagonal is chance.", p.Sheet)
}

func (r *report) precisionRecall(questions []question) page.Figure {
	p := plotCurves(questions, "recall", "precision", precisionCurve)
	caption := r.curvesAbout() + ", with the average precision in brackets."
	if len(questions) == 1 {
		total := questions[0].cuts[len(questions[0].cuts)-1]
		chance := total.hits / (total.hits + total.falseAlarms)
		p.Segment(plot.Guide(), 0, chance, 1, chance)
		caption += " The level line is chance."
	}
	return r.figure("precision-recall", "Precision and recall", caption, p.Sheet)
}

func (r *report) calibration() page.Figure {
	x, y := "score of the predicted class", "share that is right"
	var trials []trial
	if len(r.enc.Classes) == 2 {
		k := r.Model.Training().Positive
		x, y = "score of "+r.enc.Classes[k], "share that is "+r.enc.Classes[k]
		trials = r.trialsFor(k)
	} else {
		for _, a := range r.shown {
			class := a.Classes[a.row]
			trials = append(trials, trial{score: a.predicted(class), yes: a.actual(0) == float64(class)})
		}
	}
	p := plot.NewPlot(compactWidth, squareHeight, plot.Linear(x, 0, 1), plot.Linear(y, 0, 1))
	p.Segment(plot.Guide(), 0, 0, 1, 1)
	for _, b := range calibrate(trials) {
		p.Segment(whisker(), b.score, b.low, b.score, b.high)
		p.Add(mark(), []float64{b.score}, []float64{b.share})
	}
	caption := "The " + r.shownRows() + " in ten bins of their score, with 95% intervals. " +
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
