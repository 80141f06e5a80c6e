// Package objective scores a network's parameter vector on rows of data, on the
// vector kernel or with the network's float64 reference.
package objective

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A Spec says what to compute.
type Spec struct {
	Program Program
	Loss    Loss
	// Classes is 0 for regression. Two classes have one output, for the second of them.
	Classes int
	// Positive is the one of two classes that F1 is about.
	Positive int
	// NewCustom returns one goroutine's function for the Custom loss. It is given all rows, one after the other.
	NewCustom func() func(targets, outputs []float64) float64
	// Logits says that the outputs are the classes' logits, not their scores.
	Logits bool
	// L2 weighs the sum of the squared weights.
	L2 float64
	// Prior weighs them too, times the loss. A fit that leaves much noise unexplained
	// is then held back more, and one that is nearly exact hardly at all.
	Prior float64
	// Solve leaves the head out of the points, and fits it to each by ridge least squares.
	Solve bool
	// Float64 uses the reference in place of the kernel.
	Float64 bool
}

// The order of summation is fixed, so that a value does not depend on how the work is shared.
const (
	blockTiles = 8   // summed in float32, lane by lane
	chunkTiles = 128 // summed in float64, and small enough to stay in the cache for a group of points
	groupSize  = 8
)

// An Evaluator scores points on one set of rows. It serves one goroutine, and allocates nothing once it is warm.
type Evaluator struct {
	spec     *Spec
	rows     *Rows
	machines []*machine
	weights  [groupSize][]float32
	sums     []float64
	whole    wholeLoss

	solver   solver
	params   []float64
	searched []int
}

// NewEvaluator returns an evaluator of s on rows.
func (s *Spec) NewEvaluator(rows *Rows) *Evaluator {
	return &Evaluator{spec: s, rows: rows, machines: []*machine{newMachine(&s.Program)}}
}

// Evaluate implements [metaheur.Evaluator].
func (e *Evaluator) Evaluate(b metaheur.Batch) {
	size := groupSize
	if e.rows.numTiles() <= chunkTiles {
		size = 1 // the rows stay in the cache anyway, and the weights should too
	}
	for lo := 0; lo < len(b.X); lo += size {
		hi := min(lo+size, len(b.X))
		e.evaluate(b.X[lo:hi], b.Values[lo:hi], b.Limits[lo:hi], b.Team)
	}
}

// Penalty returns what turns the loss at a parameter vector into the objective: factor·loss + term.
func (s *Spec) Penalty(params []float64) (factor, term float64) {
	if s.L2 == 0 && s.Prior == 0 {
		return 1, 0
	}
	squares := s.Program.squaredWeights(params)
	return 1 + s.Prior*squares, s.L2 * squares
}

// Value returns the objective at one point.
func (e *Evaluator) Value(x []float64) float64 {
	values := []float64{0}
	e.evaluate([][]float64{x}, values, []float64{math.Inf(1)}, nil)
	return values[0]
}

func (e *Evaluator) evaluate(points [][]float64, values, limits []float64, team metaheur.Team) {
	var factors, terms [groupSize]float64
	for k, x := range points {
		x = e.Params(x)
		factors[k], terms[k] = e.spec.Penalty(x)
		switch {
		case e.spec.Float64:
			values[k] = e.wholeLoss(e.referenceOutputs(x))
		case e.spec.Loss.Smooth():
			values[k] = 0
			e.load(k, x)
		default:
			e.load(0, x)
			values[k] = e.wholeLoss(e.kernelOutputs(e.weights[0]))
		}
	}
	n := float64(e.rows.n)
	switch {
	case e.spec.Float64 || !e.spec.Loss.Smooth():
	case team != nil:
		e.shareRows(values, team)
	default:
		for lo := 0; lo < e.rows.numTiles(); lo += chunkTiles {
			for k := range points {
				// The margin keeps rounding from giving up on a point that is at its limit.
				room := (limits[k]*(1+1e-9)-terms[k])*n/factors[k] - values[k]
				if !(room < 0) {
					values[k] += e.sumChunk(e.machines[0], e.weights[k], lo, room)
				}
			}
		}
	}
	for k := range points {
		values[k] = factors[k]*values[k]/n + terms[k]
	}
}

func (e *Evaluator) load(slot int, params []float64) {
	if e.weights[slot] == nil {
		e.weights[slot] = make([]float32, e.spec.Program.numWeights())
	}
	e.spec.Program.load(e.weights[slot], params)
}

// sumChunk returns the summed loss of the chunk that starts at tile first, or a part of it that is above room.
func (e *Evaluator) sumChunk(m *machine, weights []float32, first int, room float64) (total float64) {
	last := min(first+chunkTiles, e.rows.numTiles())
	for lo := first; lo < last && !(total > room); lo += blockTiles {
		m.sum[0] = kernel.Line{}
		for t := lo; t < min(lo+blockTiles, last); t++ {
			in, target, root := e.rows.tile(t)
			run(m.stages, weights, in)
			m.addLoss(&m.sum[0], e.spec.Loss, target, root)
		}
		total += m.sum[0].Sum()
	}
	return total
}

// shareRows adds the summed loss of each loaded point to totals, with the chunks shared among a team.
func (e *Evaluator) shareRows(totals []float64, team metaheur.Team) {
	for len(e.machines) < team.Size() {
		e.machines = append(e.machines, newMachine(&e.spec.Program))
	}
	n := len(totals) * ((e.rows.numTiles() + chunkTiles - 1) / chunkTiles)
	e.sums = sized(e.sums, n)
	team.Do(n, 1, func(worker, i, _ int) {
		e.sums[i] = e.sumChunk(e.machines[worker], e.weights[i%len(totals)], i/len(totals)*chunkTiles, math.Inf(1))
	})
	for i, sum := range e.sums {
		totals[i%len(totals)] += sum
	}
}

// sized returns s with length n, and whatever contents.
func sized[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}
