package objective

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// The order of summation is fixed, so that a value does not depend on how the work is shared.
const (
	blockTiles = 8   // summed in float32, lane by lane
	chunkTiles = 128 // summed in float64, and small enough to stay in the cache for a group of points
	groupSize  = 8
)

// An Evaluator scores points on one set of rows. It serves one goroutine, and allocates nothing after its first calls.
type Evaluator struct {
	spec *Spec
	rows *Rows
	// fused is the loss if the kernel computes it together with the forward pass, and otherwise nil.
	fused      *Residual
	workspaces []*workspace // one for each worker of a team
	weights    [groupSize][]float32
	chunkSums  []float64
	scratch    lossScratch

	solver   solver
	params   []float64
	searched []int
}

// lossScratch is the scratch space of losses that are computed from all the outputs at once.
type lossScratch struct {
	outputs, forward, residuals []float64
	counts, targets             []float64
	ranked                      []rankedRow
	custom                      func(targets, outputs []float64) float64
}

// NewEvaluator returns an evaluator of s on rows.
func (s *Spec) NewEvaluator(rows *Rows) *Evaluator {
	e := &Evaluator{spec: s, rows: rows, workspaces: []*workspace{newWorkspace(&s.Program)}}
	if loss, ok := s.Loss.(*Residual); ok && !s.Float64 {
		e.fused = loss
	}
	return e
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

// Value returns the objective at one point.
func (e *Evaluator) Value(x []float64) float64 {
	values := []float64{0}
	e.evaluate([][]float64{x}, values, []float64{math.Inf(1)}, nil)
	return values[0]
}

// evaluate scores at most groupSize points.
func (e *Evaluator) evaluate(points [][]float64, values, limits []float64, team metaheur.Team) {
	n := float64(e.rows.n)
	sums := values // the losses, summed over the rows, until the last loop
	var factors, terms, cutoffs [groupSize]float64
	for k, x := range points {
		params := e.Params(x)
		factors[k], terms[k] = e.spec.Penalty(params)
		if e.fused == nil {
			sums[k] = e.spec.Loss.sum(e, e.outputs(params))
			continue
		}
		e.load(k, params)
		sums[k] = 0
		// The margin keeps rounding from giving up on a point that is at its limit.
		cutoffs[k] = (limits[k]*(1+1e-9) - terms[k]) * n / factors[k]
	}
	switch {
	case e.fused == nil:
	case team != nil:
		e.sumShared(sums, team)
	default:
		e.sumAlone(sums, cutoffs[:])
	}
	for k := range points {
		values[k] = factors[k]*sums[k]/n + terms[k]
	}
}

// load turns a parameter vector into the kernel's weights, in the given slot.
func (e *Evaluator) load(slot int, params []float64) {
	if e.weights[slot] == nil {
		e.weights[slot] = make([]float32, e.spec.Program.numWeights())
	}
	e.spec.Program.load(e.weights[slot], params)
}

// sumAlone adds the loss of each loaded point to its sum, until that is past its cutoff.
func (e *Evaluator) sumAlone(sums, cutoffs []float64) {
	for first := 0; first < e.rows.numTiles(); first += chunkTiles {
		for k := range sums {
			room := cutoffs[k] - sums[k]
			if room < 0 {
				continue
			}
			sums[k] += e.sumChunk(e.workspaces[0], e.weights[k], first, room)
		}
	}
}

// sumShared adds the loss of each loaded point to its sum, with the chunks shared among a team.
func (e *Evaluator) sumShared(sums []float64, team metaheur.Team) {
	for len(e.workspaces) < team.Size() {
		e.workspaces = append(e.workspaces, newWorkspace(&e.spec.Program))
	}
	points := len(sums)
	e.chunkSums = numeric.Resize(e.chunkSums, points*numeric.DivideUp(e.rows.numTiles(), chunkTiles))
	team.Do(len(e.chunkSums), 1, func(worker, i, _ int) {
		chunk, point := i/points, i%points
		e.chunkSums[i] = e.sumChunk(e.workspaces[worker], e.weights[point], chunk*chunkTiles, math.Inf(1))
	})
	for i, sum := range e.chunkSums {
		sums[i%points] += sum
	}
}

// sumChunk returns the summed loss of the chunk that starts at tile first, or a part of it that is above room.
func (e *Evaluator) sumChunk(m *workspace, weights []float32, first int, room float64) float64 {
	return e.sumTiles(m, first, min(first+chunkTiles, e.rows.numTiles()), room, func(t int) {
		in, _, _ := e.rows.tile(t)
		run(m.stages, weights, in)
	})
}

// sumTiles is sumChunk for the tiles from first up to last, and a function that leaves the outputs of tile t in m.
func (e *Evaluator) sumTiles(m *workspace, first, last int, room float64, fill func(t int)) float64 {
	loss := e.fused
	total := 0.0
	for lo := first; lo < last; lo += blockTiles {
		*m.sum = kernel.Line{}
		for t := lo; t < min(lo+blockTiles, last); t++ {
			fill(t)
			_, target, sqrtWeight := e.rows.tile(t)
			got, want := loss.kind.ofTile(m, target)
			loss.addTile(m.sum, got, want, sqrtWeight, m.spare)
		}
		total += m.sum.Sum()
		if total > room {
			break
		}
	}
	return total
}

// outputs returns the outputs for every row, one row after the other. They are valid until the next call.
func (e *Evaluator) outputs(params []float64) []float64 {
	if e.spec.Float64 {
		return e.referenceOutputs(params)
	}
	e.load(0, params)
	return e.kernelOutputs(e.weights[0])
}

func (e *Evaluator) referenceOutputs(params []float64) []float64 {
	p, s := &e.spec.Program, &e.scratch
	s.outputs = numeric.Resize(s.outputs, e.rows.n*p.Outputs)
	s.forward = numeric.Resize(s.forward, p.Reference.ScratchLen())
	for i := range e.rows.n {
		in, _ := e.rows.plainRow(i)
		p.Reference.Forward(s.outputs[i*p.Outputs:][:p.Outputs], in, params, s.forward)
	}
	return s.outputs
}

func (e *Evaluator) kernelOutputs(weights []float32) []float64 {
	return e.gatherOutputs(func(t int) {
		in, _, _ := e.rows.tile(t)
		run(e.workspaces[0].stages, weights, in)
	})
}

// gatherOutputs is outputs for a function that leaves those of tile t in the first workspace.
func (e *Evaluator) gatherOutputs(fill func(t int)) []float64 {
	n, s := e.spec.Program.Outputs, &e.scratch
	s.outputs = numeric.Resize(s.outputs, e.rows.numTiles()*kernel.Rows*n)
	lines := e.workspaces[0].outputs()
	for t := range e.rows.numTiles() {
		fill(t)
		out := s.outputs[t*kernel.Rows*n:]
		for k := range lines {
			for r, v := range &lines[k] {
				out[r*n+k] = float64(v)
			}
		}
	}
	return s.outputs[:e.rows.n*n]
}

// sumLoss returns the loss, summed over all the rows, of the outputs that such a function gives.
func (e *Evaluator) sumLoss(fill func(t int)) float64 {
	if e.fused == nil {
		return e.spec.Loss.sum(e, e.gatherOutputs(fill))
	}
	return e.sumTiles(e.workspaces[0], 0, e.rows.numTiles(), math.Inf(1), fill)
}
