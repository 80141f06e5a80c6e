package trainers

import (
	"fmt"

	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// PredictBatch answers for one row or for many, on the float32 vector kernel and without allocating. It suits a
// controller in a simulation: it is several times as fast as [Model.PredictRow], and agrees with it to about six digits.
// Raw holds the rows one after the other, each as for PredictRow, and dst receives their answers in the same way.
// It gives scores and no class, so it does not apply [Model.Costs].
func (m *Model) PredictBatch(dst, raw []float64) error {
	if err := m.checkFitted(); err != nil {
		return err
	}
	inputs, outputs := len(m.encoder.Inputs), m.Outputs()
	rows := len(dst) / outputs
	if len(raw) != rows*inputs || len(dst) != rows*outputs {
		return fmt.Errorf("the model has %d inputs and %d outputs to a row, and %d and %d numbers are not the same whole rows",
			inputs, outputs, len(raw), len(dst))
	}
	b := m.borrowBuffer()
	defer m.buffers.Put(b)
	tile := b.tileFor(m)
	width, netOutputs := len(b.in), len(b.out)
	for first := 0; first < rows; first += objective.TileRows {
		n := min(rows-first, objective.TileRows)
		for i := range n {
			if err := m.encodeColumns(tile.in[i*width:][:width], raw[(first+i)*inputs:][:inputs]); err != nil {
				return inRow(first+i, err)
			}
		}
		b.batchFor(m).Derive(tile.in[:n*width])
		tile.pass.Forward(tile.out, tile.in[:n*width])
		for i := range n {
			m.decodeScores(dst[(first+i)*outputs:][:outputs], tile.out[i*netOutputs:][:netOutputs], raw[(first+i)*inputs:][:inputs])
		}
	}
	return nil
}

// A tileBuffer is the scratch space of the rows that the kernel takes at once.
type tileBuffer struct {
	pass    *objective.Pass
	loaded  *Model // whose parameters the pass has; the candidates of a search share their buffers
	in, out []float64
}

// tileFor returns b's tile, ready to run m.
func (b *buffer) tileFor(m *Model) *tileBuffer {
	if b.tile == nil {
		b.tile = &tileBuffer{
			pass: objective.NewPass(family.Of(m.net).Program()),
			in:   make([]float64, objective.TileRows*len(b.in)),
			out:  make([]float64, objective.TileRows*len(b.out)),
		}
	}
	if b.tile.loaded != m {
		b.tile.pass.Load(m.params)
		b.tile.loaded = m
	}
	return b.tile
}
