// Package surrogate chooses where to evaluate an expensive objective, from models of the trials so far.
//
// Global steps, on a Gaussian process, alternate with local steps, on an RBF network in a trust region, as in TREGO.
// All but the process's hyperparameters is derived from the trials, so a search can go on from a list of them alone.
package surrogate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// Memory is what a [Planner] keeps from one batch to the next. The names of its fields are part of the checkpoint format.
type Memory struct {
	// Models has an entry for each objective, for each constraint, and for failing.
	Models []Hyperparameters
	// FittedAt is the number of trials when those were last fitted.
	FittedAt int
}

// A Planner chooses the points of one search.
type Planner struct {
	space   *space
	design  [][]float64
	samples []*sample
	region  trustRegion
	// processes is scratch space, with an entry for each model.
	processes []process
}

// NewPlanner returns one for a box. repair moves a point to one that the problem allows.
// The seed selects the first points, and a budget that is not 0 limits their number.
func NewPlanner(ranges []Range, repair func(x []float64), seed uint64, budget int) *Planner {
	s := newSpace(ranges, repair)
	size := s.dim() + 6
	for _, a := range s.axes {
		size = max(size, a.choices)
	}
	if budget > 0 {
		size = min(size, budget/3+1)
	}
	centre := s.snap(slices.Repeat([]float64{0.5}, s.dim()))
	design := s.latinHypercube(size, rand.New(rand.NewPCG(seed, 0)))
	return &Planner{space: s, design: append([][]float64{centre}, design...)}
}

// Len returns the number of trials that have been added.
func (p *Planner) Len() int { return len(p.samples) }

// Add takes in a trial. All that have not failed must have the same numbers of values and of constraints.
func (p *Planner) Add(t Trial) error {
	a := p.space.newSample(t)
	first := slices.IndexFunc(p.samples, func(b *sample) bool { return !b.hasFailed() })
	if first >= 0 && !a.hasFailed() && len(a.constraints) != len(p.samples[first].constraints) {
		return fmt.Errorf("one trial has %d constraints, and another %d", len(p.samples[first].constraints), len(a.constraints))
	}
	p.samples = append(p.samples, a)
	if len(t.Values) == 1 {
		p.follow()
	}
	return nil
}

// Next returns n points that are not among the trials or the pending points, or fewer if it finds no more.
func (p *Planner) Next(m *Memory, pending [][]float64, n int, rnd *rand.Rand) (points [][]float64) {
	undo := p.failPenalties()
	defer undo()
	b := &batch{Planner: p, memory: m, rnd: rnd}
	for _, x := range pending {
		b.pending = append(b.pending, p.space.encode(x))
	}
	for range n {
		z := b.next()
		if z == nil {
			break
		}
		b.pending = append(b.pending, z)
		points = append(points, p.space.decode(z))
	}
	return points
}

// Best returns the index of the trial that is best once noise is smoothed out. It is for one objective.
func (p *Planner) Best(m *Memory) (index int, found bool) {
	undo := p.failPenalties()
	defer undo()
	best := p.region.best
	if best != nil && m.Models != nil {
		best = p.newGlobalModel(m).smoothedBest()
	}
	return slices.Index(p.samples, best), best != nil
}

// A batch is the state of one call of Next.
type batch struct {
	*Planner
	memory  *Memory
	rnd     *rand.Rand
	pending [][]float64
	// The models are fitted when they are first needed.
	global *globalModel
	local  *localModel
	radius float64 // for the next local step
}

// leastSamples is how many must have succeeded before there is a model.
const leastSamples = 3

func (b *batch) next() []float64 {
	count := len(b.samples) + len(b.pending)
	if count < len(b.design) {
		for _, z := range b.design {
			if b.isNew(z) {
				return z
			}
		}
	}
	if len(succeeded(b.samples)) < leastSamples || leaders(b.samples) == nil || b.space.dim() == 0 {
		return b.explore()
	}
	b.refitIfDue(b.memory)
	var z []float64
	if b.region.centre != nil && !b.region.isFlat && b.isLocalTurn(count) {
		z = b.localStep()
	}
	if z == nil {
		z = b.globalStep()
	}
	if z == nil {
		z = b.explore()
	}
	return z
}

// explore returns a point far from all others, or nil if it finds no new one.
func (b *batch) explore() []float64 {
	const candidates, rounds = 100, 30
	for range rounds {
		z := b.mostIsolated(candidates, func() []float64 { return b.space.uniform(b.rnd) })
		if z != nil {
			return z
		}
	}
	return nil
}

// mostIsolated returns the one of n draws that is farthest from the trials and the pending points, or nil if none is new.
func (b *batch) mostIsolated(n int, draw func() []float64) (best []float64) {
	farthest := samePoint
	for range n {
		z := draw()
		distance := b.clearance(z)
		if distance > farthest {
			best, farthest = z, distance
		}
	}
	return best
}

// samePoint is the distance within which two points count as one.
const samePoint = 1e-12

func (b *batch) isNew(z []float64) bool { return b.clearance(z) > samePoint }

// clearance returns the distance from z to the nearest trial or pending point.
func (b *batch) clearance(z []float64) float64 {
	nearest := math.Inf(1)
	for _, a := range b.samples {
		nearest = min(nearest, numeric.SquaredDistance(z, a.z))
	}
	for _, other := range b.pending {
		nearest = min(nearest, numeric.SquaredDistance(z, other))
	}
	return math.Sqrt(nearest)
}
