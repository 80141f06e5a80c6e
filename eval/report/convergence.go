package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plot"
	"github.com/wolfnet-go/wolfnet/internal/spec"
)

// A panel holds the curves on one problem that are values of the same objective. Others do not compare with them.
type panel struct {
	*problem
	// objective is empty if it is the only one on the problem.
	objective string
	curves    []curve
}

// groupCurves returns the panels of p, given the specs of the algorithms.
func (p *problem) groupCurves(entrants []string) (panels []panel) {
	curves := p.curves()
	objectiveOf := func(c curve) string { return p.samples[c.algorithm].objective() }
	if slices.ContainsFunc(curves, func(c curve) bool { return objectiveOf(c) == "" }) {
		objectiveOf = func(c curve) string { return presumedObjective(entrants[c.algorithm]) }
	}
	for _, c := range curves {
		i := slices.IndexFunc(panels, func(other panel) bool { return other.objective == objectiveOf(c) })
		if i < 0 {
			i = len(panels)
			panels = append(panels, panel{problem: p, objective: objectiveOf(c)})
		}
		panels[i].curves = append(panels[i].curves, c)
	}
	if len(panels) == 1 {
		panels[0].objective = ""
	}
	return panels
}

// objective returns that of the first run. The penalty of the others may differ a little, with their rows.
func (s *sample) objective() string {
	if s.empty() {
		return ""
	}
	return s.records[0].Objective
}

// presumedObjective serves for runs that were stored without theirs. It lists the entrant's settings that may change the objective.
func presumedObjective(entrant string) string {
	settings := spec.ObjectiveSettings(entrant)
	return cmp.Or(strings.Join(settings, ", "), "the campaign's settings")
}

func (p panel) title() string {
	if p.objective == "" {
		return p.Name
	}
	return p.Name + ": " + p.objective
}

// axes returns those that hold the curves.
func (p panel) axes() (x, y plot.Axis) {
	x.Label, y.Label = "evaluations", "training loss"
	switch {
	case p.hasFront():
		y.Label = p.measure()
	case p.Function:
		y.Label = "best value − optimum"
	case p.isSelection():
		y.Label = "fitness"
	}
	x.Scale, y.Scale = curveScales(p.curves, !p.curvesRise())
	return x, y
}

// convergence is the plotFunc of the curves.
func (a *analysis) convergence(p *problem, name string) (*page.Figure, error) {
	const height = 185
	panels := p.panels()
	var sheets []*plot.Sheet
	for _, panel := range panels {
		x, y := panel.axes()
		axes := plot.NewTitledPlot(panel.title(), columnWide, height, x, y, a.legend(panel.curves)...)
		drawQuartiles(axes, panel.curves)
		a.drawMedians(axes, panel.curves)
		sheets = append(sheets, axes.Sheet)
	}
	if len(sheets) == 0 {
		return nil, nil
	}
	return newFigureWithData(name, "Convergence on "+p.Name, plot.Stack(sheets...), a.curveRows(panels))
}

// convergenceOverview returns the median curves of all the problems as one figure for a page of a paper, or none without curves.
func (a *analysis) convergenceOverview() ([]figure, error) {
	// Beyond this, the text would be too small to read.
	const mostOnAPage, width, height = 30, 165, 105
	var all []panel
	for _, p := range a.problems {
		all = append(all, p.panels()...)
	}
	if len(all) == 0 {
		return nil, nil
	}
	var sheets []*plot.Sheet
	var drawn []curve
	var measures grouping[bool]
	for _, p := range pick(all, numeric.Spaced(len(all), mostOnAPage)) {
		p.curves = withoutBands(p.curves)
		x, y := p.axes()
		measures.add(y.Label, true)
		x.Label, y.Label = "", ""
		axes := plot.NewTitledPlot(p.title(), width, height, x, y)
		a.drawMedians(axes, p.curves)
		sheets = append(sheets, axes.Sheet)
		drawn = append(drawn, p.curves...)
	}
	slices.SortFunc(drawn, func(x, y curve) int { return x.algorithm - y.algorithm })
	drawn = slices.CompactFunc(drawn, func(x, y curve) bool { return x.algorithm == y.algorithm })
	columns := min(max(int(math.Sqrt(float64(len(sheets)))), 4), len(sheets))
	f, err := newFigure("convergence", "Convergence on all the problems", plot.Grid(sheets, columns, a.legend(drawn)...))
	if err != nil {
		return nil, err
	}
	f.Hidden = true // the page has each plot already
	caption := "Convergence, as the median of the runs. Horizontal axes: evaluations. " +
		"Vertical axes: " + strings.Join(measures.keys, " or ") + "."
	if len(all) > mostOnAPage {
		caption += fmt.Sprintf(" It shows %d of the %d plots, evenly chosen.", len(sheets), len(all))
	}
	return []figure{{Figure: *f, topic: manuscript, caption: caption, wide: columns > 2}}, nil
}

func withoutBands(curves []curve) []curve {
	curves = slices.Clone(curves)
	for i := range curves {
		curves[i].lower, curves[i].upper = nil, nil
	}
	return curves
}
