package cli

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/internal/plot"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers"
)

const (
	plotWidth, plotHeight   = 18 * vg.Centimeter, 9 * vg.Centimeter
	panelWidth, panelHeight = 12 * vg.Centimeter, 6 * vg.Centimeter

	maxPanels    = 30  // the most inputs whose sets are drawn
	pointsPerSet = 300 // along the curve of one set
)

func plotConvergence(m *trainers.Model, data, path string) ([]warning.Warning, error) {
	t := m.Training()
	return plot.Convergence(t.Algorithm+" on "+data, plotWidth, plotHeight, t.History, t.Evaluations).Save(path)
}

// plotSets draws one panel for each input, with every rule's set.
func plotSets(m *trainers.Model, path string) (warnings []warning.Warning, err error) {
	base, ok := m.Rules()
	if !ok {
		return nil, fmt.Errorf("only a TSK system has membership functions, and this is an %v network", m.Kind())
	}
	panels := make([]*plot.Sheet, min(len(base.Inputs), maxPanels))
	if len(panels) < len(base.Inputs) {
		warnings = append(warnings, warning.New(warning.Output, "%s shows the first %d of %d inputs", path, len(panels), len(base.Inputs)))
	}
	for i := range panels {
		panels[i] = setsPanel(base, i)
	}
	columns := min(len(panels), 2+len(panels)/7) // keeps the sheet about as wide as it is high
	textWarnings, err := plot.Grid(panels, columns).Save(path)
	return append(warnings, textWarnings...), err
}

// setsPanel draws every rule's set for input i. The first panel has the legend.
func setsPanel(base trainers.RuleBase, i int) *plot.Sheet {
	input := base.Inputs[i]
	var lines, legend []plot.Series
	for j := range base.Rules {
		lines = append(lines, plot.LineOf(j, fmt.Sprint("rule ", j+1)))
	}
	if i == 0 {
		legend = lines
	}
	p := plot.NewPlot(panelWidth, panelHeight, plot.Linear(input.Name, input.Min, input.Max), plot.Linear("membership", 0, 1), legend...)
	xs := floats.Span(make([]float64, pointsPerSet), input.Min, input.Max)
	for j, rule := range base.Rules {
		degrees := make([]float64, len(xs))
		for k, x := range xs {
			d := (x - rule.Centres[i]) / rule.Widths[i]
			degrees[k] = math.Exp(-d * d)
		}
		p.Add(lines[j], xs, degrees)
	}
	return p.Sheet
}
