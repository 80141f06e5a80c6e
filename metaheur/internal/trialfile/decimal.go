package trialfile

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
)

// A decimalStyle is what a file's numbers show of its decimal mark. Only the likes of 1,234 and 1.234 depend on it.
type decimalStyle struct {
	// points and commas say that some number reads with that mark only.
	points, commas bool
	separator      string
}

func detectDecimal(cells []string, separator string) decimalStyle {
	d := decimalStyle{separator: separator}
	for _, cell := range cells {
		point, comma := celltext.Readings(cell)
		d.points = d.points || point && !comma
		d.commas = d.commas || comma && !point
	}
	return d
}

// mark returns the decimal mark, if the file leaves no doubt of it.
func (d decimalStyle) mark() celltext.Mark {
	switch {
	case d.commas && !d.points:
		return celltext.Comma
	case !d.commas && (d.points || d.separator == ","):
		return celltext.Point
	}
	return celltext.UnknownMark
}

// isAmbiguous reports whether cell is another number with each mark.
func isAmbiguous(cell string) bool {
	point, comma := celltext.Readings(cell)
	return point && comma && strings.ContainsAny(cell, ".,")
}

// respell turns a number as Go spells it into a cell.
func (d decimalStyle) respell(number string) string {
	mark := d.mark()
	if mark == celltext.UnknownMark && isAmbiguous(number) {
		number = withTrailingZero(number)
	}
	if mark == celltext.Comma || mark == celltext.UnknownMark && d.separator == ";" {
		return strings.Replace(number, ".", ",", 1)
	}
	return number
}

// withTrailingZero turns 1.234 into 1.2340, and 1.234e-05 into 1.2340e-05, which cannot be groups of thousands.
func withTrailingZero(number string) string {
	end := strings.Index(number, ".") + len(".234")
	return number[:end] + "0" + number[end:]
}

var errNotANumber = errors.New("is not a number")

// parse reads a number, which may be infinite or NaN. isGuess says that it could be a thousand times more or less.
// An error completes a sentence that begins with the cell.
func (d decimalStyle) parse(cell string) (v float64, isGuess bool, err error) {
	mark := celltext.Point
	point, comma := celltext.Readings(cell)
	switch {
	case isAmbiguous(cell):
		mark, isGuess, err = d.resolve(cell)
	case comma && !point:
		mark = celltext.Comma
	}
	if err != nil {
		return 0, false, err
	}
	if number, isNumeral := celltext.AppendNumber(nil, cell, mark); isNumeral {
		cell = string(number)
	}
	v, err = strconv.ParseFloat(cell, 64)
	if err != nil || strings.Contains(cell, "_") { // Go would read 1_2 as 12
		return 0, false, errNotANumber
	}
	return v, isGuess, nil
}

// resolve returns the mark to read an ambiguous cell with.
func (d decimalStyle) resolve(cell string) (mark celltext.Mark, isGuess bool, err error) {
	own := celltext.Point
	if strings.Contains(cell, ",") {
		own = celltext.Comma
	}
	switch {
	case d.points && d.commas:
		return 0, false, fmt.Errorf("is ambiguous, since the file has both decimal points and decimal commas; write %s or %s",
			withTrailingZero(strings.ReplaceAll(cell, ",", ".")), strings.NewReplacer(",", "", ".", "").Replace(cell))
	case d.mark() == celltext.UnknownMark:
		return own, true, nil
	}
	return d.mark(), own != d.mark(), nil
}
