package records

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
	"github.com/wolfnet-go/wolfnet/internal/versions"
)

// This file reads what a sheet says besides its values: dates, booleans, merged ranges and formulas that were never computed.

// A markup collects that, for some rows of a sheet.
type markup struct {
	book        workbook
	rows        sheet
	columns     []columnMarkup
	merged      []string             // ranges, such as A2:A21
	shown       map[int]numberFormat // for the styles met so far
	spellsTimes bool

	// The cell being read.
	row, column       int // counted from 1
	kind              string
	style             int
	formula, hasValue bool
	hasSlot, inValue  bool // for the element that holds the value
}

// A columnMarkup counts the cells of a column that are stored as numbers.
type columnMarkup struct {
	plain, dates, booleans int
	formula                string
}

// readMarkup fills the merged ranges in rows, and returns what the sheet declares of each column.
func (book workbook) readMarkup(name string, rows sheet, v versions.Version) ([]Declaration, error) {
	part, err := book.sheetPart(name)
	if err != nil {
		return nil, err
	}
	m := &markup{book: book, rows: rows, shown: map[int]numberFormat{}, spellsTimes: versions.ReadsNotations.In(v)}
	if err := decodePart(part, m.read); err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	if len(rows)*len(m.columns) > maxXLSXCells+len(m.columns) {
		return nil, errTooManyCells
	}
	declared := make([]Declaration, len(m.columns))
	for j, c := range m.columns {
		declared[j] = Declaration{Boolean: c.booleans > 0 && c.plain+c.dates == 0, Formula: c.formula}
		if c.dates > c.plain {
			declared[j].Dates.Epoch = book.epoch()
		}
	}
	return declared, rows.fillMerged(m.merged)
}

var errTooManyCells = fmt.Errorf("its formulas or merged ranges are past the limit of %d cells; save it as CSV", maxXLSXCells)

func (m *markup) read(d *xml.Decoder) error {
	for {
		t, err := d.RawToken()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		switch t := t.(type) {
		case xml.StartElement:
			m.start(t)
		case xml.CharData:
			m.hasValue = m.hasValue || m.inValue
		case xml.EndElement:
			m.inValue = false
			if t.Name.Local == "c" {
				m.endCell()
			}
		}
	}
}

func (m *markup) start(e xml.StartElement) {
	attribute := func(name string) string {
		for _, a := range e.Attr {
			if a.Name.Local == name {
				return a.Value
			}
		}
		return ""
	}
	// A row or a cell that does not give its place follows the last.
	switch e.Name.Local {
	case "row":
		number, err := strconv.Atoi(attribute("r"))
		if err != nil {
			number = m.row + 1
		}
		m.row, m.column = number, 0
	case "c":
		column, _, err := excelize.CellNameToCoordinates(attribute("r"))
		if err != nil {
			column = m.column + 1
		}
		m.column = column
		m.kind = attribute("t")
		m.style, _ = strconv.Atoi(attribute("s"))
		m.formula, m.hasValue, m.hasSlot = false, false, false
	case "f":
		m.formula = true
	case "v":
		m.hasSlot, m.inValue = true, true
	case "mergeCell":
		m.merged = append(m.merged, attribute("ref"))
	}
}

func (m *markup) endCell() {
	isNumber := m.kind == "" || m.kind == "n"
	emptyText := m.kind == "str" && m.hasSlot // a formula may well have given ""
	uncomputed := m.formula && !m.hasValue && !emptyText
	i, inTable := m.rows.find(m.row)
	if !inTable || m.column < 1 || m.column > excelize.MaxColumns || !m.hasValue && !uncomputed {
		return
	}
	for len(m.columns) < m.column {
		m.columns = append(m.columns, columnMarkup{})
	}
	c := &m.columns[m.column-1]
	switch {
	case uncomputed && c.formula == "":
		c.formula, _ = excelize.CoordinatesToCellName(m.column, m.row)
		m.rows[i].set(m.column-1, "?") // so that the table is as wide as it looks
	case uncomputed:
	case m.kind == "b":
		c.booleans++
	case isNumber && m.spellsTimes && m.spellTime(&m.rows[i]):
	case isNumber && (m.format() == dateFormat || m.format() == clockFormat):
		c.dates++
	case isNumber:
		c.plain++
	}
}

// format returns that of the cell being read.
func (m *markup) format() numberFormat {
	format, known := m.shown[m.style]
	if !known {
		format = m.book.numberFormat(m.style)
		m.shown[m.style] = format
	}
	return format
}

// spellTime writes the cell being read as a CSV file would, if it is a time of day or a duration, and reports whether it was.
func (m *markup) spellTime(row *Record) bool {
	const firstRealDay = 61 // a clock may also show the time of a date, but hardly of one before March 1900
	const longest = 100_000 // days, as a time.Duration holds
	format := m.format()
	if format != clockFormat && format != durationFormat || m.column > len(row.Cells) {
		return false
	}
	days, ok := celltext.ParseNumber(row.Cells[m.column-1])
	if !ok || math.Abs(days) > longest || format == clockFormat && days >= firstRealDay {
		return false
	}
	row.Cells[m.column-1] = celltext.FormatDuration(days * unixday.SecondsPerDay)
	return true
}

// find returns the index of the first row from the given number on, and whether it has that number.
func (s sheet) find(number int) (int, bool) {
	return slices.BinarySearchFunc(s, number, func(rec Record, n int) int { return rec.Line - n })
}

// set stores cell j of a row of a sheet, which it lengthens if need be.
func (r *Record) set(j int, cell string) {
	for len(r.Cells) <= j {
		r.Cells = append(r.Cells, "")
	}
	r.Cells[j] = cell
}

// fillMerged gives each cell of a merged range the value of its first. Blank rows stay blank, and
// titles, headers and notes are not repeated across, since that would hide what they are.
func (s sheet) fillMerged(ranges []string) error {
	hasNumber := func(rec Record) bool { return slices.ContainsFunc(rec.Cells, isNumber) }
	firstData := slices.IndexFunc(s, hasNumber)
	if firstData < 0 {
		firstData = 1
	}
	room := maxXLSXCells
	for _, ref := range ranges {
		from, to, _ := strings.Cut(ref, ":")
		left, top, errFrom := excelize.CellNameToCoordinates(from)
		right, bottom, errTo := excelize.CellNameToCoordinates(to)
		first, found := s.find(top)
		if errFrom != nil || errTo != nil || !found || left > len(s[first].Cells) || s[first].Cells[left-1] == "" {
			continue
		}
		value := s[first].Cells[left-1]
		alone := len(s[first].Cells) == left && s[first].firstFilled() == value
		if first < firstData || alone {
			right = left
		}
		for i := first; i < len(s) && s[i].Line <= bottom; i++ {
			room -= 1 + max(right-min(left, len(s[i].Cells)), 0)
			if room < 0 {
				return errTooManyCells
			}
			for column := left; column <= right; column++ {
				s[i].set(column-1, value)
			}
		}
	}
	return nil
}
