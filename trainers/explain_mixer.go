package trainers

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
	"github.com/wolfnet-go/wolfnet/trainers/internal/output"
)

// A mixer runs a model on mixtures of one row and a background row: the inputs in a coalition have the row's values.
// It is a [shapley.Games] with a game for each background row.
type mixer struct {
	model      *Model
	background []encodedRow
	row        encodedRow
	starts     []int // where the encoding of each input starts, and where the last one ends
	// differenced says that an encoded input may depend on two columns, so that a mixture must be encoded afresh.
	differenced bool

	mixed  encodedRow
	joined []bool

	// Mixtures wait in the buffer's tile until it is full.
	buffer  *buffer
	tile    *tileBuffer
	waiting int
	bases   []float64 // what differencing took from each of their outputs
	values  []float64
}

// An encodedRow has room for the derived inputs, which are not filled in.
type encodedRow struct{ raw, encoded []float64 }

func newMixer(m *Model, b background) *mixer {
	x := &mixer{model: m, starts: []int{0}, joined: make([]bool, len(m.encoder.Inputs)), buffer: newBuffer(m.net)}
	x.tile = x.buffer.tileFor(m)
	x.bases = make([]float64, len(x.tile.out))
	inputs := transform.View(m.encoder.Inputs)
	for j := range inputs {
		x.starts = append(x.starts, x.starts[j]+transform.Width(inputs[j:j+1]))
		x.differenced = x.differenced || inputs[j].From > 0
	}
	for _, raw := range b {
		x.background = append(x.background, x.newRow(raw))
	}
	x.mixed = x.newRow(slices.Clone(b[0]))
	return x
}

func (x *mixer) newRow(raw []float64) encodedRow {
	row := encodedRow{raw: raw, encoded: make([]float64, len(x.buffer.in))}
	x.encode(row)
	return row
}

func (x *mixer) encode(row encodedRow) {
	if checked := x.model.pipeline.EncodeColumns(row.encoded, row.raw); !checked {
		transform.Limit(row.encoded)
	}
}

func (x *mixer) setRow(raw []float64) { x.row = x.newRow(raw) }

// Matters reports whether the row differs from a background row in an input.
func (x *mixer) Matters(game, input int) bool {
	a, b := x.row.raw[input], x.background[game].raw[input]
	bothMissing := math.IsNaN(a) && math.IsNaN(b)
	return a != b && !bothMissing
}

// Values computes in float64. The result holds until the next call.
func (x *mixer) Values(walks [][]int) []float64 { return x.walk(walks, x.forward) }

// A roughMixer runs the network on the float32 kernel.
type roughMixer struct{ *mixer }

// Values always runs the whole tile. The kernel has another path for a few rows, and equal mixtures must get equal bits.
func (x roughMixer) Values(walks [][]int) []float64 {
	return x.walk(walks, func(_, _ []float64) { x.tile.pass.Forward(x.tile.out, x.tile.in) })
}

// A forwardPass computes the network's outputs for the rows of a tile, which lie one after the other.
type forwardPass func(out, in []float64)

func (x *mixer) forward(out, in []float64) {
	width, outputs := len(x.buffer.in), len(x.buffer.out)
	for i := range len(in) / width {
		x.model.net.Forward(out[i*outputs:][:outputs], in[i*width:][:width], x.model.params, x.buffer.scratch)
	}
}

func (x *mixer) walk(walks [][]int, forward forwardPass) []float64 {
	x.values = x.values[:0]
	for game, steps := range walks {
		other := x.background[game]
		copy(x.mixed.raw, other.raw)
		copy(x.mixed.encoded, other.encoded)
		clear(x.joined)
		x.add(x.mixed, forward)
		for _, input := range steps {
			x.joined[input] = !x.joined[input]
			if x.joined[input] {
				x.take(input, x.row)
			} else {
				x.take(input, other)
			}
			x.add(x.mixed, forward)
		}
	}
	x.flush(forward)
	return x.values
}

// take gives the mixture one input of a row.
func (x *mixer) take(input int, from encodedRow) {
	x.mixed.raw[input] = from.raw[input]
	if x.differenced {
		x.encode(x.mixed)
		return
	}
	start, end := x.starts[input], x.starts[input+1]
	copy(x.mixed.encoded[start:end], from.encoded[start:end])
}

// mean returns that of each explained output over some rows.
func (x *mixer) mean(rows ...encodedRow) []float64 {
	x.values = x.values[:0]
	for _, row := range rows {
		x.add(row, x.forward)
	}
	x.flush(x.forward)
	mean := make([]float64, len(x.buffer.out))
	for values := range slices.Chunk(x.values, len(mean)) {
		floats.AddScaled(mean, 1/float64(len(rows)), values)
	}
	return mean
}

// add puts a row in the tile.
func (x *mixer) add(row encodedRow, forward forwardPass) {
	enc := x.model.encoder
	copy(x.tile.in[x.waiting*len(row.encoded):], row.encoded)
	if enc.Series != nil && enc.Task == datasets.Regress {
		for k := range enc.Targets {
			x.bases[x.waiting*len(enc.Targets)+k] = output.Base(enc, row.raw, k)
		}
	}
	x.waiting++
	if x.waiting == objective.TileRows {
		x.flush(forward)
	}
}

// flush empties the tile, and appends its explained outputs to x.values.
func (x *mixer) flush(forward forwardPass) {
	enc, outputs := x.model.encoder, len(x.buffer.out)
	in, out := x.tile.in[:x.waiting*len(x.buffer.in)], x.tile.out[:x.waiting*outputs]
	x.waiting = 0
	x.buffer.batchFor(x.model).Derive(in)
	forward(out, in)
	for row := range slices.Chunk(out, outputs) {
		switch {
		case enc.Task == datasets.Regress:
			output.Decode(row, row, enc, false)
		case x.model.Probabilistic() && outputs > 1: // the one output for two classes is the log-odds already
			toLogOdds(row, x.buffer.out)
		}
	}
	floats.Add(out, x.bases[:len(out)])
	x.values = append(x.values, out...)
}

// toLogOdds replaces each logit with the log-odds of its class against all the others. It needs as much scratch space.
func toLogOdds(logits, scratch []float64) {
	top := floats.MaxIdx(logits)
	greatest := logits[top]
	// The odds of the top class come from the others alone, since its probability may round to 1.
	logits[top] = math.Inf(-1)
	topOdds := greatest - floats.LogSumExp(logits)
	total := 1.0
	for k, logit := range logits {
		scratch[k] = math.Exp(logit - greatest)
		total += scratch[k]
	}
	for k := range logits {
		logits[k] -= greatest + math.Log(total-scratch[k])
	}
	logits[top] = topOdds
}
