package cli

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// This file holds the columns that flags add to the predictions.

// A columnGroup is the columns of one flag.
type columnGroup struct {
	names []string
	// compute is given the raw inputs of a batch. It is safe for concurrent use.
	compute func(b *rowBatch, x *mat.Dense) (appendCells, error)
}

// appendCells appends a group's cells for row i of a batch.
type appendCells func(record []string, i int) []string

// addColumns gives the job those that the flags ask for.
func (job *predictJob) addColumns(o *predictOptions) error {
	if o.level > 0 {
		if err := job.model.CheckLevel(o.level); err != nil {
			return fmt.Errorf("%s: %w (-interval)", o.model, err)
		}
		job.groups = append(job.groups, intervalColumns(job.model, o.level))
	}
	if o.outside {
		if !job.hasRegion {
			return fmt.Errorf("%s: %w (-outside)", o.model, trainers.ErrNoRegion)
		}
		job.groups = append(job.groups, outsideColumn())
	}
	return nil
}

// namesFor returns each name for each output. They start with the output's own name if there are several, or if it is one of them.
func namesFor(outputs []string, names ...string) (all []string) {
	if len(outputs) == 1 && !slices.Contains(names, outputs[0]) {
		return names
	}
	for _, output := range outputs {
		for _, name := range names {
			all = append(all, output+"_"+name)
		}
	}
	return all
}

func targetNames(enc *datasets.Encoder) (names []string) {
	for _, target := range enc.Targets {
		names = append(names, target.Name)
	}
	return names
}

func intervalColumns(m *trainers.Model, level float64) columnGroup {
	compute := func(b *rowBatch, x *mat.Dense) (appendCells, error) {
		b.noteBlanks(m.Encoder(), x)
		intervals, err := m.PredictInterval(x, level)
		return func(record []string, i int) []string {
			for k, lower := range intervals.Lower[i] {
				record = append(record, formatCell(lower), formatCell(intervals.Upper[i][k]))
			}
			return record
		}, err
	}
	return columnGroup{namesFor(targetNames(m.Encoder()), "lower", "upper"), compute}
}

// outsideColumn holds the reason for a row outside the training region, and is empty for the others.
func outsideColumn() columnGroup {
	compute := func(b *rowBatch, _ *mat.Dense) (appendCells, error) {
		reasons := make([]string, b.rows)
		for _, e := range b.outside {
			reasons[e.Row] = escape.Cell(e.Reason)
		}
		return func(record []string, i int) []string { return append(record, reasons[i]) }, nil
	}
	return columnGroup{[]string{"outside"}, compute}
}

// formatCell leaves a cell empty for NaN.
func formatCell(v float64) string {
	if math.IsNaN(v) {
		return ""
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
