package report

import (
	"slices"
	"sort"

	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/plot"
)

// convergence is the plotFunc of the curves.
func (a *analysis) convergence(p *problem, name string) (*page.Figure, error) {
	curves := p.curves()
	if len(curves) == 0 {
		return nil, nil
	}
	f, err := newFigure(name, "Convergence on "+p.Name, a.plotCurves(p, curves))
	if err != nil {
		return nil, err
	}
	data, err := a.curvesCSV(curves)
	f.Files = append(f.Files, page.File{Extension: "csv", MediaType: "text/csv", Data: data})
	return f, err
}

func (a *analysis) plotCurves(p *problem, curves []curve) *plot.Sheet {
	const height = 185
	measure := "training loss"
	switch {
	case p.hasFront():
		measure = p.measure()
	case p.Function:
		measure = "best value − optimum"
	}
	var legend []plot.Series
	for _, c := range curves {
		legend = append(legend, a.series(c.algorithm))
	}
	x, y := curveScales(curves, !p.curvesRise())
	axes := plot.NewTitledPlot(p.Name, columnWide, height,
		plot.Axis{Label: "evaluations", Scale: x}, plot.Axis{Label: measure, Scale: y}, legend...)
	trace := func(c curve, values []float64) (points []vg.Point) {
		for i, v := range values {
			if !insideFlatStretch(values, i) {
				points = append(points, axes.At(c.evaluations[i], v))
			}
		}
		return points
	}

	// The more bands there are to overlap, the fainter each is.
	opacity := min(0.15, 0.5/float64(len(curves))+0.01)
	for _, c := range curves {
		back := trace(c, c.upper)
		slices.Reverse(back)
		axes.FillPolygon(plot.Tint(c.algorithm, opacity), append(trace(c, c.lower), back...))
	}
	for i, c := range curves {
		axes.StrokeLines(legend[i].Line, trace(c, c.median))
	}
	for i, c := range curves {
		// Each curve's markers are further along than the last one's, so that those of equal curves all show.
		for _, evaluations := range c.markerPlaces(float64(i+1) / float64(len(curves))) {
			axes.DrawGlyphNoClip(legend[i].Dot, c.pointOn(axes, evaluations))
		}
	}
	return axes.Sheet
}

// markerPlaces returns evenly spaced evaluations along the curve. The first is offset by the given share of a space.
func (c curve) markerPlaces(offset float64) []float64 {
	const markers = 4
	first, last := c.evaluations[0], c.evaluations[len(c.evaluations)-1]
	places := make([]float64, markers)
	for i := range places {
		places[i] = min(first+(last-first)*(float64(i)+offset)/markers, last)
	}
	return places
}

// pointOn returns where the drawn median is after so many evaluations, which must lie on the curve.
func (c curve) pointOn(axes *plot.Plot, evaluations float64) vg.Point {
	i := sort.SearchFloat64s(c.evaluations, evaluations)
	after := axes.At(c.evaluations[i], c.median[i])
	if i == 0 {
		return after
	}
	before := axes.At(c.evaluations[i-1], c.median[i-1])
	share := (evaluations - c.evaluations[i-1]) / (c.evaluations[i] - c.evaluations[i-1])
	return before.Add(after.Sub(before).Scale(vg.Length(share)))
}

// curveScales returns the scales that hold all the curves, with evaluations counted from 0.
func curveScales(curves []curve, allowLog bool) (x, y plot.Scale) {
	evaluations := []float64{0}
	var values []float64
	for _, c := range curves {
		evaluations = append(evaluations, c.evaluations...)
		values = slices.Concat(values, c.lower, c.median, c.upper)
	}
	return plot.NewScale(evaluations, false), plot.NewScale(values, allowLog)
}

// insideFlatStretch reports whether value i equals both its neighbours, so that its point adds nothing but bytes.
func insideFlatStretch(values []float64, i int) bool {
	if i == 0 || i == len(values)-1 {
		return false
	}
	before, after := values[i-1], values[i+1]
	return before == values[i] && after == values[i]
}
