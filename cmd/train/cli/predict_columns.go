package cli

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/warning"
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
	job.needsLags = job.series != nil && (o.level > 0 || o.explain)
	if o.level > 0 {
		if err := job.model.CheckLevel(o.level); err != nil {
			return fmt.Errorf("%s: %w (-interval)", o.model, err)
		}
		job.groups = append(job.groups, intervalColumns(job.model, o.level))
	}
	if o.explain {
		group, warnings, err := explanationColumns(job.model)
		if err != nil {
			return fmt.Errorf("%s: %w (-explain)", o.model, err)
		}
		job.groups = append(job.groups, group)
		job.warnings = warnings
	}
	if o.outside {
		if !job.hasRegion {
			return fmt.Errorf("%s: %w (-outside)", o.model, trainers.ErrNoRegion)
		}
		job.groups = append(job.groups, outsideColumn(job.model.Encoder()))
	}
	return nil
}

// namesFor returns each name for each output. They start with the output's own name if there are several, or if the target has one of them.
func namesFor(outputs []string, enc *datasets.Encoder, names ...string) (all []string) {
	if len(outputs) == 1 && !slices.Contains(names, enc.Targets[0].Name) {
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
	compute := func(_ *rowBatch, x *mat.Dense) (appendCells, error) {
		intervals, err := m.PredictInterval(x, level)
		return func(record []string, i int) []string {
			for k, lower := range intervals.Lower[i] {
				record = append(record, celltext.Format(lower), celltext.Format(intervals.Upper[i][k]))
			}
			return record
		}, err
	}
	return columnGroup{namesFor(targetNames(m.Encoder()), m.Encoder(), "lower", "upper"), compute}
}

func explanationColumns(m *trainers.Model) (columnGroup, []warning.Warning, error) {
	enc := m.Encoder()
	about, err := m.Explain(&mat.Dense{})
	if err != nil {
		return columnGroup{}, nil, err
	}
	names := []string{"base"}
	for _, input := range about.Inputs {
		names = append(names, "effect_"+input)
	}
	warnings := warning.FromTexts(warning.Output, about.Warnings)
	if len(enc.Classes) == 2 && m.Training().Positive == 0 {
		const text = "the effects are for the second class, %q, so those that speak for the rarer %q are negative"
		warnings = append(warnings, warning.New(warning.Output, text, enc.Classes[1], enc.Classes[0]))
	}
	compute := func(_ *rowBatch, x *mat.Dense) (appendCells, error) {
		e, err := m.Explain(x)
		return func(record []string, i int) []string {
			start := len(record)
			for k, base := range e.Base {
				record = append(record, celltext.Format(base))
				for _, effect := range e.Effects[k].RawRowView(i) {
					record = append(record, celltext.Format(effect))
				}
			}
			if enc.LacksLags(x.RawRowView(i)) { // the prediction is from earlier ones, so these would not add up to it
				clear(record[start:])
			}
			return record
		}, err
	}
	return columnGroup{namesFor(about.Outputs, enc, names...), compute}, warnings, nil
}

// outsideColumn holds the reason for a row outside the training region, and is empty for the others.
func outsideColumn(enc *datasets.Encoder) columnGroup {
	name := "outside"
	if slices.Contains(targetNames(enc), name) {
		name = "outside_region"
	}
	compute := func(b *rowBatch, _ *mat.Dense) (appendCells, error) {
		reasons := make([]string, b.rows)
		for _, e := range b.outside {
			reasons[e.Row] = escape.Cell(e.Reason)
		}
		return func(record []string, i int) []string { return append(record, reasons[i]) }, nil
	}
	return columnGroup{[]string{name}, compute}
}
