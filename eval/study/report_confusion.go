package study

import (
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/eval/metrics"
	"github.com/wolfnet-go/wolfnet/internal/plot"
)

// mostConfused is the most classes whose confusion matrix fits a page.
const mostConfused = 40

func (r *report) confusion() page.Figure {
	classes := r.shown[0].labels
	classes = classes[:min(len(classes), mostConfused)]
	var truth, predicted []int
	for _, a := range r.shown {
		truth = append(truth, int(a.actual(0)))
		predicted = append(predicted, a.Classes[a.row])
	}
	m := newMatrix(metrics.Confusion(truth, predicted, len(classes)), classes)
	caption := "The number of " + r.shownRows() + " by their class and their prediction. The shade is the share of the row."
	caption += r.unweightedNote()
	if r.Model.Costs() != nil {
		caption += " The prediction is the class with the least expected cost, which need not be the most probable."
	}
	f := r.figure("confusion", "Confusion matrix", caption, m.draw())
	f.Compact = m.width() <= compactWidth*6/5
	return f
}

// A matrix is the layout of a confusion matrix.
type matrix struct {
	counts [][]int
	names  []string
	digits draw.TextStyle
	cell   vg.Length
	// left and below are the room for the names and the axes' labels. The names below stand upright if they are wider than a cell.
	left, below vg.Length
	upright     bool
}

const labelRoom, nameGap = 18, 4

func newMatrix(counts [][]int, classes []string) matrix {
	const largestCell = 70
	m := matrix{counts: counts, digits: plot.TextStyle(draw.XCenter, draw.YCenter)}
	var widest vg.Length
	for _, class := range classes {
		name := plot.Shorten(m.digits, class, nameWidth)
		m.names = append(m.names, name)
		widest = max(widest, m.digits.Width(name))
	}
	m.left = labelRoom + widest + nameGap
	m.cell = min((compactWidth-2*plot.Margin-m.left)/vg.Length(len(classes)), largestCell)
	if len(classes) > 6 {
		m.digits.Font.Size = 8
	}
	m.cell = max(m.cell, m.digits.Width(strconv.Itoa(slices.Max(slices.Concat(counts...))))+nameGap, 14)
	m.upright = widest+nameGap > m.cell
	m.below = labelRoom + m.digits.Height("0") + nameGap
	if m.upright {
		m.below = m.left
	}
	return m
}

func (m matrix) side() vg.Length { return m.cell * vg.Length(len(m.names)) }

func (m matrix) width() vg.Length { return max(2*plot.Margin+m.left+m.side(), compactWidth) }

func (m matrix) draw() *plot.Sheet {
	s := plot.NewSheet("", m.width(), m.side()+m.below)
	start := s.Center().X - (m.left+m.side())/2
	// at counts cells from the top left corner.
	at := func(column, row float64) vg.Point {
		return vg.Point{X: start + m.left + vg.Length(column)*m.cell, Y: s.Max.Y - vg.Length(row)*m.cell}
	}
	n := float64(len(m.names))
	for i, row := range m.counts {
		total := 0
		for _, count := range row {
			total += count
		}
		for j, count := range row {
			m.drawCell(s, at(float64(j)+0.5, float64(i)+0.5), count, total)
		}
		middle := float64(i) + 0.5
		s.FillText(plot.TextStyle(draw.XRight, draw.YCenter), at(0, middle).Sub(vg.Point{X: nameGap}), m.names[i])
		style := plot.TextStyle(draw.XCenter, draw.YTop)
		if m.upright {
			style = turned(plot.TextStyle(draw.XRight, draw.YCenter))
		}
		s.FillText(style, at(middle, n).Sub(vg.Point{Y: nameGap}), m.names[i])
	}
	s.StrokeLines(draw.LineStyle{Color: plot.Tint(0, 1), Width: 0.5}, []vg.Point{at(0, 0), at(n, 0), at(n, n), at(0, n), at(0, 0)})
	s.FillText(turned(plot.TextStyle(draw.XCenter, draw.YTop)), vg.Point{X: start, Y: at(0, n/2).Y}, "actual")
	s.FillText(plot.TextStyle(draw.XCenter, draw.YBottom), vg.Point{X: at(n/2, 0).X, Y: s.Min.Y}, "predicted")
	return s
}

func (m matrix) drawCell(s *plot.Sheet, centre vg.Point, count, total int) {
	style := m.digits
	if count == 0 {
		style.Color = color.Gray{Y: 170}
	} else {
		// The root lets a few mistakes show beside many correct predictions.
		shade := math.Sqrt(float64(count) / float64(total))
		half := vg.Point{X: m.cell / 2, Y: m.cell / 2}
		s.SetColor(plot.Tint(0, shade))
		s.Fill(vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}.Path())
		if shade > 0.7 {
			style.Color = color.White
		}
	}
	s.FillText(style, centre, strconv.Itoa(count))
}

func turned(style draw.TextStyle) draw.TextStyle {
	style.Rotation = math.Pi / 2
	return style
}
