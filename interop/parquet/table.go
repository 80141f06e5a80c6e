package parquet

import (
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go/format"

	"github.com/wolfnet-go/wolfnet/internal/records"
)

// chunkCells is about the most cells of one chunk, so that it stays in the cache.
const chunkCells = 1 << 15

// A table is the records.ChunkReader of a file. It holds one page of each column, and the dictionaries.
type table struct {
	file    *io.SectionReader
	groups  []format.RowGroup // that are yet to be started
	columns []column
	chunk   []records.Cells
	rows    int64 // in all
	row     int64 // rows returned so far
	left    int64 // rows of the current row group that are yet to be returned
}

// A refusal is the reason why a file that may well be sound is not read.
type refusal string

func (r refusal) Error() string { return string(r) }

// recoverAsDamage turns a panic into an error. The decoders of the library trust some of what they read.
func recoverAsDamage(err *error) {
	if p := recover(); p != nil {
		*err = damaged(fmt.Errorf("%v", p))
	}
}

func open(file *io.SectionReader, budget *records.Budget) (_ records.ChunkReader, err error) {
	defer recoverAsDamage(&err)
	footer, err := readFooter(file)
	if err != nil {
		return nil, err
	}
	fields, leaves, err := readSchema(footer)
	if err != nil {
		return nil, err
	}
	for _, group := range footer.RowGroups {
		if len(group.Columns) != leaves {
			return nil, damaged(fmt.Errorf("a row group has %d columns, and its schema %d", len(group.Columns), leaves))
		}
	}
	t := &table{file: file, groups: footer.RowGroups, rows: footer.NumRows, chunk: make([]records.Cells, len(fields))}
	shared := &decoder{budget: budget}
	for _, f := range fields {
		if err := budget.SpendCells(footer.NumRows); err != nil {
			return nil, err
		}
		t.columns = append(t.columns, column{field: f, decoder: shared})
	}
	return t, nil
}

func (t *table) Fields() []records.Field {
	fields := make([]records.Field, len(t.columns))
	for j := range t.columns {
		fields[j] = t.columns[j].Field
	}
	return fields
}

func (t *table) Rows() int { return int(t.rows) }

func (t *table) Next() (_ []records.Cells, err error) {
	defer recoverAsDamage(&err)
	for t.left == 0 {
		if err := t.startGroup(); err != nil {
			return nil, err
		}
	}
	// A chunk ends where the page of any column does.
	rows := int(min(t.left, int64(1+chunkCells/len(t.columns))))
	for j := range t.columns {
		c := &t.columns[j]
		if err := c.fill(t.left); err != nil {
			return nil, t.errorIn(c, err)
		}
		rows = min(rows, c.page.rows)
	}
	for j := range t.columns {
		t.chunk[j] = t.columns[j].take(rows)
	}
	t.row += int64(rows)
	t.left -= int64(rows)
	return t.chunk, nil
}

// startGroup moves on to the next row group, or returns io.EOF.
func (t *table) startGroup() error {
	if len(t.groups) == 0 {
		return io.EOF
	}
	group := &t.groups[0]
	t.groups = t.groups[1:]
	t.left = group.NumRows
	if t.left == 0 {
		return nil
	}
	for j := range t.columns {
		c := &t.columns[j]
		if err := c.start(t.file, &group.Columns[c.leaf], group.NumRows); err != nil {
			return t.errorIn(c, err)
		}
	}
	return nil
}

// errorIn adds the place to an error in the next page of a column.
func (t *table) errorIn(c *column, err error) error {
	placed := fmt.Errorf("column %q, from row %d: %w", c.Name, t.row+1, err)
	if errors.As(err, new(refusal)) || errors.Is(err, records.ErrExpansion) {
		return placed
	}
	return damaged(placed)
}
