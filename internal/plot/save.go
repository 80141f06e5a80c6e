package plot

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg/vgimg"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/warning"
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

// Render returns the sheet as a file, in the format that path asks for. It warns of text that the format cannot show.
func (s *Sheet) Render(path string) (file []byte, warnings []warning.Warning, err error) {
	format, err := Format(path)
	if err != nil {
		return nil, nil, err
	}
	var canvas glyphChecker
	switch format {
	case "svg": // it holds text, for which the viewer finds the fonts
		svg, err := s.SVG()
		return []byte(svg), nil, err
	case "pdf":
		canvas.CanvasWriterTo = newPDFCanvas(s.size.X, s.size.Y)
	default:
		canvas.CanvasWriterTo = vgimg.PngCanvas{Canvas: vgimg.New(s.size.X, s.size.Y)}
	}
	s.replay(&canvas)
	var b bytes.Buffer
	_, err = canvas.WriteTo(&b)
	return b.Bytes(), canvas.warnings(path), err
}
