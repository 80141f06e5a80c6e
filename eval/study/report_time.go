package study

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/figure"
	"github.com/wolfnet-go/wolfnet/eval/internal/page"
)

// mostTimes is the most rows that a line over time can show apart.
const mostTimes = 400

// overTime draws the last rows of a table that is in order of time.
func (r *report) overTime(k int) []page.Figure {
	answers := r.all
	if r.plan.testsOnSecondTable() {
		answers = r.shown
	}
	which := fmt.Sprint("All ", len(answers), " rows")
	if len(answers) > mostTimes {
		answers, which = answers[len(answers)-mostTimes:], fmt.Sprint("The last ", mostTimes, " rows")
	}
	times, axis := r.timesOf(answers)
	firstHeld := slices.IndexFunc(answers, func(a answer) bool { return a.held })
	if firstHeld > 0 {
		which += ", with the " + r.shownRows() + " shaded"
	} else {
		which += ", which are " + r.shownRows()
	}
	draw := func(width, height vg.Length, label string, lines []figure.Series, values ...[]float64) *figure.Plot {
		all := slices.Concat(values...)
		legend := slices.DeleteFunc(slices.Clone(lines), func(s figure.Series) bool { return s.Name == "" })
		p := figure.NewPlot(width, height, axis(width), figure.Linear(label, all...), legend...)
		if firstHeld > 0 {
			p.Box(color.NRGBA{A: 20}, times[firstHeld], slices.Min(all), times[len(times)-1], slices.Max(all))
		}
		for i, line := range lines {
			line.Line.Width = min(line.Line.Width, max(width/vg.Length(len(times))/2, 0.6))
			p.Add(line, times, values[i])
		}
		return p
	}
	actual := each(answers, func(a answer) float64 { return a.actual(k) })
	predicted := each(answers, func(a answer) float64 { return a.predicted(k) })
	errors := each(answers, func(a answer) float64 { return a.residual(k) })
	lines := []figure.Series{figure.LineOf(0, "actual"), figure.LineOf(0, "predicted")}
	lines[0].Line.Color = color.Gray{Y: 40}
	lines[1].Line.Color = figure.Tint(4, 1)
	caption := which + "."
	if r.enc.Series != nil {
		caption += " Each prediction is one step ahead, from the actual values before it."
	}
	return []page.Figure{
		r.wideFigure(r.forTarget("over-time", k), "Over time", caption, func(width vg.Length) *figure.Sheet {
			return draw(width, squareHeight, r.enc.Targets[k].Name, lines, actual, predicted).Sheet
		}),
		r.wideFigure(r.forTarget("residuals-over-time", k), "Residuals over time", which+".", func(width vg.Length) *figure.Sheet {
			return draw(width, lowHeight*5/6, "actual − predicted", []figure.Series{figure.LineOf(0, "")}, errors).Sheet
		}),
	}
}

// timesOf returns the date of each answer, from the first column of dates that is in order, or else its number.
func (r *report) timesOf(answers []answer) (times []float64, axis func(width vg.Length) figure.Axis) {
	for _, f := range r.table.Inputs {
		if !f.Date {
			continue
		}
		days := r.valuesOf(f.Name, answers)
		if len(days) > 1 && slices.IsSorted(days) && !floats.HasNaN(days) && days[0] < days[len(days)-1] {
			return days, func(width vg.Length) figure.Axis {
				return figure.Calendar(f.Name, days[0], days[len(days)-1], width*4/5)
			}
		}
	}
	for i := range answers {
		times = append(times, float64(len(r.all)-len(answers)+i+1+r.enc.Lags()))
	}
	return times, func(vg.Length) figure.Axis { return figure.Linear("row, in order of time", times...) }
}

// valuesOf returns those of one input in the rows of the answers, even if the model does not use it. It is nil if they lack it.
func (r *report) valuesOf(input string, answers []answer) []float64 {
	sources := []*datasets.Dataset{r.plan.Train}
	if r.plan.hasTestRows() {
		sources = append(sources, r.plan.Test) // which comes last, and so wins if it is another table
	}
	byRow := map[int]float64{}
	for _, a := range answers {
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
	return each(answers, func(a answer) float64 { return byRow[a.rows.TableRow(a.row)] })
}
