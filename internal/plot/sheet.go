// Package plot draws every figure of the reports and of the command, each once for SVG, PDF and PNG.
package plot

import (
	"fmt"
	"html/template"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// Margin is the blank border of a sheet.
const Margin vg.Length = 10

// A Sheet is a figure being drawn. Its Canvas is the area within the margins and below the title.
type Sheet struct {
	draw.Canvas
	size    vg.Point
	strokes *recorder.Canvas
}

// NewSheet returns a white sheet of the given width, whose Canvas has the given height. The title may be empty.
func NewSheet(title string, width, height vg.Length) *Sheet {
	style := TextStyle(draw.XLeft, draw.YTop)
	style.Font.Size = 12
	top := Margin
	if title != "" {
		title = Wrap(style, title, width-2*Margin)
		top += style.Height(title) + Margin
	}
	s := &Sheet{size: vg.Point{X: width, Y: top + height + Margin}, strokes: &recorder.Canvas{}}
	c := draw.NewCanvas(s.strokes, s.size.X, s.size.Y)
	c.SetColor(color.White)
	c.Fill(c.Path())
	c.FillText(style, vg.Point{X: Margin, Y: c.Max.Y - Margin}, title)
	s.Canvas = draw.Crop(c, Margin, -Margin, Margin, -top)
	return s
}

// replay draws the sheet on c, with the fonts that its layout was measured in.
func (s *Sheet) replay(c vg.Canvas) {
	for _, action := range s.strokes.Actions {
		if text, ok := action.(*recorder.FillString); ok {
			c.FillString(font.DefaultCache.Lookup(text.Font, text.Size), text.Point, text.String)
		} else {
			action.ApplyTo(c)
		}
	}
}

// measuredSVG notes the width that each text was given in the layout.
type measuredSVG struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *measuredSVG) FillString(f font.Face, at vg.Point, text string) {
	c.widths = append(c.widths, f.Width(text))
	c.Canvas.FillString(f, at, text)
}

// layoutFont is the style that the canvas gives to each text.
const layoutFont = "font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;"

// SVG returns the figure as an element that is also a whole file. The canvas has escaped every text.
func (s *Sheet) SVG() (template.HTML, error) {
	out := &measuredSVG{Canvas: vgsvg.New(s.size.X, s.size.Y)}
	s.replay(out)
	var raw, b strings.Builder
	if _, err := out.WriteTo(&raw); err != nil {
		return "", err
	}
	_, body, _ := strings.Cut(raw.String(), "<svg ")
	// Few readers have the layout's font. Naming its twins and fixing
	// each text's length keeps a wider substitute from running over the plot.
	b.WriteString(`<svg font-family="Liberation Sans,Arial,Helvetica,sans-serif" `)
	for i, part := range strings.Split(body, "<text ") {
		if i > 0 {
			fmt.Fprintf(&b, `<text textLength="%.1f" lengthAdjust="spacingAndGlyphs" `, out.widths[i-1])
		}
		b.WriteString(strings.Replace(part, layoutFont, "", 1))
	}
	return template.HTML(b.String()), nil
}

// Grid returns the sheets as one, in rows of so many columns below a shared legend. There must be at least one sheet.
func Grid(sheets []*Sheet, columns int, legend ...Series) *Sheet {
	var cell vg.Point
	for _, s := range sheets {
		cell.X = max(cell.X, wholePixels(s.size.X))
		cell.Y = max(cell.Y, wholePixels(s.size.Y))
	}
	rows := numeric.DivideUp(len(sheets), columns)
	width := cell.X * vg.Length(columns)
	keys, legendHeight := layOutLegend(legend, width-2*Margin)
	grid := NewSheet("", width, cell.Y*vg.Length(rows)+wholePixels(legendHeight)-2*Margin)
	for i, s := range sheets {
		row, column := i/columns, i%columns
		grid.Push()
		grid.Translate(vg.Point{X: cell.X * vg.Length(column), Y: cell.Y * vg.Length(rows-1-row)})
		s.replay(grid.strokes)
		grid.Pop()
	}
	for _, key := range keys { // last, since the top margin of the sheets lies under them
		key.draw(grid)
	}
	return grid
}

// wholePixels rounds a length up to the pixels of a PNG. Text that is moved by a part of one is blurred.
func wholePixels(length vg.Length) vg.Length {
	const pixel = vg.Inch / vgimg.DefaultDPI
	return pixel * vg.Length(math.Ceil(float64(length/pixel)))
}
