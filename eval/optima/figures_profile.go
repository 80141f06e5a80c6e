package optima

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wolfnet-go/wolfnet/internal/plot"
)

// mostOutputs is the most targets, or classes, whose profiles are drawn.
const mostOutputs = 4

// drawnOutputs returns those that the query names, or else the first.
func (r *Report) drawnOutputs() []int {
	var all, named []int
	for k := range r.Model.Outputs() {
		all = append(all, k)
		if r.mentions(k) {
			named = append(named, k)
		}
	}
	if named == nil {
		named = all
	}
	return named[:min(len(named), mostOutputs)]
}

// profilePanels draws each output along each input.
func (r *Report) profilePanels() (panels []panel, legend []plot.Series, err error) {
	var profiles []profile
	for _, j := range r.drawnInputs() {
		p, err := r.profileOf(j)
		if err != nil {
			return nil, nil, err
		}
		profiles = append(profiles, p)
	}
	for _, k := range r.drawnOutputs() {
		var extent []float64 // so that an output's panels share their scale
		for _, p := range profiles {
			extent = append(extent, p.extent(k)...)
		}
		axis := plot.Linear(r.outputLabel(k), extent...)
		for _, p := range profiles {
			name := fmt.Sprintf("profile-%d-%d", k+1, p.input+1)
			label := fmt.Sprintf("Profile of %s along %s", r.outputLabel(k), r.Result.Inputs[p.input].Name)
			panels = append(panels, panel{name, label, r.drawProfile(p, k, axis)})
		}
	}
	return panels, r.profileLegend(profiles), nil
}

func (r *Report) profileLegend(profiles []profile) []plot.Series {
	legend := []plot.Series{plot.RingOf("best point"), curve(false)}
	if r.hasIntervals() {
		legend = append(legend, band(r.intervalWords()))
	}
	if slices.ContainsFunc(profiles, func(p profile) bool { return slices.Contains(p.outside, true) }) {
		legend = append(legend, curve(true))
	}
	return legend
}

func curve(outside bool) plot.Series {
	if outside {
		return plot.LineOf(1, "outside the training region")
	}
	return plot.LineOf(0, "prediction")
}

func band(name string) plot.Series {
	const opacity, width = 0.18, 7
	return plot.Series{Name: name, Line: draw.LineStyle{Color: plot.Tint(0, opacity), Width: width}}
}

func (r *Report) drawProfile(p profile, k int, outputAxis plot.Axis) *plot.Sheet {
	if r.isCategory(p.input) {
		rows, height := r.categoryAxis(p.input, p.xs)
		figure := plot.NewPlot(panelWidth, height, outputAxis, rows)
		p.drawChoices(figure, k, func(i int, v float64) (x, y float64) { return v, float64(i) })
		return figure.Sheet
	}
	figure := plot.NewPlot(panelWidth, panelHeight, plot.Linear(r.Result.Inputs[p.input].Name, p.xs...), outputAxis)
	if len(p.xs) <= mostCategories {
		p.drawChoices(figure, k, func(i int, v float64) (x, y float64) { return p.xs[i], v })
	} else {
		p.drawCurve(figure, k)
	}
	return figure.Sheet
}

// drawChoices draws output k as a dot and a bar for each value of the input. Place gives the coordinates of v for the ith.
func (p profile) drawChoices(figure *plot.Plot, k int, place func(i int, v float64) (x, y float64)) {
	for i := range p.xs {
		if p.intervals != nil {
			x1, y1 := place(i, p.intervals.Lower[i][k])
			x2, y2 := place(i, p.intervals.Upper[i][k])
			figure.Segment(band(""), x1, y1, x2, y2)
		}
		x, y := place(i, p.outputs.At(i, k))
		figure.Add(dots(p.outside[i]), []float64{x}, []float64{y})
		if i == p.best {
			figure.Add(plot.RingOf(""), []float64{x}, []float64{y})
		}
	}
}

func (p profile) drawCurve(figure *plot.Plot, k int) {
	if p.intervals != nil {
		p.drawBand(figure, k)
	}
	ys := mat.Col(nil, k, p.outputs)
	stepIsOutside := func(i int) bool { return p.outside[i] || p.outside[i+1] }
	start := 0
	for end := 1; end < len(ys); end++ {
		if end == len(ys)-1 || stepIsOutside(end) != stepIsOutside(start) {
			figure.Add(curve(stepIsOutside(start)), p.xs[start:end+1], ys[start:end+1])
			start = end
		}
	}
	figure.Add(plot.RingOf(""), p.xs[p.best:p.best+1], ys[p.best:p.best+1])
}

func (p profile) drawBand(figure *plot.Plot, k int) {
	var outline []vg.Point
	for i, x := range p.xs {
		outline = append(outline, figure.At(x, p.intervals.Lower[i][k]))
	}
	for i, x := range slices.Backward(p.xs) {
		outline = append(outline, figure.At(x, p.intervals.Upper[i][k]))
	}
	figure.FillPolygon(band("").Line.Color, outline)
}
