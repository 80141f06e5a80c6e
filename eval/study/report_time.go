package study

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/plot"
)

// mostTimes is the most rows that a line over time can show apart.
const mostTimes = 400

// A timeline is the last rows of a table that is in order of time.
type timeline struct {
	rows  []rowPrediction
	times []float64
	axis  func(width vg.Length) plot.Axis
	// firstHeldOut is the index of the first row that was tested on, or −1.
	firstHeldOut int
	caption      string
}

func (r *report) timeline() timeline {
	t := timeline{rows: r.all}
	if r.plan.testsOnSecondTable() {
		t.rows = r.shown
	}
	t.caption = fmt.Sprint("All ", len(t.rows), " rows")
	if len(t.rows) > mostTimes {
		t.rows = t.rows[len(t.rows)-mostTimes:]
		t.caption = fmt.Sprint("The last ", mostTimes, " rows")
	}
	t.times, t.axis = r.timesOf(t.rows)
	t.firstHeldOut = slices.IndexFunc(t.rows, func(a rowPrediction) bool { return a.heldOut })
	if t.firstHeldOut > 0 {
		t.caption += ", with the " + r.shownRows() + " shaded."
	} else {
		t.caption += ", which are " + r.shownRows() + "."
	}
	return t
}

// draw gives each list of values its line. A single line needs no legend.
func (t timeline) draw(width, height vg.Length, label string, lines []plot.Series, values ...[]float64) *plot.Sheet {
	var legend []plot.Series
	if len(lines) > 1 {
		legend = lines
	}
	all := slices.Concat(values...)
	p := plot.NewPlot(width, height, t.axis(width), plot.Linear(label, all...), legend...)
	if t.firstHeldOut > 0 {
		p.Box(color.NRGBA{A: 20}, t.times[t.firstHeldOut], slices.Min(all), t.times[len(t.times)-1], slices.Max(all))
	}
	const thinnest = 0.6
	halfStep := width / vg.Length(len(t.times)) / 2 // a thicker line would blot out its neighbours
	for i, line := range lines {
		line.Line.Width = min(line.Line.Width, max(halfStep, thinnest))
		p.Add(line, t.times, values[i])
	}
	return p.Sheet
}

func (r *report) overTime(k int) []page.Figure {
	t := r.timeline()
	actual := each(t.rows, rowPrediction.actual, k)
	predicted := each(t.rows, rowPrediction.predicted, k)
	residuals := each(t.rows, rowPrediction.residual, k)

	// Dashes would be lost in so many bends, so one line is dark and the other light.
	lines := []plot.Series{plot.LineOf(0, "actual"), plot.LineOf(0, "predicted")}
	lines[0].Line.Color = color.Gray{Y: 40}
	lines[1].Line.Color = plot.Tint(4, 1)
	caption := t.caption
	if r.enc.Series != nil {
		caption += " Each prediction is one step ahead, from the actual values before it."
	}
	both := r.wideFigure(r.forTarget("over-time", k), "Over time", caption, func(width vg.Length) *plot.Sheet {
		return t.draw(width, squareHeight, r.enc.Targets[k].Name, lines, actual, predicted)
	})
	residualsName := r.forTarget("residuals-over-time", k)
	residualsFigure := r.wideFigure(residualsName, "Residuals over time", t.caption, func(width vg.Length) *plot.Sheet {
		return t.draw(width, lowHeight, "actual − predicted", []plot.Series{plot.LineOf(0, "")}, residuals)
	})
	return []page.Figure{both, residualsFigure}
}

// timesOf returns the date of each row, from the first column of dates that is in order, or else its number.
func (r *report) timesOf(rows []rowPrediction) (times []float64, axis func(width vg.Length) plot.Axis) {
	for _, f := range r.table.Inputs {
		if !f.Date {
			continue
		}
		days := r.valuesOf(f.Name, rows)
		if len(days) > 1 && slices.IsSorted(days) && !floats.HasNaN(days) && days[0] < days[len(days)-1] {
			return days, func(width vg.Length) plot.Axis {
				return plot.Calendar(f.Name, days[0], days[len(days)-1], width*4/5)
			}
		}
	}
	for i := range rows {
		times = append(times, float64(len(r.all)-len(rows)+i+1+r.enc.Lags()))
	}
	return times, func(vg.Length) plot.Axis { return plot.Linear("row, in order of time", times...) }
}

// valuesOf returns those of one input in the rows, even if the model does not use it. It is nil if they lack it.
func (r *report) valuesOf(input string, rows []rowPrediction) []float64 {
	sources := []*datasets.Dataset{r.plan.Train}
	if r.plan.hasTestRows() {
		sources = append(sources, r.plan.Test) // which comes last, and so wins if it is another table
	}
	byRow := map[int]float64{}
	for _, a := range rows {
		byRow[a.rows.TableRow(a.row)] = math.NaN()
	}
	for _, d := range sources {
		column := slices.Index(d.Inputs(), input)
		if column < 0 {
			return nil
		}
		raw := make([]float64, len(d.Inputs()))
		for i := range d.Len() {
			if _, wanted := byRow[d.TableRow(i)]; wanted {
				d.Row(raw, i)
				byRow[d.TableRow(i)] = raw[column]
			}
		}
	}
	values := make([]float64, len(rows))
	for i, a := range rows {
		values[i] = byRow[a.rows.TableRow(a.row)]
	}
	return values
}
