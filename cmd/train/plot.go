package main

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/wolfnet-go/wolfnet/internal/chart"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func plotConvergence(m *trainers.Model, data, path string) error {
	t := m.Training()
	var points plotter.XYs
	for _, h := range t.History {
		points = append(points, plotter.XY{X: float64(h.Evaluations), Y: h.Value})
	}
	if len(points) > 0 {
		points = append(points, plotter.XY{X: float64(t.Evaluations), Y: points[len(points)-1].Y})
	}
	p := chart.New(t.Algorithm+" on "+data, "evaluations", "best training loss")
	line, err := chart.AddLine(p, 0, "", points)
	if err != nil {
		return err
	}
	line.StepStyle = plotter.PostStep
	chart.FitScale(&p.Y)
	return chart.Save(p, path)
}

// maxPanels is the most inputs whose sets are drawn.
const maxPanels = 30

// plotSets draws one panel for each input, with every rule's set.
func plotSets(m *trainers.Model, path string) error {
	base, ok := m.Rules()
	if !ok {
		return fmt.Errorf("only a TSK system has membership functions, and this is an %v network", m.Kind())
	}
	panels := min(len(base.Inputs), maxPanels)
	if panels < len(base.Inputs) {
		warn(fmt.Sprintf("%s shows the first %d of %d inputs", path, panels, len(base.Inputs)))
	}
	columns := min(panels, 2+panels/7)
	grid := make([][]*plot.Plot, (panels+columns-1)/columns)
	for row := range grid {
		grid[row] = make([]*plot.Plot, columns)
	}
	for i, input := range base.Inputs[:panels] {
		p := chart.New("", input.Name, "membership")
		for j, rule := range base.Rules {
			points, name := make(plotter.XYs, 300), ""
			for k := range points {
				x := input.Min + (input.Max-input.Min)*float64(k)/float64(len(points)-1)
				d := (x - rule.Centres[i]) / rule.Widths[i]
				points[k] = plotter.XY{X: x, Y: math.Exp(-d * d)}
			}
			if i == 0 {
				name = fmt.Sprint("rule ", j+1)
			}
			if _, err := chart.AddLine(p, j, name, points); err != nil {
				return err
			}
		}
		if p.Y.Min, p.Y.Max = 0, 1; i == 0 {
			p.X.Max += (input.Max - input.Min) / 4 // room for the legend
		}
		grid[i/columns][i%columns] = p
	}
	return chart.SaveGrid(grid, chart.Width*2/3, chart.Height*2/3, path)
}
