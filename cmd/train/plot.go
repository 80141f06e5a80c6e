package main

import (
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
