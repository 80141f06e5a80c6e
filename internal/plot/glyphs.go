package plot

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/internal/warning"
)

const (
	placeholder = '□'
	maxQuoted   = 10 // characters that a warning spells out
)

// A glyphChecker is a canvas that draws a placeholder for each character that it cannot show, and remembers them.
type glyphChecker struct {
	vg.CanvasWriterTo
	missing []rune
}

// FillString implements [vg.Canvas].
func (c *glyphChecker) FillString(face font.Face, at vg.Point, text string) {
	// The canvases do not place accents, so an e and an acute, as macOS spells file names, must become one é.
	text = norm.NFC.String(text)
	text = strings.Map(func(r rune) rune {
		if canShow(face, r) {
			return r
		}
		if !slices.Contains(c.missing, r) {
			c.missing = append(c.missing, r)
		}
		return placeholder
	}, text)
	c.CanvasWriterTo.FillString(face, at, text)
}

func canShow(face font.Face, r rune) bool {
	if unicode.Is(unicode.Hebrew, r) {
		return false // the font has these letters, but they would run from left to right
	}
	glyph, err := face.Face.GlyphIndex(nil, r)
	return err == nil && glyph != 0
}

// warnings says what the file at path does not show, if anything.
func (c *glyphChecker) warnings(path string) []warning.Warning {
	if len(c.missing) == 0 {
		return nil
	}
	quoted := fmt.Sprintf("%q", string(c.missing[:min(len(c.missing), maxQuoted)]))
	if len(c.missing) > maxQuoted {
		quoted += fmt.Sprintf(" and %d more", len(c.missing)-maxQuoted)
	}
	return []warning.Warning{warning.New(warning.Output,
		"%s cannot show the characters %s, and has boxes in their place; an .svg plot keeps them",
		path, quoted)}
}
