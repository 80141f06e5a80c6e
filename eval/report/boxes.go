package report

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/plot"
)

// boxes is the plotFunc of the box plots. It lays them on their sides, which leaves room for the names.
func (a *analysis) boxes(p *problem, name string) (*page.Figure, error) {
	samples := slices.DeleteFunc(slices.Clone(p.ranked), (*sample).empty)
	if len(samples) == 0 {
		return nil, nil
	}
	var scores []float64
	var labels []string
	for _, s := range samples {
		for _, cost := range s.costs {
			scores = append(scores, orient(p.ProblemInfo, cost))
		}
		label := a.titles[s.algorithm]
		if s.infeasible > 0 {
			label += fmt.Sprintf(" (%d infeasible)", s.infeasible)
		}
		labels = append(labels, label)
	}
	const nameWidth, axisHeight, fewestRows = 115, 40, 3
	x := plot.Axis{Label: p.measure(), Scale: plot.NewScale(scores, !p.HigherIsBetter)}
	y := plot.Rows("", labels, nameWidth)
	axes := plot.NewTitledPlot(p.Name, columnWide, y.RowHeight()*vg.Length(max(len(samples), fewestRows))+axisHeight, x, y)
	for row, s := range samples {
		drawBox(axes.Sheet, s.algorithm, func(q float64) vg.Point {
			return axes.At(orient(p.ProblemInfo, quantile(s.costs, q)), float64(row))
		})
	}
	return newFigure(name, "Final scores on "+p.Name, axes.Sheet)
}

// drawBox draws one box with its whiskers. The function at places each quantile.
func drawBox(s *plot.Sheet, algorithm int, at func(q float64) vg.Point) {
	const halfBox, halfCap = 5, 3
	y := at(0.5).Y
	lower := at(0.25).X
	median := at(0.5).X
	upper := at(0.75).X
	bottom, top := y-halfBox, y+halfBox
	box := []vg.Point{{X: lower, Y: bottom}, {X: upper, Y: bottom}, {X: upper, Y: top}, {X: lower, Y: top}}
	whisker := func(from, to vg.Length) []vg.Point {
		return []vg.Point{{X: from, Y: y}, {X: to, Y: y}, {X: to, Y: y - halfCap}, {X: to, Y: y + halfCap}}
	}
	outline := draw.LineStyle{Color: plot.Color(algorithm), Width: 1}
	s.FillPolygon(plot.Tint(algorithm, 0.35), box)
	s.StrokeLines(outline, append(box, box[0]), whisker(lower, at(0).X), whisker(upper, at(1).X))
	s.StrokeLine2(draw.LineStyle{Color: color.Black, Width: 2}, median, bottom-1, median, top+1)
}
