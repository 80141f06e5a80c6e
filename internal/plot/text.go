package plot

import (
	"image/color"
	"regexp"
	"strings"
	"unicode/utf8"

	gonumplot "gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wolfnet-go/wolfnet/internal/escape"
)

var labelFont = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 10}

// TextStyle returns the style of a label.
func TextStyle(x draw.XAlignment, y draw.YAlignment) draw.TextStyle {
	return draw.TextStyle{
		Color: color.Black, Font: labelFont,
		XAlign: x, YAlign: y, Handler: gonumplot.DefaultTextHandler,
	}
}

// Wrap breaks text into at most three lines, after a separator where there is one, and not inside a number.
func Wrap(style draw.TextStyle, text string, width vg.Length) string {
	return wrap(style, text, width, 3)
}

// Shorten cuts text to one line.
func Shorten(style draw.TextStyle, text string, width vg.Length) string {
	return wrap(style, text, width, 1)
}

func wrap(style draw.TextStyle, text string, width vg.Length, maxLines int) string {
	rest := []rune(validInXML(text))
	var lines []string
	for style.Width(string(rest)) > width {
		fit, separator := fitLine(style, rest, width)
		if len(lines) == maxLines-1 {
			rest = append(rest[:max(0, fit-2)], '…')
			break
		}
		if separator > fit/2 {
			fit = separator
		}
		fit = beforeNumber(rest, fit)
		lines = append(lines, strings.TrimSpace(string(rest[:fit])))
		rest = rest[fit:]
	}
	return strings.Join(append(lines, string(rest)), "\n")
}

// fitLine returns how many runes of a text that is too wide fit in the width,
// and how many up to the last separator among them, or 0 if there is none.
func fitLine(style draw.TextStyle, text []rune, width vg.Length) (fit, separator int) {
	for fit = 1; style.Width(string(text[:fit+1])) <= width; fit++ {
		if strings.ContainsRune(" :+,/_-", text[fit]) {
			separator = fit + 1
		}
	}
	return fit, separator
}

// number matches one such as -1,200.5e-07. A hyphen that follows a letter or a digit is no sign.
var number = regexp.MustCompile(`(\B[-+−])?\d+(,\d{3}\b)*(\.\d+)?([eE][-+−]?\d+)?%?`)

// beforeNumber moves a line break that is inside a number to the start of that, unless the line starts with it.
func beforeNumber(text []rune, at int) int {
	line := string(text[:at])
	for _, span := range number.FindAllStringIndex(string(text), -1) {
		isBroken := span[0] < len(line) && len(line) < span[1]
		if isBroken && strings.TrimSpace(line[:span[0]]) != "" {
			return utf8.RuneCountInString(line[:span[0]])
		}
	}
	return at
}

// validInXML replaces what XML does not allow: control characters, U+FFFE and U+FFFF.
func validInXML(text string) string {
	return strings.NewReplacer("\ufffe", "\ufffd", "\uffff", "\ufffd").Replace(escape.Line(text))
}

// Slug reduces a name to what every file system and shell accepts. That may be nothing.
func Slug(name string) string {
	const most = 40
	separates := func(r rune) bool { return !strings.ContainsRune("abcdefghijklmnopqrstuvwxyz0123456789", r) }
	words := strings.FieldsFunc(strings.ToLower(name), separates)
	s := strings.Join(words, "-")
	return strings.TrimSuffix(s[:min(len(s), most)], "-")
}
