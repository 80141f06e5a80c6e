package trainers

import (
	"math"

	"github.com/wolfnet-go/wolfnet/trainers/internal/output"
	"github.com/wolfnet-go/wolfnet/trainers/internal/shapley"
)

// explainsExactly reports whether all coalitions of the inputs can be visited in reasonable time.
func (m *Model) explainsExactly() bool {
	const few, fewForSmallModel, smallModel = 8, 10, 300
	size := len(m.params)
	if set := m.encoder.Derived.Rules; set != nil {
		size += len(set.Rules)
	}
	inputs := len(m.encoder.Inputs)
	return inputs <= few || inputs <= fewForSmallModel && size <= smallModel
}

// An explainer explains one row at a time. It is for one goroutine.
type explainer struct {
	games   *mixer
	solver  *shapley.Solver
	exact   bool
	base    []float64
	effects []float64
}

func (m *Model) newExplainer() *explainer {
	b, pairs := m.profile.Background, 1 // of permutations, for each background row
	if b == nil {
		b, pairs = fillRow(m.encoder), mostBackgroundRows
	}
	size := shapley.Size{Games: len(b), Players: len(m.encoder.Inputs), Outputs: output.Count(m.encoder)}
	e := &explainer{games: newMixer(m, b), exact: m.explainsExactly(), effects: make([]float64, size.Players*size.Outputs)}
	e.base = e.games.mean(e.games.background...)
	if e.exact {
		e.solver = shapley.NewExact(size)
	} else {
		e.solver = shapley.NewSampled(size, pairs)
	}
	return e
}

// explain returns the effects of each input in turn, one for each output. They hold until the next call.
func (e *explainer) explain(raw []float64) []float64 {
	e.games.setRow(raw)
	if !e.exact {
		e.solver.Solve(e.effects, roughMixer{e.games})
		if e.spreadRounding() {
			return e.effects
		}
	}
	e.solver.Solve(e.effects, e.games)
	return e.effects
}

// spreadRounding makes effects that come from float32 add up in float64, by changing each in proportion to its size.
// It reports false if they miss by more than rounding, as they do for an input that is too large for float32.
func (e *explainer) spreadRounding() bool {
	const tolerance = 1e-4
	outputs := len(e.base)
	for k, answer := range e.games.mean(e.games.row) {
		gap, size := answer-e.base[k], 0.0
		for at := k; at < len(e.effects); at += outputs {
			gap -= e.effects[at]
			size += math.Abs(e.effects[at])
		}
		if !(math.Abs(gap) < tolerance*size) {
			return false
		}
		for at := k; at < len(e.effects); at += outputs {
			e.effects[at] += gap / size * math.Abs(e.effects[at])
		}
	}
	return true
}
