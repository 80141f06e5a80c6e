package parquet

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/parquet-go/parquet-go/format"

	"github.com/wolfnet-go/wolfnet/internal/records"
)

// A column reads the cells of one field, a page at a time.
type column struct {
	field
	*decoder

	pages      pageReader
	dictionary records.Cells
	page       dataPage
	taken      records.Cells // the buffers of take
}

// A dataPage holds the rows of a page that are yet to be taken.
type dataPage struct {
	rows    int
	present []int32       // for each row, 0 if it is null; nil if the column has no nulls
	cells   records.Cells // the values, or the dictionary
	indices []int32       // of each value in the dictionary; nil if there is none
	next    int           // the number of values taken
}

// start begins the chunk of a row group.
func (c *column) start(file *io.SectionReader, chunk *format.ColumnChunk, rows int64) (err error) {
	c.dictionary = records.Cells{}
	meta := &chunk.MetaData
	switch {
	case c.convert == nil:
		return nil
	case chunk.FilePath != "":
		return refusal("the values are in other files; join the parts into one")
	case chunk.CryptoMetadata.Value != nil:
		return refusal("the column is encrypted; save it without encryption")
	case meta.Type != c.physical:
		return errors.New("its type is not that of the schema")
	case meta.NumValues != rows:
		return fmt.Errorf("it has %d values for %d rows", meta.NumValues, rows)
	}
	c.pages, err = newPageReader(file, meta)
	return err
}

// fill reads on until the page has rows, of which the row group has so many left.
func (c *column) fill(left int64) error {
	if c.convert == nil {
		c.page = dataPage{rows: chunkCells + 1} // of missing values, for any chunk
		return nil
	}
	for c.page.rows == 0 {
		p, err := c.pages.next()
		if err != nil {
			return err
		}
		switch p.header.Type {
		case format.DictionaryPage:
			err = c.readDictionary(p)
		case format.DataPage, format.DataPageV2:
			err = c.readData(p, left)
		default:
			err = fmt.Errorf("a page has the unknown type %d", p.header.Type)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *column) readDictionary(p page) error {
	data, err := c.decompress(p.codec, p.body, int(p.header.UncompressedPageSize))
	if err != nil {
		return err
	}
	c.dictionary, err = c.decodeCells(format.Plain, data, int(p.header.DictionaryPageHeader.V.NumValues))
	return err
}

func (c *column) readData(p page, left int64) error {
	parts, err := c.split(p, c.nullable)
	if err != nil {
		return err
	}
	if parts.rows < 0 || int64(parts.rows) > left {
		return fmt.Errorf("a page has %d rows, where %d are left", parts.rows, left)
	}
	page := dataPage{rows: parts.rows}
	count := parts.rows
	if c.nullable {
		page.present, count, err = decodeLevels(parts.levels, parts.rows)
		if err != nil {
			return err
		}
	}
	switch {
	case count == 0:
	case parts.encoding == format.RLEDictionary, parts.encoding == format.PlainDictionary: //nolint:staticcheck // older files have it
		page.cells = c.dictionary
		page.indices, err = c.decodeIndices(parts.values, count)
	default:
		page.cells, err = c.decodeCells(parts.encoding, parts.values, count)
	}
	c.page = page
	return err
}

func (c *column) decodeCells(encoding format.Encoding, data []byte, count int) (records.Cells, error) {
	v, err := c.decodeValues(&c.field, encoding, data, count)
	if err != nil {
		return records.Cells{}, err
	}
	return c.convert(v)
}

// decodeIndices returns so many places in the dictionary.
func (c *column) decodeIndices(data []byte, count int) ([]int32, error) {
	if len(data) == 0 {
		return nil, errShortPage
	}
	indices, err := decodeRuns(data[1:], int(data[0]), count)
	if err != nil {
		return nil, err
	}
	// Long strings count as several cells, or a few bytes could repeat one without end.
	const bytesPerCell = 64
	var extraCells int64
	for _, k := range indices {
		if k < 0 || int(k) >= c.dictionary.Len() {
			return nil, errors.New("a value is not in the dictionary")
		}
		if c.dictionary.Text != nil {
			extraCells += int64(len(c.dictionary.Text[k]) / bytesPerCell)
		}
	}
	return indices, c.budget.SpendCells(extraCells)
}

// take returns the next rows of the page. They are valid until the following call.
func (c *column) take(rows int) records.Cells {
	p := &c.page
	switch {
	case p.cells.Len() == 0: // of an unreadable column, or of a page of nulls
		c.taken.Numbers = c.taken.Numbers[:0]
		for range rows {
			c.taken.Numbers = append(c.taken.Numbers, math.NaN())
		}
		p.rows -= rows
	case p.cells.Text != nil:
		c.taken.Text = gather(c.taken.Text[:0], p, p.cells.Text, "", rows)
		return records.Cells{Text: c.taken.Text}
	default:
		c.taken.Numbers = gather(c.taken.Numbers[:0], p, p.cells.Numbers, math.NaN(), rows)
	}
	return records.Cells{Numbers: c.taken.Numbers}
}

// gather appends the next rows of a page, whose cells are given.
func gather[T float64 | string](dst []T, p *dataPage, cells []T, null T, rows int) []T {
	for i := range rows {
		if p.present != nil && p.present[i] == 0 {
			dst = append(dst, null)
			continue
		}
		k := p.next
		if p.indices != nil {
			k = int(p.indices[k])
		}
		dst = append(dst, cells[k])
		p.next++
	}
	if p.present != nil {
		p.present = p.present[rows:]
	}
	p.rows -= rows
	return dst
}
