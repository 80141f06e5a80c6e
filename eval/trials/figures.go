package trials

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/pareto"
	"github.com/wolfnet-go/wolfnet/internal/plot"
)

// The sizes of figures, in points. A panel is as wide as a phone.
const (
	panelWidth, wideWidth vg.Length = 280, 560
	panelHeight           vg.Length = 190
	nameWidth             vg.Length = 95 // where a name wraps
	axisHeight            vg.Length = 45
	dotRadius             vg.Length = 2
)

// These keep the page small.
const mostProgressDots, mostPanelDots, mostRows = 1000, 300, 20

// trialAxis has whole numbers for its ticks, however few the trials.
func (r *Report) trialAxis() plot.Axis {
	const few = 10
	axis := plot.Linear("trial", 0, float64(len(r.Trials)))
	if len(r.Trials) < few {
		for n := range len(r.Trials) + 1 {
			axis.Ticks = append(axis.Ticks, plot.Tick{Value: float64(n), Label: strconv.Itoa(n)})
		}
	}
	return axis
}

// trialNumber counts from 1.
func trialNumber(i int) float64 { return float64(i + 1) }

func (r *Report) drawProgress(y valueAxis, width vg.Length) *plot.Sheet {
	groups := r.groups(y, mostProgressDots)
	line := plot.LineOf(0, "best so far")
	line.Line.Color = plot.Color(2)
	p := plot.NewPlot(width, panelHeight+width/10, r.trialAxis(), y.Axis, append(legendOf(groups), line)...)
	value := func(i int) float64 { return y.place(r.Trials[i]) }
	for _, g := range groups {
		p.Add(g.Series, each(g.trials, trialNumber), each(g.trials, value))
	}
	records := r.records(y.objective)
	xs, ys := steps(each(records, trialNumber), each(records, value), float64(len(r.Trials)))
	p.Add(line, xs, ys)
	return p.Sheet
}

// records returns the indices of the feasible trials that were better than all before them.
func (r *Report) records(objective int) (records []int) {
	for _, i := range r.where(r.isFeasible) {
		if len(records) == 0 || r.cost(r.Trials[i], objective) < r.cost(r.Trials[records[len(records)-1]], objective) {
			records = append(records, i)
		}
	}
	return records
}

// steps returns a line that keeps each y until the next x, and the last until end.
func steps(xs, ys []float64, end float64) (stepXs, stepYs []float64) {
	untils := append(slices.Clone(xs), end)[1:]
	for i, x := range xs {
		stepXs = append(stepXs, x, untils[i])
		stepYs = append(stepYs, ys[i], ys[i])
	}
	return stepXs, stepYs
}

// drawGaps shows how far the best so far was from the final best, on a log scale. It returns nil if that spans few decades.
func (r *Report) drawGaps(width vg.Length) *plot.Sheet {
	const leastRatio = 1000
	records := slices.DeleteFunc(r.records(0), func(i int) bool { return !numeric.IsFinite(r.Trials[i].Value) })
	if len(records) < 3 {
		return nil
	}
	earlier, last := records[:len(records)-1], records[len(records)-1]
	gaps := each(earlier, func(i int) float64 { return math.Abs(r.Trials[i].Value - r.Trials[last].Value) })
	if gaps[0] < leastRatio*gaps[len(gaps)-1] {
		return nil
	}
	p := plot.NewPlot(width, panelHeight, r.trialAxis(), plot.Axis{Label: "distance from the best value", Scale: plot.NewScale(gaps, true)})
	line := plot.LineOf(0, "")
	line.Line.Color = plot.Color(2)
	xs, ys := steps(each(earlier, trialNumber), gaps, trialNumber(last))
	p.Add(line, xs, ys)
	return p.Sheet
}

func (r *Report) drawFront(front []int, width vg.Length) *plot.Sheet {
	var f plot.Front
	for k := range r.objectives() {
		f.Labels = append(f.Labels, r.valueName(k))
	}
	least, greatest := pareto.Bounds(r.valuesAt(front))
	isFar := func(point []float64) bool {
		const reach = 2 // times the front's extent, which further points would squash
		for k, v := range point {
			margin := reach * (greatest[k] - least[k])
			if margin > 0 && (v < least[k]-margin || v > greatest[k]+margin) {
				return true
			}
		}
		return false
	}
	const grey = 10
	others := slices.DeleteFunc(r.valuesAt(spaced(r.where(r.isFeasible), mostPanelDots)), isFar)
	f.Sets = []plot.PointSet{
		{Series: plot.DotsOf(plot.Tint(grey, 0.6), dotRadius, "other feasible trials"), Points: others},
		{Series: plot.DotsOf(plot.Color(0), dotRadius, "front"), Points: r.valuesAt(spaced(front, mostPanelDots))},
	}
	return f.Draw("", width)
}

func (r *Report) valuesAt(indices []int) (points [][]float64) {
	for _, i := range indices {
		points = append(points, valuesOf(r.Trials[i]))
	}
	return points
}

func (r *Report) drawShares(shares []share) *plot.Sheet {
	const halfBar, leastRows = 0.33, 3
	shares = shares[:min(len(shares), mostRows)]
	var names []string
	for _, s := range shares {
		names = append(names, r.Variables[s.variable].Name)
	}
	y := plot.Rows("", names, nameWidth)
	p := plot.NewPlot(panelWidth, y.RowHeight()*vg.Length(max(len(names), leastRows))+axisHeight, plot.Linear("share, %", 0, 100), y)
	for n, s := range shares {
		p.Box(plot.Tint(0, 0.8), 0, float64(n)-halfBar, 100*s.value, float64(n)+halfBar)
	}
	return p.Sheet
}

// drawAgainstNumber plots the values against variable j.
func (r *Report) drawAgainstNumber(j int, y valueAxis, groups []group) *plot.Sheet {
	v := r.Variables[j]
	setting := func(i int) float64 { return r.Trials[i].X[j] }
	value := func(i int) float64 { return y.place(r.Trials[i]) }
	shown := []float64{v.Low, v.High}
	for _, g := range groups {
		shown = append(shown, each(g.trials, setting)...)
	}
	p := plot.NewPlot(panelWidth, panelHeight, plot.Axis{Label: v.Name, Scale: plot.NewScale(shown, v.Log)}, y.Axis)
	for _, g := range groups {
		p.Add(g.Series, each(g.trials, setting), each(g.trials, value))
	}
	return p.Sheet
}

// drawAgainstChoice has a row for each choice of variable j. Of many, it keeps those with the best trials.
func (r *Report) drawAgainstChoice(j int, x valueAxis, groups []group) *plot.Sheet {
	v := r.Variables[j]
	choices := r.shownChoices(j)
	y := plot.Rows(v.Name, pareto.Pick(v.Choices, choices), nameWidth)
	p := plot.NewPlot(panelWidth, max(panelHeight, y.RowHeight()*vg.Length(len(choices))+axisHeight), x.Axis, y)
	row := func(i int) float64 { return float64(slices.Index(choices, int(r.Trials[i].X[j]))) }
	value := func(i int) float64 { return x.place(r.Trials[i]) }
	for _, g := range groups {
		trials := slices.DeleteFunc(slices.Clone(g.trials), func(i int) bool { return row(i) < 0 })
		p.Add(g.Series, each(trials, value), each(trials, row))
	}
	return p.Sheet
}

func (r *Report) shownChoices(j int) (choices []int) {
	if all := len(r.Variables[j].Choices); all <= mostRows {
		return numeric.Spaced(all, all)
	}
	for _, i := range r.ranked() {
		choice := int(r.Trials[i].X[j])
		if len(choices) < mostRows && !slices.Contains(choices, choice) {
			choices = append(choices, choice)
		}
	}
	return choices
}
