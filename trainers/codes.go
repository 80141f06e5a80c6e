package trainers

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/levels"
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

// learnCodes gives the encoder of t codes for some inputs, and each part of its rows an encoder to be trained on with.
func (t *task) learnCodes(coded []int) {
	c := newCoder(t.encoder, t.data, coded)
	partOf, inTime := codeDealing(t.data)
	rows := make([]int, 0, t.rows)
	encoderFrom := func(admits func(part uint8) bool) *datasets.Encoder {
		rows = rows[:0]
		for i := range t.rows {
			if admits(partOf[t.data.TableRow(i)]) {
				rows = append(rows, i)
			}
		}
		return c.encoderFrom(rows)
	}
	for own := range slices.Max(partOf) + 1 {
		t.byPart = append(t.byPart, encoderFrom(func(part uint8) bool { return part < own || part > own && !inTime }))
	}
	t.partOf = partOf
	t.encoder = encoderFrom(func(uint8) bool { return true })
}

// A coder learns codes from any subset of the training rows.
type coder struct {
	encoder  *datasets.Encoder
	coded    []int       // the inputs to code
	factorOf map[int]int // each categorical input's place in the table
	table    levels.Table
	outputs  [][]float64 // standardised, so that a code's size tells how much it matters
}

func newCoder(enc *datasets.Encoder, d *datasets.Dataset, coded []int) *coder {
	c := &coder{encoder: enc, coded: coded, factorOf: map[int]int{}}
	numbers := datasets.Encoder{}
	var numeric []int
	for j, f := range enc.Inputs {
		if len(f.Categories) == 0 {
			numeric = append(numeric, j)
			f.Cycles, f.From = nil, 0
			numbers.Inputs = append(numbers.Inputs, f)
			c.table.Numbers = append(c.table.Numbers, make([]float32, d.Len()))
			continue
		}
		c.factorOf[j] = len(c.table.Factors)
		c.table.Factors = append(c.table.Factors, levels.Factor{Levels: len(f.Categories), Level: make([]int32, d.Len())})
	}
	raw := make([]float64, len(enc.Inputs))
	scaled := make([]float64, len(numeric))
	for i := range d.Len() {
		d.Row(raw, i)
		for k, j := range numeric {
			scaled[k] = raw[j] - enc.Base(raw, &enc.Inputs[j])
		}
		numbers.Encode(scaled, scaled)
		for k, v := range scaled {
			c.table.Numbers[k][i] = float32(v)
		}
		for j, f := range enc.Inputs {
			if len(f.Categories) > 0 {
				c.table.Factors[c.factorOf[j]].Level[i] = levelOf(raw[j])
			}
		}
	}
	for k := range numOutputs(enc) {
		c.outputs = append(c.outputs, standardOutput(enc, d, k))
	}
	return c
}

func levelOf(category float64) int32 {
	if math.IsNaN(category) {
		return levels.Missing
	}
	return int32(category)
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

// encoderFrom returns the encoder with the codes that the given rows suggest.
func (c *coder) encoderFrom(rows []int) *datasets.Encoder {
	enc := *c.encoder
	enc.Inputs = slices.Clone(enc.Inputs)
	for _, j := range c.coded {
		enc.Inputs[j].Codes = make([][]float64, len(enc.Inputs[j].Categories))
	}
	for _, output := range c.outputs {
		effects := c.table.Effects(output, rows)
		for _, j := range c.coded {
			codes := enc.Inputs[j].Codes
			for level, effect := range effects[c.factorOf[j]] {
				codes[level] = append(codes[level], effect)
			}
		}
	}
	return &enc
}
