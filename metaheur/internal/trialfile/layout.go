package trialfile

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/variable"
)

// A layout is how one file spells its rows.
type layout struct {
	columns Columns
	header  []string
	places  []int // in a row, of each of the columns' names

	separator, newline string
	decimal            decimalStyle
	encoding           encoding.Encoding
}

// newLayout returns that of a file that has no header yet.
func newLayout(c Columns, separator string) layout {
	header := c.names()
	places := make([]int, len(header))
	for k := range places {
		places[k] = k
	}
	return layout{
		columns: c, header: header, places: places,
		separator: separator, newline: "\n", decimal: detectDecimal(nil, separator), encoding: unicode.UTF8,
	}
}

func (l *layout) formatHeader() string {
	cells := make([]string, len(l.header))
	for j, name := range l.header {
		cells[j] = escape.Cell(escape.Line(name))
	}
	return l.join(cells)
}

func (l *layout) formatRow(row Row) string {
	cells := make([]string, len(l.header))
	for k, v := range l.columns.Variables {
		if v.IsRange() {
			cells[l.places[k]] = l.decimal.respell(v.Format(row.X[k]))
		} else {
			cells[l.places[k]] = l.formatChoice(v, int(row.X[k]))
		}
	}
	for k, value := range slices.Concat(row.Constraints, row.Values) {
		cells[l.places[len(row.X)+k]] = l.decimal.respell(formatOutcome(value))
	}
	return l.join(cells)
}

// formatChoice spells a number as the file does. It marks as text what a spreadsheet would run, or would make another choice of.
func (l *layout) formatChoice(v variable.Spec, index int) string {
	choice := v.Choices[index]
	if !celltext.IsNumeral(choice) {
		return escape.Cell(choice)
	}
	value, isNumber := celltext.ParseNumber(choice)
	if isNumber && len(choicesEqualTo(v, value)) == 1 {
		return l.decimal.respell(choice)
	}
	return "'" + choice // as for 3.10 beside 3.1
}

// formatOutcome has no plus sign, which would begin a formula.
func formatOutcome(v float64) string {
	switch {
	case math.IsInf(v, 1):
		return "inf"
	case math.IsInf(v, -1):
		return "-inf"
	}
	return strconv.FormatFloat(v+0, 'g', -1, 64) // adding 0 turns −0 into 0
}

// join quotes a cell that has any separator, since a spreadsheet may cut at several. It changes cells.
func (l *layout) join(cells []string) string {
	for j, cell := range cells {
		isDecimalComma := l.separator != "," && celltext.IsNumeral(cell)
		if strings.ContainsAny(cell, ",;\t|\"`") && !isDecimalComma {
			cells[j] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
	}
	return strings.Join(cells, l.separator) + l.newline
}

// encode leaves in UTF-8 what Windows-1252 cannot hold. The reader takes that mixture.
func (l *layout) encode(text string) []byte {
	data, err := l.encoding.NewEncoder().Bytes([]byte(text))
	if err != nil {
		return []byte(text)
	}
	return data
}

// A state is what it takes to append to a file.
type state struct {
	layout      layout
	hasHeader   bool
	lineIsOpen  bool // the last line lacks its newline
	wholeLength int  // of the file in bytes, without a torn last line
}

// format returns the bytes that add rows to the file.
func (s *state) format(rows []Row) []byte {
	var b strings.Builder
	if s.lineIsOpen {
		b.WriteString(s.layout.newline)
	}
	if !s.hasHeader {
		b.WriteString(s.layout.formatHeader())
	}
	for _, row := range rows {
		b.WriteString(s.layout.formatRow(row))
	}
	return s.layout.encode(b.String())
}
