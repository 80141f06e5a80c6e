package cli

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// rowDoubts collects what is to be said about the rows that were predicted.
type rowDoubts struct {
	rows, blank int
	outside     warning.OutsideRows
}

// add takes the batches in order.
func (d *rowDoubts) add(b *rowBatch) {
	for _, e := range b.outside {
		d.outside.Add(d.rows+e.Row+1, e.Reason)
	}
	d.rows += b.rows
	d.blank += b.blank
}

// addTo adds its warnings to those of the data.
func (d *rowDoubts) addTo(warnings []warning.Warning, enc *datasets.Encoder) []warning.Warning {
	warnings = append(withoutFarValues(warnings, d.outside.Count, enc), d.outside.Warnings()...)
	if d.blank > 0 {
		const text = "-interval and -explain are for one step ahead, " +
			"so their cells are empty in %s without all the earlier values of the series"
		warnings = append(warnings, warning.New(warning.Missing, text, plural.Count(d.blank, "row")))
	}
	return warnings
}

// withoutFarValues drops the data's warning of values far out of range, once that of so many rows outside the training region says it all.
func withoutFarValues(warnings []warning.Warning, outside int, enc *datasets.Encoder) []warning.Warning {
	hasOwnChecks := enc.Series != nil || slices.ContainsFunc(enc.Inputs, func(f datasets.Feature) bool { return f.Date })
	if outside == 0 || hasOwnChecks {
		return warnings
	}
	return warning.Without(warnings, warning.Extrapolation)
}

func knowsRegion(m *trainers.Model) bool {
	_, err := m.Outside(&mat.Dense{})
	return !errors.Is(err, trainers.ErrNoRegion)
}

// noteBlanks counts the rows that lack their lags.
func (b *rowBatch) noteBlanks(enc *datasets.Encoder, x *mat.Dense) {
	for i := range b.rows {
		if enc.LacksLags(x.RawRowView(i)) {
			b.blank++
		}
	}
}
