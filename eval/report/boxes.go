package report

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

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
	x := newScale(scores, !p.HigherIsBetter)
	frame := chart.New("", wrap(textStyle(draw.XLeft, draw.YTop), p.measure(), sheetWidth), "")
	x.apply(&frame.X)
	frame.Y.Min, frame.Y.Max, frame.Y.Tick.Marker = -0.5, float64(len(samples))-0.5, names

	const axisHeight, half = 40, 5
	s := newSheet(p.Name, max(row.Y, 19)*vg.Length(len(samples))+axisHeight)
	frame.Draw(s.Canvas)
	area := frame.DataCanvas(s.Canvas)
	toX, toY := frame.Transforms(&area)
	for i, sample := range samples {
		at := func(q float64) vg.Length { return toX(x.at(orient(p.ProblemInfo, quantile(sample.costs, q)))) }
		y, line := toY(float64(i)), draw.LineStyle{Color: chart.Color(sample.algorithm), Width: 1}
		box := []vg.Point{{X: at(0.25), Y: y - half}, {X: at(0.75), Y: y - half}, {X: at(0.75), Y: y + half}, {X: at(0.25), Y: y + half}}
		whisker := func(from, to vg.Length) []vg.Point {
			return []vg.Point{{X: from, Y: y}, {X: to, Y: y}, {X: to, Y: y - 3}, {X: to, Y: y + 3}}
		}
		s.FillPolygon(tint(sample.algorithm, 0.35), box)
		s.StrokeLines(line, append(box, box[0]), whisker(at(0.25), at(0)), whisker(at(0.75), at(1)))
		s.StrokeLine2(draw.LineStyle{Color: color.Black, Width: 2}, at(0.5), y-half-1, at(0.5), y+half+1)
	}
	return s
}
