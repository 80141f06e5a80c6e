package trainers

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/transform"
)

// This file gives codes to columns with many categories. A category's code is what it adds to each output, in an additive model.

// codeParts is the number of parts that the training rows are dealt to. A row is trained on with codes that
// its part had no say in. Otherwise a rare category would give its row's target away, and the network would trust it.
const codeParts = 5

// codeDealing deals the rows of d to parts, and says whether each part may learn from the earlier ones only.
// Groups stay together. In time, part 0 has the first rows, which have nothing to learn from.
func codeDealing(d *datasets.Dataset) (partOf []uint8, inTime bool) {
	last := 0
	for i := range d.Len() {
		last = max(last, d.TableRow(i))
	}
	partOf = make([]uint8, last+1)
	folds := unitFolds(d)
	if folds == nil {
		const stream = 0x636f646573
		for r := range partOf {
			partOf[r] = uint8(rand.NewPCG(uint64(r), stream).Uint64() % codeParts)
		}
		return partOf, false
	}
	inTime = d.Sampling().ByTime
	for part, fold := range folds {
		if inTime {
			part++
		}
		for i := range fold.Test.Len() {
			partOf[fold.Test.TableRow(i)] = uint8(part)
		}
	}
	return partOf, inTime
}

// unitFolds returns the folds of rows that keep to time or to groups, and otherwise nil.
func unitFolds(d *datasets.Dataset) []datasets.Fold {
	if d.Sampling() == (datasets.Sampling{}) {
		return nil
	}
	parts := codeParts
	if d.Sampling().ByTime {
		parts *= 4 // which keeps the first part small
	}
	return foldsUpTo(d, parts)
}

// foldsUpTo cuts d into that many folds, or fewer if it has few groups or few dates. It returns nil if not even two fit.
func foldsUpTo(d *datasets.Dataset, most int) []datasets.Fold {
	for k := most; k > 1; k-- {
		folds, err := d.Folds(k, 0)
		if err == nil {
			return folds
		}
	}
	return nil
}

func (t *task) learnCodes() {
	enc := *t.encoder
	enc.Inputs = slices.Clone(enc.Inputs)
	t.encoder = &enc
	table := transform.Table{Rows: t.rows, Outputs: t.outputs, Row: t.data.Row, Output: func(k int) []float64 { return standardOutput(&enc, t.data, k) }}
	fitOn := transform.Extend(transform.View(enc.Inputs), table, 0)
	if fitOn == nil {
		return
	}
	partOf, inTime := codeDealing(t.data)
	encoderFrom := func(admits func(part uint8) bool) *datasets.Encoder {
		var rows []int
		for i := range t.rows {
			if admits(partOf[t.data.TableRow(i)]) {
				rows = append(rows, i)
			}
		}
		fitted := enc
		fitted.Inputs = slices.Clone(enc.Inputs)
		fitOn(transform.View(fitted.Inputs), rows)
		return &fitted
	}
	for own := range slices.Max(partOf) + 1 {
		t.byPart = append(t.byPart, encoderFrom(func(part uint8) bool { return part < own || part > own && !inTime }))
	}
	t.partOf = partOf
	t.encoder = encoderFrom(func(uint8) bool { return true })
}

// standardOutput returns what output k stands for on each row, a target or the mark of a class, with a deviation of 1.
func standardOutput(enc *datasets.Encoder, d *datasets.Dataset, k int) []float64 {
	values := make([]float64, d.Len())
	raw := make([]float64, len(enc.Inputs))
	class := len(enc.Classes) - numOutputs(enc) + k // the one output of two classes is for the second
	for i := range values {
		switch {
		case enc.Task == datasets.Regress:
			d.Row(raw, i)
			values[i] = scale(d.Target(i, k), enc, raw, k)
		case int(d.Target(i, 0)) == class:
			values[i] = 1
		}
	}
	deviation := stat.PopStdDev(values, nil)
	if deviation > 0 {
		floats.Scale(1/deviation, values)
	}
	return values
}
