package report

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wolfnet-go/wolfnet/eval/internal/figure"
	"github.com/wolfnet-go/wolfnet/internal/chart"
)

// boxes lays the box plots on their sides, which leaves room for the names. It returns nil without scores.
func (a *analysis) boxes(p *problem) *sheet {
	samples := slices.DeleteFunc(slices.Clone(p.ranked), (*sample).empty)
	if len(samples) == 0 {
		return nil
	}
	slices.Reverse(samples)
	labels, row := a.labels()
	var scores []float64
	var names plot.ConstantTicks
	for i, s := range samples {
		for _, cost := range s.costs {
			scores = append(scores, orient(p.ProblemInfo, cost))
		}
		label := labels[s.algorithm]
		if s.infeasible > 0 {
			label += fmt.Sprintf(" (%d infeasible)", s.infeasible)
		}
		names = append(names, plot.Tick{Value: float64(i), Label: label})
	}
	x := figure.NewScale(scores, !p.HigherIsBetter)
	frame := chart.New("", figure.Wrap(figure.TextStyle(draw.XLeft, draw.YTop), p.measure(), sheetWidth), "")
	x.Apply(&frame.X, axisParts, axisRoom)
	frame.Y.Min = -0.5
	frame.Y.Max = float64(len(samples)) - 0.5
	frame.Y.Tick.Marker = names

	const axisHeight, minRowHeight = 40, 19
	s := newSheet(p.Name, max(row.Y, minRowHeight)*vg.Length(len(samples))+axisHeight)
	frame.Draw(s.Canvas)
	area := frame.DataCanvas(s.Canvas)
	toX, toY := frame.Transforms(&area)
	for i, sample := range samples {
		at := func(q float64) vg.Length {
			score := orient(p.ProblemInfo, quantile(sample.costs, q))
			return toX(x.At(score))
		}
		s.drawBox(sample.algorithm, toY(float64(i)), at)
	}
	return s
}

// drawBox draws one box with its whiskers at the height y. The function at places each quantile.
func (s *sheet) drawBox(algorithm int, y vg.Length, at func(q float64) vg.Length) {
	const halfBox, halfCap = 5, 3
	lower := at(0.25)
	median := at(0.5)
	upper := at(0.75)
	bottom, top := y-halfBox, y+halfBox
	box := []vg.Point{{X: lower, Y: bottom}, {X: upper, Y: bottom}, {X: upper, Y: top}, {X: lower, Y: top}}
	whisker := func(from, to vg.Length) []vg.Point {
		return []vg.Point{{X: from, Y: y}, {X: to, Y: y}, {X: to, Y: y - halfCap}, {X: to, Y: y + halfCap}}
	}
	outline := draw.LineStyle{Color: chart.Color(algorithm), Width: 1}
	s.FillPolygon(figure.Tint(algorithm, 0.35), box)
	s.StrokeLines(outline, append(box, box[0]), whisker(lower, at(0)), whisker(upper, at(1)))
	s.StrokeLine2(draw.LineStyle{Color: color.Black, Width: 2}, median, bottom-1, median, top+1)
}
