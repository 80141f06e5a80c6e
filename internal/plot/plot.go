package plot

import (
	"image/color"
	"strings"

	gonumplot "gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Tick is a labelled mark on an axis.
type Tick = gonumplot.Tick

// An Axis is one side of a [Plot].
type Axis struct {
	Label string
	Scale Scale
	// Ticks replace those of the scale, unless they are nil. Their values are in the units of the data.
	Ticks []Tick
}

// Linear returns an axis that holds the values.
func Linear(label string, values ...float64) Axis {
	return Axis{Label: label, Scale: NewScale(values, false)}
}

// Rows returns an axis with a name at each whole number from 0, the first at the top. The names wrap at the given width.
func Rows(label string, names []string, width vg.Length) Axis {
	a := Linear(label, -0.5, float64(len(names))-0.5)
	a.Scale.lo, a.Scale.hi = a.Scale.hi, a.Scale.lo
	for i, name := range names {
		a.Ticks = append(a.Ticks, Tick{Value: float64(i), Label: Wrap(TextStyle(draw.XRight, draw.YCenter), name, width)})
	}
	return a
}

// RowHeight returns the room that each name of an axis from [Rows] needs.
func (a Axis) RowHeight() vg.Length {
	const least, gap = 16, 4
	height := vg.Length(least)
	for _, tick := range a.Ticks {
		height = max(height, TextStyle(draw.XRight, draw.YCenter).Height(tick.Label)+gap)
	}
	return height
}

// namesWidth returns that of the widest label among the Ticks.
func (a Axis) namesWidth() (width vg.Length) {
	for _, tick := range a.Ticks {
		width = max(width, TextStyle(draw.XRight, draw.YCenter).Width(tick.Label))
	}
	return width
}

// apply takes the room that one character of a tick's label needs along the axis.
func (a Axis) apply(axis *gonumplot.Axis, length, perCharacter vg.Length) {
	const leastPart = 22
	axis.Label.Text = Wrap(axis.Label.TextStyle, a.Label, length)
	if a.Ticks == nil {
		a.Scale.Apply(axis, max(int(length/leastPart), 3), int(length/perCharacter))
		return
	}
	ticks := make(gonumplot.ConstantTicks, len(a.Ticks))
	for i, tick := range a.Ticks {
		ticks[i] = Tick{Value: a.Scale.At(tick.Value), Label: tick.Label}
	}
	axis.Min, axis.Max = -air, 1+air
	axis.Tick.Marker = ticks
}

// A Series is a way to draw some data: as a line, as dots or both. It is in the legend under its name.
type Series struct {
	Name string
	Line draw.LineStyle
	Dot  draw.GlyphStyle
}

// LineOf returns series i as a line. Its dashes tell it from its neighbours in print.
func LineOf(i int, name string) Series {
	dashes := [][]vg.Length{nil, {5, 2}, {1.5, 1.5}, {6, 2, 1.5, 2}}
	return Series{Name: name, Line: draw.LineStyle{Color: Color(i), Width: 1.4, Dashes: dashes[i%len(dashes)]}}
}

// Guide returns a thin grey line, for what the data are held against.
func Guide() Series {
	return Series{Line: draw.LineStyle{Color: color.Gray{Y: 90}, Width: 0.8, Dashes: []vg.Length{3, 2}}}
}

// DotsOf returns a series of filled circles.
func DotsOf(c color.Color, radius vg.Length, name string) Series {
	return Series{Name: name, Dot: draw.GlyphStyle{Color: c, Radius: radius, Shape: draw.CircleGlyph{}}}
}

// MarksOf returns a series of another shape than a dot, which tells it from the dots in print.
func MarksOf(shape draw.GlyphDrawer, c color.Color, name string) Series {
	return Series{Name: name, Dot: draw.GlyphStyle{Color: c, Radius: 2.8, Shape: shape}}
}

// A Plot is a sheet with two axes, and a legend above them.
type Plot struct {
	*Sheet
	x, y     Scale
	toX, toY func(float64) vg.Length
}

// NewPlot returns empty axes. The height is without that of the legend.
func NewPlot(width, height vg.Length, x, y Axis, legend ...Series) *Plot {
	return NewTitledPlot("", width, height, x, y, legend...)
}

// NewTitledPlot is [NewPlot] below a title.
func NewTitledPlot(title string, width, height vg.Length, x, y Axis, legend ...Series) *Plot {
	keys, legendHeight := layOutLegend(legend, width-2*Margin)
	sheet := NewSheet(title, width, height+legendHeight)
	for _, key := range keys {
		key.draw(sheet)
	}
	return newPlotOn(sheet, height, legendHeight, x, y)
}

// newPlotOn draws axes of the given height, below a header that takes the rest of the sheet.
func newPlotOn(sheet *Sheet, height, header vg.Length, x, y Axis) *Plot {
	const roomForOtherAxis = 45
	xLength := sheet.size.X - 2*Margin - max(roomForOtherAxis, y.namesWidth()+roomForOtherAxis/2)
	p := &Plot{Sheet: sheet, x: x.Scale, y: y.Scale}
	frame := newFrame()
	x.apply(&frame.X, xLength, 7.5)
	y.apply(&frame.Y, height-roomForOtherAxis/2, 1) // its labels stand above one another
	below := draw.Crop(p.Canvas, 0, 0, 0, -header)
	frame.Draw(below)
	area := frame.DataCanvas(below)
	p.toX, p.toY = frame.Transforms(&area)
	return p
}

// newFrame returns empty axes with a light grid.
func newFrame() *gonumplot.Plot {
	frame := gonumplot.New()
	frame.BackgroundColor = nil
	for _, axis := range []*gonumplot.Axis{&frame.X, &frame.Y} {
		axis.Label.TextStyle.Font = labelFont
		axis.Tick.Label.Font = labelFont
	}
	frame.X.Label.Padding, frame.Y.Label.Padding = 2, 3
	lightGrey := color.Gray{Y: 230}
	grid := plotter.NewGrid()
	grid.Horizontal.Color = lightGrey
	grid.Vertical.Color = lightGrey
	frame.Add(grid)
	return frame
}

// At returns the place of a point.
func (p *Plot) At(x, y float64) vg.Point { return vg.Point{X: p.toX(p.x.At(x)), Y: p.toY(p.y.At(y))} }

// Add draws points.
func (p *Plot) Add(s Series, xs, ys []float64) {
	points := make([]vg.Point, len(xs))
	for i, x := range xs {
		points[i] = p.At(x, ys[i])
	}
	s.draw(p.Sheet, points, points)
}

// Segment draws the line of s between two points.
func (p *Plot) Segment(s Series, x1, y1, x2, y2 float64) {
	p.StrokeLines(s.Line, []vg.Point{p.At(x1, y1), p.At(x2, y2)})
}

// Box fills the rectangle between two points.
func (p *Plot) Box(c color.Color, x1, y1, x2, y2 float64) {
	p.FillPolygon(c, []vg.Point{p.At(x1, y1), p.At(x2, y1), p.At(x2, y2), p.At(x1, y2)})
}

// Band fills the area between two lines.
func (p *Plot) Band(c color.Color, xs, lower, upper []float64) {
	outline := make([]vg.Point, 2*len(xs))
	for i, x := range xs {
		outline[i], outline[len(outline)-1-i] = p.At(x, lower[i]), p.At(x, upper[i])
	}
	p.FillPolygon(c, outline)
}

// Rug marks values along the foot of the plot.
func (p *Plot) Rug(style draw.LineStyle, xs []float64) {
	const height = 5
	foot := p.toY(-air)
	for _, x := range xs {
		at := p.toX(p.x.At(x))
		p.StrokeLine2(style, at, foot, at, foot+height)
	}
}

func (s Series) draw(on *Sheet, line, dots []vg.Point) {
	if s.Line.Width > 0 {
		on.StrokeLines(s.Line, line)
	}
	for _, dot := range dots {
		on.DrawGlyphNoClip(s.Dot, dot) // which does nothing without a shape
	}
}

// The measures of a legend.
const swatchWidth, swatchGap, keyGap, keyHeight = 24, 4, 9, 13

// A key is one entry of a legend, so far right of and below the top left corner.
type key struct {
	Series
	right, down vg.Length
}

// layOutLegend fills rows with the keys.
func layOutLegend(legend []Series, width vg.Length) (keys []key, height vg.Length) {
	style := TextStyle(draw.XLeft, draw.YCenter)
	var right, rowTop vg.Length
	for _, s := range legend {
		s.Name = Wrap(style, s.Name, width-swatchWidth-swatchGap)
		keyWidth := swatchWidth + swatchGap + style.Width(s.Name)
		if right+keyWidth > width {
			right, rowTop = 0, height
		}
		tall := keyHeight * vg.Length(1+strings.Count(s.Name, "\n"))
		height = max(height, rowTop+tall)
		keys = append(keys, key{s, right, rowTop + tall/2 - 3})
		right += keyWidth + keyGap
	}
	if len(keys) > 0 {
		height += swatchGap
	}
	return keys, height
}

func (k key) draw(on *Sheet) {
	at := func(right vg.Length) vg.Point { return vg.Point{X: on.Min.X + k.right + right, Y: on.Max.Y - k.down} }
	k.Dot.Radius = max(k.Dot.Radius, 2.5)
	k.Series.draw(on, []vg.Point{at(0), at(swatchWidth)}, []vg.Point{at(swatchWidth / 2)})
	on.FillText(TextStyle(draw.XLeft, draw.YCenter), at(swatchWidth+swatchGap), k.Name)
}
