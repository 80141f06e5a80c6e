package backtest

import (
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plot"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
	"github.com/wolfnet-go/wolfnet/trainers/forecast"
)

const figureHeight vg.Length = 200

// placesOf returns where some steps of f lie on the axis of time: at their date as its zone shows it, or else at their number.
func placesOf(f forecast.Forecast, from, to int) (places []float64) {
	for step := from; step < to; step++ {
		place := float64(len(f.Past) + step + 1)
		if t := f.Time(step); !t.IsZero() {
			_, offset := t.Zone()
			place = unixday.Of(t) + float64(offset)/(24*60*60)
		}
		places = append(places, place)
	}
	return places
}

func (r *Report) drawForecast(s tested, width vg.Length) *plot.Sheet {
	const leastHistory, horizons, bandOpacity = 60, 6, 0.25
	shown := min(len(s.Past), max(leastHistory, horizons*len(s.Values)))
	past := s.Past[len(s.Past)-shown:]
	pastPlaces := placesOf(s.Forecast, -shown, 0)
	// The forecast starts from the last value, so that a single step is a line too.
	places := placesOf(s.Forecast, -1, len(s.Values))
	start := []float64{past[shown-1]}
	if math.IsNaN(start[0]) {
		start, places = nil, places[1:]
	}
	var test forecast.Forecast
	for _, f := range s.tests { // the latest of the longest that fit the figure
		if len(f.Values) >= len(test.Values) && len(s.Past)-len(f.Past) < shown {
			test = f
		}
	}

	history, line, testLine := plot.LineOf(0, "history"), plot.LineOf(0, "forecast"), plot.LineOf(1, "in the test")
	history.Line.Color, history.Line.Width = color.Gray{Y: 40}, 1
	band := plot.Series{Name: "80% interval", Line: draw.LineStyle{Color: plot.Tint(0, bandOpacity), Width: 8}}
	legend := []plot.Series{history, line, band}
	if test.Values != nil {
		legend = append(legend, testLine)
	}
	first, last := pastPlaces[0], places[len(places)-1]
	x := plot.Linear("step", first, last)
	if r.Data.Clock.HasDates() {
		x = plot.Calendar(r.Data.Clock.Parts[0].Column, first, last, width*4/5)
	}
	y := plot.Linear(s.Target, numeric.SortedPresent(slices.Concat(past, s.Lower, s.Upper, test.Values))...)
	p := plot.NewPlot(width, figureHeight, x, y, legend...)
	p.Band(band.Line.Color, places, slices.Concat(start, s.Lower), slices.Concat(start, s.Upper))
	addWithGaps(p, history, pastPlaces, past)
	addWithGaps(p, testLine, placesOf(test, 0, len(test.Values)), test.Values)
	addWithGaps(p, line, places, slices.Concat(start, s.Values))
	return p.Sheet
}

// addWithGaps breaks a line at each missing value. A value between two of those is a dot.
func addWithGaps(p *plot.Plot, line plot.Series, xs, ys []float64) {
	for len(ys) > 0 {
		end := slices.IndexFunc(ys, math.IsNaN)
		if end < 0 {
			end = len(ys)
		}
		switch {
		case end == 1:
			p.Add(plot.DotsOf(line.Line.Color, 1.5, ""), xs[:end], ys[:end])
		case end > 1:
			p.Add(line, xs[:end], ys[:end])
		}
		next := min(end+1, len(ys))
		xs, ys = xs[next:], ys[next:]
	}
}

func (r *Report) drawErrors(width vg.Length) *plot.Sheet {
	const fewSteps = 12
	var legend []plot.Series
	var curves [][]float64
	for i, each := range r.rivals() {
		var curve []float64
		for _, scores := range each.BySteps {
			curve = append(curve, scores.MASE)
		}
		legend, curves = append(legend, plot.LineOf(i, each.name)), append(curves, curve)
	}
	steps := make([]float64, len(curves[0]))
	for h := range steps {
		steps[h] = float64(h + 1)
	}
	x := plot.Linear("steps ahead", steps...)
	if len(steps) <= fewSteps {
		for h, step := range steps {
			x.Ticks = append(x.Ticks, plot.Tick{Value: step, Label: strconv.Itoa(h + 1)})
		}
	}
	y := plot.Linear("MASE", append(numeric.SortedPresent(slices.Concat(curves...)), 0)...)
	p := plot.NewPlot(width, figureHeight, x, y, legend...)
	for i, curve := range curves {
		addWithGaps(p, legend[i], steps, curve)
	}
	return p.Sheet
}
