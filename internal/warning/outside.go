package warning

import (
	"strconv"

	"github.com/wolfnet-go/wolfnet/internal/plural"
)

// OutsideRows collects the rows of new data that lie outside a model's training region.
type OutsideRows struct {
	Count  int
	named  []string
	reason string // for the first
}

// Add notes a row, which is counted from 1.
func (o *OutsideRows) Add(row int, reason string) {
	const mostNamed = 50
	if o.Count == 0 {
		o.reason = reason
	}
	if o.Count < mostNamed {
		o.named = append(o.named, strconv.Itoa(row))
	}
	o.Count++
}

// Warnings returns one that names the rows, or none.
func (o *OutsideRows) Warnings() []Warning {
	const start = "inputs lie outside the training region in %s, where a prediction is a guess: "
	switch o.Count {
	case 0:
		return nil
	case 1:
		return []Warning{New(Extrapolation, start+"in data row %s, %s", "1 row", o.named[0], o.reason)}
	}
	rows := o.named
	if rest := o.Count - len(rows); rest > 0 {
		rows = append(rows[:len(rows):len(rows)], strconv.Itoa(rest)+" more")
	}
	return []Warning{New(Extrapolation, start+"data rows %s; in the first, %s", plural.Count(o.Count, "row"), plural.And(rows), o.reason)}
}
