package datasets

import (
	"cmp"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/datetext"
	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/versions"
)

// A scannedColumn is one column of an Encoder, and its place in a stream.
type scannedColumn struct {
	name       string
	position   int
	categories *labelIndex     // nil unless it has some
	style      *datetext.Style // nil unless it holds dates
	nonDates   bool            // what is no date counts as missing
	unseen     unseenLabels

	notation     celltext.Notation
	placeholders bool      // count as missing
	sentinels    []float64 // the numbers that mark a missing value, however they are spelled
}

func (s *Scanner) newColumn(f Feature, position int) scannedColumn {
	c := scannedColumn{name: f.Name, position: position, nonDates: f.Strays}
	trained := s.encoder.Format
	c.notation = trained.notation(f.Name, s.reader.Mark())
	c.placeholders = versions.ReadsNotations.In(trained.version())
	if versions.ReadsMissingMarks.In(trained.version()) && !s.reader.Declared(position).Literal {
		c.sentinels = numbersAmong(s.missing)
	}
	if len(f.Categories) > 0 {
		c.categories = new(newLabelIndex(f.Categories))
	}
	if f.Date {
		c.style = new(s.reader.Declared(position).Dates)
		c.style.FirstYear = f.FirstYear
	}
	return c
}

// settleDates gives each column of dates its order of day and month, from the first rows.
func (s *Scanner) settleDates(given DateOrder) {
	const sampleRows = 20_000 // reach the 13th of a month, with a row for each minute
	if !slices.ContainsFunc(s.columns, func(c scannedColumn) bool { return c.style != nil }) {
		return
	}
	s.readAhead(sampleRows)
	for j, c := range s.columns {
		if c.style == nil {
			continue
		}
		var cells []string
		for _, rec := range s.pending {
			cells = append(cells, rec.Cells[c.position])
		}
		usual := s.encoder.Inputs[j].Order
		r := readDates(cells, *c.style, given, usual)
		// The first rows may have no need of an order, and later ones may.
		c.style.Order = cmp.Or(datetext.Order(r.order), c.style.Order, datetext.Order(given), datetext.Order(usual))
		if r.doubt != "" {
			s.doubts = append(s.doubts, r.doubtWarning(c.name))
		}
	}
}

// read returns the value of c in a record. An unseen category is present, but NaN.
func (c *scannedColumn) read(rec *records.Record, missing []string) (v float64, present bool, err error) {
	cell := rec.Cells[c.position]
	if c.categories != nil {
		// A category such as NA, which only a declaration can have made, comes before the usual spellings of a missing value.
		i, known := c.categories.byText[cell]
		if known && cell != "" && !slices.Contains(missing, cell) {
			return float64(i), true, nil
		}
	}
	v, kind := celltext.Parse(cell, missing)
	switch {
	case kind == celltext.Missing, slices.Contains(c.sentinels, v):
		return math.NaN(), false, nil
	case c.categories != nil:
		return c.category(cell), true, nil
	case c.style != nil:
		return c.date(word{text: cell, line: rec.Line})
	case kind == celltext.Number:
		return v, true, nil
	case c.placeholders && celltext.IsPlaceholder(cell):
		return math.NaN(), false, nil
	}
	v, present = c.notation.Parse(cell)
	if present && slices.Contains(c.sentinels, v) {
		return math.NaN(), false, nil
	}
	if !present {
		v, present = celltext.ParseTruth(cell)
	}
	if !present {
		err = word{text: cell, line: rec.Line}.notNumber(c.name, 0, adviseMissing)
	}
	return v, present, err
}

func (c *scannedColumn) date(cell word) (days float64, present bool, err error) {
	days, present = c.style.Parse(cell.text)
	switch {
	case present:
		return days, true, nil
	case c.nonDates && !datetext.IsDate(cell.text):
		return math.NaN(), false, nil
	}
	return math.NaN(), false, cell.notDate(c.name, 0)
}

// category returns the index of a label, or NaN if it did not occur in training.
func (c *scannedColumn) category(cell string) float64 {
	i, ok := c.categories.find(cell)
	if !ok {
		c.unseen.add(cell)
		return math.NaN()
	}
	return float64(i)
}
