package study

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"time"

	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/plot"
	"github.com/wolfnet-go/wolfnet/internal/relerror"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

// Limits on the inputs in a figure and in a table.
const mostBars, mostListed = 15, 40

// axisHeight is the room for the axis below some rows.
const axisHeight = 40

// leadingInputs returns at most so many of the inputs whose importance stands clear of its spread, and is not dwarfed by the first.
func (r *report) leadingInputs(most int) (names []string) {
	for _, v := range r.ranked {
		if len(names) < most && v.Mean > 2*v.Deviation && v.Mean > r.ranked[0].Mean/1000 {
			names = append(names, v.Input)
		}
	}
	return names
}

func (r *report) importanceSection() page.Section {
	s := page.Section{ID: "inputs", Title: "Inputs", Tables: []page.Table{r.inputsTable()}}
	if r.tested() {
		s.Figures = append(s.Figures, r.importanceFigure())
	} else {
		s.Notes = []string{"Importance is measured on rows that the model was not trained on, and there are none."}
	}
	if r.Selection != nil {
		s.Figures = append(s.Figures, r.selectionFigure())
	}
	return s
}

// errorName names the error that importance and selection are measured in.
func (r *report) errorName() string { return errorKind(r.Model).String() }

func (r *report) importanceFigure() page.Figure {
	shown := r.ranked[:min(len(r.ranked), mostBars)]
	var names []string
	ends := []float64{0}
	for _, v := range shown {
		names = append(names, v.Input)
		ends = append(ends, v.Mean-v.Deviation, v.Mean+v.Deviation)
	}
	label := "fall in R² when shuffled"
	if errorKind(r.Model) == relerror.Absolute {
		label = "rise in " + r.errorName()
	}
	y := plot.Rows("", names, nameWidth)
	p := plot.NewPlot(compactWidth, y.RowHeight()*vg.Length(max(len(names), 3))+axisHeight, plot.Linear(label, ends...), y)
	spread := whisker()
	spread.Line.Color = color.Black
	for i, v := range shown {
		const halfBar = 0.33
		row := float64(i)
		p.Box(plot.Tint(0, 0.8), 0, row-halfBar, v.Mean, row+halfBar)
		p.Segment(spread, v.Mean-v.Deviation, row, v.Mean+v.Deviation, row)
	}
	caption := fmt.Sprintf("How much worse the %s are predicted when one input is shuffled: "+
		"the mean and the standard deviation of %d shuffles.", r.weightedRows(), shuffles)
	if len(shown) < len(r.ranked) {
		caption += fmt.Sprintf(" These are the first %d of %d.", len(shown), len(r.ranked))
	}
	if r.plan.Select && r.plan.Folds != 0 {
		caption += " Each fold chose its own inputs."
	}
	return r.figure("importance", "Importance", caption, p.Sheet)
}

func (r *report) selectionFigure() page.Figure {
	var sizes, shares []float64
	for _, subset := range r.Selection.Best {
		sizes = append(sizes, float64(len(subset.Inputs)))
		shares = append(shares, subset.Error)
	}
	x := plot.Axis{Label: "number of inputs", Scale: plot.NewScale(sizes, true)}
	if slices.Max(sizes)-slices.Min(sizes) < 12 {
		for size := slices.Min(sizes); size <= slices.Max(sizes); size++ {
			x.Ticks = append(x.Ticks, plot.Tick{Value: size, Label: fmt.Sprint(size)})
		}
	}
	tried := plot.LineOf(0, "best of its size")
	tried.Dot = plot.DotsOf(plot.Tint(0, 1), 1.8, "").Dot
	chosen := plot.DotsOf(plot.Tint(1, 1), 4, "chosen")
	p := plot.NewPlot(compactWidth, lowHeight, x, plot.Linear(r.errorName()+" on inner folds", 0, slices.Max(shares)), tried, chosen)
	p.Add(tried, sizes, shares)
	at := slices.Index(sizes, float64(len(r.Selection.Inputs)))
	p.Add(chosen, sizes[at:at+1], shares[at:at+1])
	caption := "The error of the proxy model against the number of inputs. " +
		"Each is the best of many tries, and so lower than a test would be."
	return r.figure("selection", "Selection", caption, p.Sheet)
}

// inputsTable lists the inputs by their importance, and then the rest.
func (r *report) inputsTable() page.Table {
	header := []string{"input"}
	if r.tested() {
		header = append(header, "importance")
	}
	if r.Selection != nil {
		header = append(header, "chosen")
	}
	t := page.Table{Rows: [][]string{append(header, "in the training rows")}, Words: []int{0, len(header)}}
	rank := func(f datasets.Feature) int {
		i := slices.IndexFunc(r.ranked, func(v Importance) bool { return v.Input == f.Name })
		if i < 0 {
			return len(r.ranked)
		}
		return i
	}
	inputs := slices.SortedStableFunc(slices.Values(r.table.Inputs), func(a, b datasets.Feature) int { return rank(a) - rank(b) })
	for _, f := range inputs[:min(len(inputs), mostListed)] {
		row := []string{f.Name}
		if i := rank(f); i < len(r.ranked) {
			row = append(row, decimals(r.ranked[i].Mean, 4)+" ± "+decimals(r.ranked[i].Deviation, 4))
		} else if r.tested() {
			row = append(row, "-")
		}
		if r.Selection != nil {
			row = append(row, r.spellChoice(f.Name))
		}
		t.Rows = append(t.Rows, append(row, spellRange(f)))
	}
	if len(inputs) > mostListed {
		t.Footer = []string{fmt.Sprintf("These are the first %d of %d inputs.", mostListed, len(inputs))}
	}
	return t
}

// spellChoice says whether the model has an input, and how many of the folds' models do.
func (r *report) spellChoice(input string) string {
	choice := "no"
	if slices.Contains(r.Selection.Inputs, input) {
		choice = "yes"
	}
	if r.plan.Folds == 0 {
		return choice
	}
	return fmt.Sprintf("%s; in %d of %d folds", choice, r.foldsWith(input), r.plan.Folds)
}

func spellRange(f datasets.Feature) string {
	switch {
	case len(f.Categories) == 1:
		return "1 category"
	case len(f.Categories) > 0:
		return fmt.Sprint(len(f.Categories), " categories")
	case f.Low == 0 && f.High == 0:
		return "numbers"
	case f.Date && f.High-f.Low >= 1:
		day := func(days float64) string { return unixday.Time(days).Format(time.DateOnly) }
		return day(f.Low) + " to " + day(f.High)
	case f.Date:
		return "times within a day"
	case f.High-f.Low < math.Abs(f.High)/100: // four digits would not tell the ends apart
		return fmt.Sprintf("%.12g to %.12g", f.Low, f.High)
	}
	return fourDigits(f.Low) + " to " + fourDigits(f.High)
}
