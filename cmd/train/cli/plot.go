package cli

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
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

// An image is a plot that is ready to be saved, or the error of drawing it.
type image struct {
	path     string
	data     []byte
	warnings []warning.Warning
	err      error
}

func render(s *plot.Sheet, path string) image {
	data, warnings, err := s.Render(path)
	return image{path: path, data: data, warnings: warnings, err: err}
}

func (im image) save() error {
	if im.err != nil {
		return im.err
	}
	return atomicfile.WriteBytes(im.path, im.data)
}

func drawConvergence(m *trainers.Model, data, path string) image {
	t := m.Training()
	return render(plot.Convergence(t.Algorithm+" on "+data, plotWidth, plotHeight, t.History, t.Evaluations), path)
}

// drawSets draws one panel for each input, with every rule's membership function.
func drawSets(m *trainers.Model, path string) image {
	base, ok := m.Rules()
	if !ok {
		return image{err: fmt.Errorf("only a TSK system has membership functions, and this is an %v network", m.Kind())}
	}
	var lines []plot.Series
	for j := range base.Rules {
		lines = append(lines, plot.LineOf(j, fmt.Sprint("rule ", j+1)))
	}
	panels := make([]*plot.Sheet, min(len(base.Inputs), maxPanels))
	for i := range panels {
		panels[i] = setsPanel(base, i, lines)
	}
	columns := min(len(panels), 2+len(panels)/7) // keeps the sheet about as wide as it is high
	im := render(plot.Grid(panels, columns, lines...), path)
	if len(panels) < len(base.Inputs) {
		partial := warning.New(warning.Output, "%s shows the first %d of %d inputs", path, len(panels), len(base.Inputs))
		im.warnings = append(im.warnings, partial)
	}
	return im
}

// setsPanel draws each rule's membership function of input i, with that rule's line.
func setsPanel(base trainers.RuleBase, i int, lines []plot.Series) *plot.Sheet {
	input := base.Inputs[i]
	p := plot.NewPlot(panelWidth, panelHeight, plot.Linear(input.Name, input.Min, input.Max), plot.Linear("membership", 0, 1))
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
