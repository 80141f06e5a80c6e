package report

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/internal/figure"
	"github.com/wolfnet-go/wolfnet/internal/chart"
)

// curvePoints limits the size of a plot, whatever the budget.
const curvePoints = 48

// A curve follows the quartiles of an algorithm's best values so far.
type curve struct {
	algorithm                         int
	evaluations, lower, median, upper []float64
}

func (c curve) end() float64 { return c.median[len(c.median)-1] }

// newCurve starts where the median becomes finite, and is empty if it never does.
func newCurve(p *problem, s *sample) curve {
	c := curve{algorithm: s.algorithm}
	records, budget := drawableRuns(s)
	if budget <= 0 {
		return c
	}
	values := make([]float64, len(records))
	for i := 1; i <= curvePoints; i++ {
		// The points are closer at the start, where the curves are steep.
		evaluations := math.Ceil(float64(budget) * math.Pow(float64(i)/curvePoints, 1.5))
		for j, r := range records {
			values[j] = bestAfter(r, evaluations)
			if p.Function {
				values[j] -= p.Optimum
			}
		}
		slices.Sort(values)
		median := quantile(values, 0.5)
		if median < math.Inf(1) {
			c.evaluations = append(c.evaluations, evaluations)
			c.lower = append(c.lower, quantile(values, 0.25))
			c.median = append(c.median, median)
			c.upper = append(c.upper, quantile(values, 0.75))
		}
	}
	return c
}

// drawableRuns returns the runs that count in a curve, and the evaluations of the longest.
func drawableRuns(s *sample) (records []eval.Record, budget int) {
	for _, r := range s.records {
		if len(r.History) > 0 {
			records = append(records, r)
			last := r.History[len(r.History)-1]
			budget = max(budget, r.Evaluations, last.Evaluations)
		} else if math.IsInf(r.Score, 1) {
			// An infeasible run has no history because it found nothing, and so it counts.
			records = append(records, r)
		}
	}
	return records, budget
}

// bestAfter returns the best value that a run had found after so many evaluations, or +Inf.
func bestAfter(r eval.Record, evaluations float64) float64 {
	n := sort.Search(len(r.History), func(k int) bool { return float64(r.History[k].Evaluations) > evaluations })
	if n == 0 || math.IsNaN(r.History[n-1].Value) {
		return math.Inf(1)
	}
	return r.History[n-1].Value
}

// curves returns the problem's curves that are not empty, from the lowest end up.
func (p *problem) curves() []curve {
	var curves []curve
	for _, s := range p.ranked {
		c := newCurve(p, s)
		if len(c.median) > 0 {
			curves = append(curves, c)
		}
	}
	slices.SortStableFunc(curves, func(c, d curve) int { return cmp.Compare(c.end(), d.end()) })
	return curves
}

// curveScales returns the scales that hold all the curves, with evaluations counted from 0.
func curveScales(curves []curve) (x, y figure.Scale) {
	evaluations := []float64{0}
	var values []float64
	for _, c := range curves {
		evaluations = append(evaluations, c.evaluations...)
		values = slices.Concat(values, c.lower, c.median, c.upper)
	}
	return figure.NewScale(evaluations, false), figure.NewScale(values, true)
}

// The widths of what stands between a curve's end and its name.
const (
	connectorWidth = 30
	swatchWidth    = 24
	swatchGap      = 5
)

// convergence returns nil if there is no history to draw.
func (a *analysis) convergence(p *problem) *sheet {
	curves := p.curves()
	if len(curves) == 0 {
		return nil
	}
	measure := "training loss"
	if p.Function {
		measure = "best value − optimum"
	}
	frame := chart.New("", "evaluations", measure)
	x, y := curveScales(curves)
	x.Apply(&frame.X, axisParts, axisRoom)
	y.Apply(&frame.Y, axisParts, axisRoom)
	frame.X.Min, frame.X.Max = 0, 1

	const minHeight, axisHeight = 290, 45
	labels, row := a.labels()
	s := newSheet(p.Name, max(minHeight, row.Y*vg.Length(len(curves))+axisHeight))
	legendWidth := connectorWidth + swatchWidth + swatchGap + row.X
	left := draw.Crop(s.Canvas, 0, -legendWidth, 0, 0)
	frame.Draw(left)
	area := frame.DataCanvas(left)
	toX, toY := frame.Transforms(&area)
	trace := func(c curve, values []float64) (points []vg.Point) {
		for i, v := range values {
			if !insideFlatStretch(values, i) {
				points = append(points, vg.Point{X: toX(x.At(c.evaluations[i])), Y: toY(y.At(v))})
			}
		}
		return points
	}

	// The more bands there are to overlap, the fainter each is.
	opacity := min(0.18, 0.8/float64(len(curves))+0.02)
	var ends []vg.Length
	for _, c := range curves {
		back := trace(c, c.upper)
		slices.Reverse(back)
		band := append(trace(c, c.lower), back...)
		s.FillPolygon(figure.Tint(c.algorithm, opacity), band)
		ends = append(ends, toY(y.At(c.end())))
	}
	places := spread(ends, row.Y, area.Min.Y, area.Max.Y-row.Y/2)
	for i, c := range slices.Backward(curves) {
		s.StrokeLines(pen(c.algorithm), trace(c, c.median))
		s.nameCurve(c.algorithm, labels[c.algorithm], vg.Point{X: area.Max.X, Y: ends[i]}, places[i])
	}
	return s
}

// insideFlatStretch reports whether value i equals both its neighbours, so that its point adds nothing but bytes.
func insideFlatStretch(values []float64, i int) bool {
	if i == 0 || i == len(values)-1 {
		return false
	}
	before, after := values[i-1], values[i+1]
	return before == values[i] && after == values[i]
}

// nameCurve joins the end of a curve to a swatch of its line and its label, at the height y.
func (s *sheet) nameCurve(algorithm int, label string, end vg.Point, y vg.Length) {
	const air = 2
	swatch := end.X + connectorWidth
	s.StrokeLine2(draw.LineStyle{Color: color.Gray{Y: 160}, Width: 0.5}, end.X+air, end.Y, swatch-air, y)
	s.StrokeLine2(pen(algorithm), swatch, y, swatch+swatchWidth, y)
	s.FillText(figure.TextStyle(draw.XLeft, draw.YCenter), vg.Point{X: swatch + swatchWidth + swatchGap, Y: y}, label)
}

// spread moves ascending positions until they are gap apart, and keeps them between lo and hi.
func spread(wanted []vg.Length, gap, lo, hi vg.Length) []vg.Length {
	places := make([]vg.Length, len(wanted))
	for i, at := range wanted {
		places[i] = max(at, lo)
		lo = places[i] + gap
	}
	for i, at := range slices.Backward(places) {
		places[i] = min(at, hi)
		hi = places[i] - gap
	}
	return places
}
