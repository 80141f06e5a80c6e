package optima

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/internal/plot"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// The sizes of figures, in points. A panel is as wide as a phone.
const (
	panelWidth, panelHeight vg.Length = 280, 180
	frontWidth              vg.Length = 560
	nameWidth               vg.Length = 95 // where the name of a category wraps
	axisHeight              vg.Length = 45
)

// mostInputs is the most inputs that are drawn.
const mostInputs = 24

// A panel is a small figure about one input.
type panel struct {
	// name is for its files, and label for its caption.
	name, label string
	sheet       *plot.Sheet
}

// Plot returns a figure, in the format that path asks for by ending in .svg, .png or .pdf. It writes no file.
// The figure is the front, and each input along it; or for a single point, the predictions along each input through it.
func (r *Report) Plot(path string) (file []byte, warnings []metaheur.Warning, err error) {
	if err := r.check(); err != nil {
		return nil, nil, err
	}
	sheet, err := r.drawAll()
	if err != nil {
		return nil, nil, err
	}
	file, warnings, err = sheet.Render(path)
	inputs := len(r.drawableInputs())
	if inputs > mostInputs {
		warnings = append(warnings, warning.New(warning.Output, "%s shows the first %d of %d inputs", path, mostInputs, inputs))
	}
	return file, warnings, err
}

func (r *Report) drawAll() (*plot.Sheet, error) {
	if r.isFront() {
		panels := r.frontPanels()
		columns := gridColumns(len(panels))
		front := r.drawFront(max(frontWidth, panelWidth*vg.Length(columns)))
		if len(panels) == 0 {
			return front, nil
		}
		return plot.Stack(front, grid(panels, columns)), nil
	}
	panels, legend, err := r.profilePanels()
	if err != nil {
		return nil, err
	}
	if len(panels) == 0 {
		return nil, errors.New("no number or category was searched, so there is nothing to plot")
	}
	return grid(panels, gridColumns(len(panels)), legend...), nil
}

// gridColumns keeps a grid of panels about as wide as it is high.
func gridColumns(panels int) int {
	const oneRow, most = 3, 4
	if panels <= oneRow {
		return max(panels, 1)
	}
	return min(int(math.Ceil(math.Sqrt(float64(panels)))), most)
}

func grid(panels []panel, columns int, legend ...plot.Series) *plot.Sheet {
	var sheets []*plot.Sheet
	for _, p := range panels {
		sheets = append(sheets, p.sheet)
	}
	return plot.Grid(sheets, columns, legend...)
}

// drawableInputs returns those that were searched, other than dates.
func (r *Report) drawableInputs() []int {
	return slices.DeleteFunc(r.freeInputs(), func(j int) bool { return r.encoder().Inputs[j].Date })
}

func (r *Report) drawnInputs() []int {
	inputs := r.drawableInputs()
	return inputs[:min(len(inputs), mostInputs)]
}

// categoryAxis has a row for each of the categories of input j, which are given by their indices. It also returns the panel's height.
func (r *Report) categoryAxis(j int, categories []float64) (plot.Axis, vg.Length) {
	feature := r.encoder().Inputs[j]
	var names []string
	for _, category := range categories {
		names = append(names, feature.Categories[int(category)])
	}
	axis := plot.Rows(feature.Name, names, nameWidth)
	return axis, max(panelHeight, axis.RowHeight()*vg.Length(len(names))+axisHeight)
}

func (r *Report) isCategory(j int) bool { return len(r.encoder().Inputs[j].Categories) > 0 }
