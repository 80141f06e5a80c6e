package plot

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"io"
	"math"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// A pdfCanvas is a [vg.CanvasWriterTo] for one page of PDF, with text in Unicode.
//
// It stands in for gonum's vgpdf, which declares its fonts as Windows-1252 and then writes
// UTF-8 in them, so that é comes out as Ã©. Only the glyphs in use are embedded.
type pdfCanvas struct {
	doc           *fpdf.Fpdf
	width, height vg.Length
	// lineWidths has an entry for each Push, and the current width last. PDF itself restores all else.
	lineWidths []vg.Length
	embedded   map[string]bool // by the name of the font
}

func newPDFCanvas(width, height vg.Length) *pdfCanvas {
	size := fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}
	c := &pdfCanvas{
		doc:        fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: size}),
		width:      width,
		height:     height,
		lineWidths: make([]vg.Length, 1),
		embedded:   map[string]bool{},
	}
	c.doc.AddPage()
	c.Push() // fpdf transforms only between a Push and a Pop
	vg.Initialize(c)
	return c
}

// fromTop returns a point as fpdf takes it. That turns it back, since PDF, like vg, measures from the bottom.
func (c *pdfCanvas) fromTop(p vg.Point) (x, y float64) {
	return p.X.Points(), (c.height - p.Y).Points()
}

func (c *pdfCanvas) Size() (width, height vg.Length) { return c.width, c.height }

func (c *pdfCanvas) lineWidth() vg.Length { return c.lineWidths[len(c.lineWidths)-1] }

func (c *pdfCanvas) SetLineWidth(width vg.Length) {
	c.lineWidths[len(c.lineWidths)-1] = width
	c.doc.SetLineWidth(max(width.Points(), 0))
}

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	dashes := make([]float64, len(pattern))
	for i, length := range pattern {
		dashes[i] = length.Points()
	}
	c.doc.SetDashPattern(dashes, offset.Points())
}

func (c *pdfCanvas) SetColor(colour color.Color) {
	if colour == nil {
		colour = color.Black
	}
	v := color.NRGBAModel.Convert(colour).(color.NRGBA)
	c.doc.SetDrawColor(int(v.R), int(v.G), int(v.B))
	c.doc.SetFillColor(int(v.R), int(v.G), int(v.B))
	c.doc.SetTextColor(int(v.R), int(v.G), int(v.B))
	c.doc.SetAlpha(float64(v.A)/math.MaxUint8, "Normal")
}

func (c *pdfCanvas) Rotate(radians float64) {
	sin, cos := math.Sincos(radians)
	c.doc.Transform(fpdf.TransformMatrix{A: cos, B: sin, C: -sin, D: cos})
}

func (c *pdfCanvas) Translate(by vg.Point) {
	c.doc.Transform(fpdf.TransformMatrix{A: 1, D: 1, E: by.X.Points(), F: by.Y.Points()})
}

func (c *pdfCanvas) Scale(x, y float64) { c.doc.Transform(fpdf.TransformMatrix{A: x, D: y}) }

func (c *pdfCanvas) Push() {
	c.lineWidths = append(c.lineWidths, c.lineWidth())
	c.doc.TransformBegin()
}

func (c *pdfCanvas) Pop() {
	c.lineWidths = c.lineWidths[:len(c.lineWidths)-1]
	c.doc.TransformEnd()
}

func (c *pdfCanvas) Stroke(path vg.Path) {
	if c.lineWidth() > 0 {
		c.trace(path)
		c.doc.DrawPath("D")
	}
}

func (c *pdfCanvas) Fill(path vg.Path) {
	c.trace(path)
	c.doc.DrawPath("F")
}

// trace makes path the current one. It knows the parts that lines, boxes and markers are made of.
func (c *pdfCanvas) trace(path vg.Path) {
	const degrees = 180 / math.Pi
	for _, part := range path {
		x, y := c.fromTop(part.Pos)
		switch part.Type {
		case vg.MoveComp:
			c.doc.MoveTo(x, y)
		case vg.LineComp:
			c.doc.LineTo(x, y)
		case vg.ArcComp:
			radius := part.Radius.Points()
			c.doc.ArcTo(x, y, radius, radius, 0, part.Start*degrees, (part.Start+part.Angle)*degrees)
		case vg.CloseComp:
			c.doc.ClosePath()
		default:
			c.doc.SetError(errors.New("a PDF plot cannot hold Bézier curves"))
		}
	}
}

// FillString needs text that the font has glyphs for, as a [glyphChecker] gives it.
func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	if face.Font.Size == 0 {
		return
	}
	c.embed(face)
	c.doc.SetFont(face.Name(), "", face.Font.Size.Points())
	x, y := c.fromTop(at)
	c.doc.Text(x, y, text)
}

func (c *pdfCanvas) embed(face font.Face) {
	if c.embedded[face.Name()] {
		return
	}
	var source bytes.Buffer
	if _, err := face.Face.WriteSourceTo(nil, &source); err != nil {
		c.doc.SetError(err)
		return
	}
	c.doc.AddUTF8FontFromBytes(face.Name(), "", source.Bytes())
	c.embedded[face.Name()] = true
}

func (c *pdfCanvas) DrawImage(vg.Rectangle, image.Image) {
	c.doc.SetError(errors.New("a PDF plot cannot hold images"))
}

// WriteTo ends the page and writes the document, or returns the first error of the drawing.
func (c *pdfCanvas) WriteTo(w io.Writer) (int64, error) {
	c.Pop()
	var document bytes.Buffer
	if err := c.doc.Output(&document); err != nil {
		return 0, err
	}
	// pdflatex warns whenever two figures with such a group share a page, and transparency does not need it.
	// Blanks keep the offsets that the file records.
	group := []byte("/Group <</Type /Group /S /Transparency /CS /DeviceRGB>>")
	n, err := w.Write(bytes.Replace(document.Bytes(), group, bytes.Repeat([]byte(" "), len(group)), 1))
	return int64(n), err
}
