package report

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wolfnet-go/wolfnet/internal/plot"
)

// The widths of the figures. They are about those of a paper's column and of its page, so that the text keeps its size there.
const columnWide, pageWide vg.Length = 280, 520

// series returns an algorithm's line and marker, which are the same in every plot.
// The numbers of dashes and of markers have no common factor, so that 40 algorithms differ without colour.
func (a *analysis) series(algorithm int) plot.Series {
	dashes := [][]vg.Length{nil, {5, 2}, {1.2, 1.5}, {6, 1.5, 1.2, 1.5}, {2.5, 2.5}}
	markers := []marker{
		{corners: circle, filled: true}, {corners: square}, {corners: up, filled: true}, {corners: diamond},
		{corners: square, filled: true}, {corners: circle}, {corners: diamond, filled: true}, {corners: down},
	}
	colour := plot.Color(algorithm)
	return plot.Series{
		Name: a.titles[algorithm],
		Line: draw.LineStyle{Color: colour, Width: 1.2, Dashes: dashes[algorithm%len(dashes)]},
		Dot:  draw.GlyphStyle{Color: colour, Radius: 2.8, Shape: markers[algorithm%len(markers)]},
	}
}

// A marker is a polygon, or a circle if it has no corners. Unlike gonum's, an open one hides the line behind it.
type marker struct {
	corners []vg.Point // in radii
	filled  bool
}

// The shapes of the markers.
var (
	circle  []vg.Point
	square  = []vg.Point{{X: -0.85, Y: -0.85}, {X: 0.85, Y: -0.85}, {X: 0.85, Y: 0.85}, {X: -0.85, Y: 0.85}}
	diamond = []vg.Point{{X: -1.1}, {Y: -1.2}, {X: 1.1}, {Y: 1.2}}
	up      = []vg.Point{{X: -1.05, Y: -0.75}, {X: 1.05, Y: -0.75}, {Y: 1.15}}
	down    = []vg.Point{{X: -1.05, Y: 0.75}, {X: 1.05, Y: 0.75}, {Y: -1.15}}
)

// DrawGlyph implements [draw.GlyphDrawer].
func (m marker) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	var outline vg.Path
	if len(m.corners) == 0 {
		outline.Move(at.Add(vg.Point{X: style.Radius}))
		outline.Arc(at, style.Radius, 0, 2*math.Pi)
	} else {
		outline.Move(at.Add(m.corners[0].Scale(style.Radius)))
		for _, corner := range m.corners[1:] {
			outline.Line(at.Add(corner.Scale(style.Radius)))
		}
	}
	outline.Close()
	if m.filled {
		c.SetColor(style.Color)
		c.Fill(outline)
		return
	}
	c.SetColor(color.White)
	c.Fill(outline)
	c.SetLineStyle(draw.LineStyle{Color: style.Color, Width: 0.9})
	c.Stroke(outline)
}
