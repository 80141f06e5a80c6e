package transform

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
)

// A Batch computes the derived inputs of many rows at once. It is for one goroutine.
type Batch struct {
	derived        Derived
	encoded, width int             // the number of a row's inputs, without and with the derived ones
	tile           []kernel.Line64 // nil unless a step has a vector path
}

// NewBatch returns the scratch space for that.
func (p *Pipeline) NewBatch() *Batch { return NewBatch(p.derived, p.encoded) }

// NewBatch returns a Batch for rows that start with so many encoded inputs.
func NewBatch(d Derived, encoded int) *Batch {
	b := &Batch{derived: d, encoded: encoded, width: encoded + d.width()}
	for c := range d.combinations {
		if c.applyTile != nil {
			b.tile = make([]kernel.Line64, b.width)
		}
	}
	return b
}

// Rows returns the number that is worth encoding together.
func (b *Batch) Rows() int {
	if b.tile == nil {
		return 1
	}
	return kernel.Rows
}

// Derive completes up to [kernel.Rows] rows of inputs, which lie one after the other, after [Pipeline.EncodeColumns].
// It leaves them within ±[InputLimit], if the encoded columns are.
func (b *Batch) Derive(inputs []float64) {
	if b.width > b.encoded {
		b.combine(inputs)
		Limit(inputs)
	}
}

// derive completes one row that starts with so many encoded inputs. It first limits those, so that the results stay finite.
func (d Derived) derive(inputs []float64, encoded int) {
	b := Batch{derived: d, encoded: encoded, width: encoded + d.width()} // one row needs no tile
	if b.width > b.encoded {
		Limit(inputs[:encoded])
		b.combine(inputs[:b.width])
	}
}

// combine applies each step to the rows.
func (b *Batch) combine(inputs []float64) {
	const leastForTile = 4
	first := b.encoded
	for _, c := range combinations {
		last := first + c.width(b.derived)
		switch {
		case last == first:
		case c.applyTile != nil && len(inputs) >= leastForTile*b.width:
			b.applyTile(c, inputs, first, last)
		default:
			for row := range slices.Chunk(inputs, b.width) {
				c.apply(b.derived, row[first:last], row[:b.encoded])
			}
		}
		first = last
	}
}

// applyTile computes the inputs from first to last of each row.
func (b *Batch) applyTile(c *combination, inputs []float64, first, last int) {
	rows := len(inputs) / b.width
	for r := range rows {
		for j, x := range inputs[r*b.width:][:b.encoded] {
			b.tile[j][r] = x
		}
	}
	c.applyTile(b.derived, b.tile[first:last], b.tile[:b.encoded])
	for r := range rows {
		for j := first; j < last; j++ {
			inputs[r*b.width+j] = b.tile[j][r]
		}
	}
}
