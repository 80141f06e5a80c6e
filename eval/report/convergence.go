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
	c, budget := curve{algorithm: s.algorithm}, 0
	var records []eval.Record
	for _, r := range s.records {
		// An infeasible run has no history because it found nothing, and so it counts.
		if n := len(r.History); n > 0 {
			records, budget = append(records, r), max(budget, r.Evaluations, r.History[n-1].Evaluations)
		} else if math.IsInf(r.Score, 1) {
			records = append(records, r)
		}
	}
	values := make([]float64, len(records))
	for i := 1; i <= curvePoints && budget > 0; i++ {
		// The points are closer at the start, where the curves are steep.
		evaluations := math.Ceil(float64(budget) * math.Pow(float64(i)/curvePoints, 1.5))
		for j, r := range records {
			values[j] = math.Inf(1)
			n := sort.Search(len(r.History), func(k int) bool { return float64(r.History[k].Evaluations) > evaluations })
			if n > 0 && !math.IsNaN(r.History[n-1].Value) {
				values[j] = r.History[n-1].Value
			}
			if p.Function {
				values[j] -= p.Optimum
			}
		}
		slices.Sort(values)
		if median := quantile(values, 0.5); median < math.Inf(1) {
			c.evaluations, c.median = append(c.evaluations, evaluations), append(c.median, median)
			c.lower, c.upper = append(c.lower, quantile(values, 0.25)), append(c.upper, quantile(values, 0.75))
		}
	}
	return c
}

// convergence returns nil if there is no history to draw.
func (a *analysis) convergence(p *problem) *sheet {
	var curves []curve
	xs, ys := []float64{0}, []float64(nil)
	for _, s := range p.ranked {
		if c := newCurve(p, s); len(c.median) > 0 {
			curves, xs, ys = append(curves, c), append(xs, c.evaluations...), slices.Concat(ys, c.lower, c.median, c.upper)
		}
	}
	if len(curves) == 0 {
		return nil
	}
	slices.SortStableFunc(curves, func(c, d curve) int { return cmp.Compare(c.end(), d.end()) })
	x, y := newScale(xs, false), newScale(ys, true)
	measure := "training loss"
	if p.Function {
		measure = "best value − optimum"
	}
	plot := chart.New("", "evaluations", measure)
	x.apply(&plot.X)
	y.apply(&plot.Y)
	plot.X.Min, plot.X.Max = 0, 1

	const leaderWidth, swatch, gap, axisHeight = 30, 24, 5, 45
	labels, row := a.labels()
	s := newSheet(p.Name, max(290, row.Y*vg.Length(len(curves))+axisHeight))
	left := draw.Crop(s.Canvas, 0, -(leaderWidth + swatch + gap + row.X), 0, 0)
	plot.Draw(left)
	area := plot.DataCanvas(left)
	toX, toY := plot.Transforms(&area)
	trace := func(c curve, values []float64) (points []vg.Point) {
		for i, v := range values {
			// Inside a flat stretch a point adds nothing but bytes.
			if i == 0 || i == len(values)-1 || v != values[i-1] || v != values[i+1] {
				points = append(points, vg.Point{X: toX(x.at(c.evaluations[i])), Y: toY(y.at(v))})
			}
		}
		return points
	}
	var ends []vg.Length
	for _, c := range curves {
		back := trace(c, c.upper)
		slices.Reverse(back)
		s.FillPolygon(tint(c.algorithm, min(0.18, 0.8/float64(len(curves))+0.02)), append(trace(c, c.lower), back...))
		ends = append(ends, toY(y.at(c.end())))
	}
	places := spread(ends, row.Y, area.Min.Y, area.Max.Y-row.Y/2)
	for i, c := range slices.Backward(curves) {
		s.StrokeLines(pen(c.algorithm), trace(c, c.median))
		key := area.Max.X + leaderWidth
		s.StrokeLine2(draw.LineStyle{Color: color.Gray{Y: 160}, Width: 0.5}, area.Max.X+2, ends[i], key-2, places[i])
		s.StrokeLine2(pen(c.algorithm), key, places[i], key+swatch, places[i])
		s.FillText(textStyle(draw.XLeft, draw.YCenter), vg.Point{X: key + swatch + gap, Y: places[i]}, labels[c.algorithm])
	}
	return s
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
