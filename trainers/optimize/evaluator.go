package optimize

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/pareto"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
	"github.com/wolfnet-go/wolfnet/trainers/internal/region"
	"github.com/wolfnet-go/wolfnet/trainers/internal/space"
)

// An evaluator scores points of the space. It is for one goroutine.
type evaluator struct {
	*problem
	decoder *space.Decoder
	checker *region.Checker // nil if the region does not bind

	readsOutputs, readsBounds bool
	rows, outputs, values     []float64 // of a batch, one point after the other
}

func (p *problem) newEvaluator() *evaluator {
	e := &evaluator{problem: p, decoder: p.space.NewDecoder()}
	e.readsBounds = p.reads(p.names.IsBound)
	e.readsOutputs = p.reads(func(slot int) bool { return p.names.IsOutput(slot) && !p.names.IsBound(slot) })
	if !p.query.Anywhere {
		e.checker = p.region.NewChecker()
	}
	return e
}

// TileSize asks the driver for as many points at a time as the vector kernel takes.
func (e *evaluator) TileSize() int { return objective.TileRows }

// Evaluate implements [metaheur.Evaluator].
func (e *evaluator) Evaluate(b metaheur.Batch) {
	width := len(e.variables)
	e.rows = numeric.Resize(e.rows, len(b.X)*width)
	for i, z := range b.X {
		e.decoder.Decode(e.rows[i*width:][:width], z)
	}
	e.predict(e.rows)
	for i := range b.X {
		values := e.valuesOf(i)
		if e.needsFloat64 || e.isInDoubt(values) {
			e.predictExactly(values)
		}
		e.objectives(b.Values[i*len(e.goals):][:len(e.goals)], values)
		b.Violations[i] += e.violation(values)
	}
}

func (e *evaluator) valuesOf(i int) []float64 { return e.values[i*e.names.Slots():][:e.names.Slots()] }

// predict sets the values of some rows, as far as the expressions read them. The outputs are from the float32 kernel.
// The model's errors are ignored: the rows have its width and are finite, and the level has been checked.
func (e *evaluator) predict(rows []float64) {
	width, outputs := len(e.variables), e.model.Outputs()
	n := len(rows) / width
	e.values = numeric.Resize(e.values, n*e.names.Slots())
	e.outputs = numeric.Resize(e.outputs, n*outputs)
	if e.readsOutputs && !e.needsFloat64 {
		_ = e.model.PredictBatch(e.outputs, rows)
	}
	for i := range n {
		row, predicted, _, _ := e.names.Split(e.valuesOf(i))
		copy(row, rows[i*width:])
		copy(predicted, e.outputs[i*outputs:])
	}
	if !e.readsBounds {
		return
	}
	intervals, _ := e.model.PredictInterval(mat.NewDense(n, width, rows), e.level)
	for i := range n {
		_, _, lower, upper := e.names.Split(e.valuesOf(i))
		copy(lower, intervals.Lower[i])
		copy(upper, intervals.Upper[i])
	}
}

// predictExactly replaces the outputs among a point's values with those in float64.
func (e *evaluator) predictExactly(values []float64) {
	row, predicted, _, _ := e.names.Split(values)
	_, _ = e.model.PredictRow(predicted, row)
}

// exactValues returns all that the expressions read at a row.
func (e *evaluator) exactValues(row []float64) []float64 {
	e.predict(row)
	values := slices.Clone(e.valuesOf(0))
	e.predictExactly(values)
	return values
}

// isInDoubt reports whether float32 could be wrong about a limit.
func (e *evaluator) isInDoubt(values []float64) bool {
	for i := range e.limits {
		l := &e.limits[i]
		if l.doubt == 0 {
			continue
		}
		gap, _ := l.Gap(values)
		if math.Abs(gap) <= l.doubt {
			return true
		}
	}
	return false
}

// objectives stores what the algorithm minimises.
func (p *problem) objectives(dst, values []float64) {
	for k := range p.goals {
		g := &p.goals[k]
		dst[k] = pareto.Clamp(g.sign * g.Value(values) / g.scale)
	}
}

// violation is 0 at a point that may be returned.
func (e *evaluator) violation(values []float64) float64 {
	// So that the nearest point to limits that nothing meets is one inside the region.
	const regionWeight = 100
	sum := regionWeight * e.regionExcess(values[:len(e.variables)])
	for i := range e.limits {
		sum += e.limits[i].violation(values)
	}
	return sum
}

func (e *evaluator) regionExcess(row []float64) float64 {
	if e.checker == nil {
		return 0
	}
	sum := e.checker.Excess(row)
	for i := range e.relations {
		sum += e.relations[i].excess(row)
	}
	return sum
}

// draw stores a random point in z and its row. It moves the point towards the typical values until it is inside the region.
func (e *evaluator) draw(z, row []float64, uniform func() float64) {
	const tries, share = 12, 0.7
	for i := range z {
		z[i] = uniform()
	}
	for range tries {
		e.decoder.Decode(row, z)
		if e.regionExcess(row) == 0 {
			break
		}
		e.space.Shrink(z, share)
	}
	e.space.Encode(z, row)
}
