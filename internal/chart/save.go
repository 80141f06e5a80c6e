package chart

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
)

// Format returns the image format that the extension of path asks for: "svg", "png" or "pdf".
// A stream such as /dev/stdout needs no extension, and gets SVG.
func Format(path string) (string, error) {
	extension := strings.ToLower(filepath.Ext(path))
	switch extension {
	case ".svg", ".png", ".pdf":
		return extension[1:], nil
	}
	if extension == "" && atomicfile.IsStream(path) {
		return "svg", nil
	}
	return "", fmt.Errorf("%s: the name of a plot must end in .svg, .png or .pdf", path)
}

// Save writes p to a file, whole or not at all. It warns of text that the format cannot show.
func Save(p *plot.Plot, path string) (warnings []string, err error) {
	return SaveGrid([][]*plot.Plot{{p}}, Width, Height, path)
}

// SaveGrid is Save for rows of plots, each of the given size. A nil plot leaves a gap.
func SaveGrid(plots [][]*plot.Plot, width, height vg.Length, path string) (warnings []string, err error) {
	tiles := draw.Tiles{
		Rows: len(plots), Cols: len(plots[0]),
		PadX: 14, PadY: 14,
		PadTop: 6, PadRight: 12, PadBottom: 6, PadLeft: 6,
	}
	size := vg.Point{X: width * vg.Length(tiles.Cols), Y: height * vg.Length(tiles.Rows)}
	var file bytes.Buffer
	warnings, err = Render(&file, path, size, func(canvas vg.Canvas) {
		for i, row := range plots {
			for j, p := range row {
				if p != nil {
					p.Draw(tiles.At(draw.NewCanvas(canvas, size.X, size.Y), j, i))
				}
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return warnings, atomicfile.WriteBytes(path, file.Bytes())
}

// Render writes what paint draws, in the format of a file at path. It warns of text that the format cannot show.
func Render(w io.Writer, path string, size vg.Point, paint func(vg.Canvas)) (warnings []string, err error) {
	format, err := Format(path)
	if err != nil {
		return nil, err
	}
	canvas, err := newCanvas(size.X, size.Y, format)
	if err != nil {
		return nil, err
	}
	paint(canvas)
	if _, err := canvas.WriteTo(w); err != nil {
		return nil, err
	}
	if checked, ok := canvas.(*glyphChecker); ok {
		return checked.warnings(path), nil
	}
	return nil, nil
}

func newCanvas(width, height vg.Length, format string) (vg.CanvasWriterTo, error) {
	if format == "pdf" {
		return &glyphChecker{CanvasWriterTo: newPDFCanvas(width, height)}, nil
	}
	canvas, err := draw.NewFormattedCanvas(width, height, format)
	if err != nil {
		return nil, err
	}
	if format == "svg" {
		return canvas, nil // it holds text, for which the viewer finds the fonts
	}
	return &glyphChecker{CanvasWriterTo: canvas}, nil
}
