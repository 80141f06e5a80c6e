package plan

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/trainers/internal/output"
)

// This file cross-fits the steps of an encoding that learn from the targets, as scikit-learn's TargetEncoder does.
// A row is trained on with an encoder that has not seen its fold.
// Otherwise a rare category would leak its row's target, and the network would trust it.

const crossFitFolds = 5

// A crossFit holds the encoder to train with on each fold.
type crossFit struct {
	encoders []*datasets.Encoder
	foldOf   []uint8 // for each row of the whole table
}

// extendEncoding adds the further steps of the default encoding in version v.
func (d *Data) extendEncoding(v versions.Version) {
	table := transform.Table{Rows: d.Rows, Outputs: d.Outputs, Defaults: v, Row: d.Table.Row, Output: d.standardOutput}
	fitOn := transform.Extend(transform.View(d.Encoder.Inputs), table)
	if fitOn == nil {
		return
	}
	foldOf, inTime := assignFolds(d.Table)
	rows := make([]int, 0, d.Rows)
	fitted := func(includes func(fold uint8) bool) *datasets.Encoder {
		rows = rows[:0]
		for i := range d.Rows {
			if includes(foldOf[d.Table.TableRow(i)]) {
				rows = append(rows, i)
			}
		}
		enc := copyEncoder(d.Encoder)
		fitOn(transform.View(enc.Inputs), rows)
		return enc
	}
	d.crossFit = &crossFit{foldOf: foldOf}
	for own := range slices.Max(foldOf) + 1 {
		isOther := func(fold uint8) bool { return fold < own || fold > own && !inTime }
		d.crossFit.encoders = append(d.crossFit.encoders, fitted(isOther))
	}
	d.Encoder = fitted(func(uint8) bool { return true })
}

// assignFolds gives each row a fold, and says whether a fold may learn from the earlier ones only.
// Groups stay together. In time, fold 0 has the first rows, which have nothing to learn from.
func assignFolds(rows *datasets.Dataset) (foldOf []uint8, inTime bool) {
	foldOf = make([]uint8, TableRows(rows))
	folds := structuredFolds(rows)
	if folds == nil {
		const stream = 0x636f646573
		for row := range foldOf {
			foldOf[row] = uint8(rand.NewPCG(uint64(row), stream).Uint64() % crossFitFolds)
		}
		return foldOf, false
	}
	inTime = rows.Sampling().ByTime
	for k, fold := range folds {
		if inTime {
			k++
		}
		for i := range fold.Test.Len() {
			foldOf[fold.Test.TableRow(i)] = uint8(k)
		}
	}
	return foldOf, inTime
}

// TableRows returns the length of a list that has a place for each of some rows, by their places in the whole table.
func TableRows(rows *datasets.Dataset) int {
	n := 0
	for i := range rows.Len() {
		n = max(n, rows.TableRow(i)+1)
	}
	return n
}

// structuredFolds returns the folds of rows that are split by time or by groups, and otherwise nil.
func structuredFolds(rows *datasets.Dataset) []datasets.Fold {
	if rows.Sampling() == (datasets.Sampling{}) {
		return nil
	}
	k := crossFitFolds
	if rows.Sampling().ByTime {
		k *= 4 // which keeps fold 0 small
	}
	return foldsUpTo(rows, k)
}

// foldsUpTo cuts the rows into that many folds, or fewer if they have few groups or few dates. It returns nil if not even two fit.
func foldsUpTo(rows *datasets.Dataset, most int) []datasets.Fold {
	for k := most; k > 1; k-- {
		folds, err := rows.Folds(k, 0)
		if err == nil {
			return folds
		}
	}
	return nil
}

// standardOutput returns what output k stands for on each row, a target or the indicator of a class, with a deviation of 1.
func (d *Data) standardOutput(k int) []float64 {
	values := make([]float64, d.Rows)
	raw := make([]float64, len(d.Encoder.Inputs))
	class := d.Classes - d.Outputs + k // the one output of two classes is for the second
	for i := range values {
		switch {
		case d.Classes == 0:
			d.Table.Row(raw, i)
			values[i] = output.Scale(d.Table.Target(i, k), d.Encoder, raw, k)
		case int(d.Table.Target(i, 0)) == class:
			values[i] = 1
		}
	}
	deviation := stat.PopStdDev(values, d.weights)
	if deviation > 0 {
		floats.Scale(1/deviation, values)
	}
	return values
}
