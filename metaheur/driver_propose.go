package metaheur

import (
	"errors"
	"math"
)

// A Move writes the new position of member i into x, with draws from rnd alone. At first x is a copy
// of that member of the pack being filled, and it is valid only during the call.
//
// Moves of one batch run at the same time. Each may read any pack, and sees it as it was before the batch.
// Besides x it may write only what belongs to member i, such as its velocity, and no other Move may read that.
type Move func(i int, x []float64, rnd *Rand)

// Propose moves every member of p, clips it to the box and evaluates it. The rows of p.X stay the same slices,
// and get the new positions once all have moved. A nil move evaluates the members where they stand.
func (r *Run) Propose(p Pack, move Move) { r.proposeBy(r.proposeStaged, p, move) }

// Improve proposes a trial for each member of p, and exchanges the two where the
// trial is strictly better. The cost of a trial that lost may be understated.
// If trial is p itself, each trial starts as a copy of its member, and the losers are dropped.
// For packs from [Run.NewParetoPack], p keeps the best of both, and a trial may take any member's place.
func (r *Run) Improve(p, trial Pack, move Move) {
	if p.is(trial) {
		r.spareTrials.copyFrom(p)
		trial = r.spareTrials
	}
	r.improveBy(r.proposeStaged, p, trial, move)
}

// propose is Propose without the copies, for a move that reads no other member of p.
func (r *Run) propose(p Pack, move Move) { r.proposeBy(r.proposeWithCutoff, p, move) }

// improve is Improve without the copies, for two distinct packs and a move that reads no other trial.
func (r *Run) improve(p, trial Pack, move Move) { r.improveBy(r.proposeWithCutoff, p, trial, move) }

// A proposer is proposeWithCutoff or proposeStaged.
type proposer func(p Pack, cutoffs []float64, move Move)

func (r *Run) proposeBy(fill proposer, p Pack, move Move) {
	fill(p, nil, move)
	if p.isPareto() {
		r.ranker.rank(p)
	}
}

func (r *Run) improveBy(fill proposer, p, trial Pack, move Move) {
	switch {
	case p.isPareto() != trial.isPareto():
		r.failure = errors.New("of the two packs given to Improve, only one is from NewParetoPack")
	case p.isPareto():
		fill(trial, nil, move)
		r.ranker.survive(p, trial, oneAtATime)
	default:
		fill(trial, p.Cost, move)
		p.keepBetter(trial)
	}
}

// staging is the scratch space of proposeStaged.
type staging struct {
	moved  [][]float64 // what the moves write, and the evaluators read
	before [][]float64 // each member as its move found it
}

// proposeStaged is proposeWithCutoff that leaves p unchanged until every move has been made.
func (r *Run) proposeStaged(p Pack, cutoffs []float64, move Move) {
	if move == nil {
		r.proposeWithCutoff(p, cutoffs, nil)
		return
	}
	n := r.allowance(len(p.X))
	s := &r.staging
	if len(s.moved) < n {
		*s = staging{moved: r.newMatrix(n), before: r.newMatrix(n)}
	}
	staged := p
	staged.X = s.moved[:n]
	for i, x := range staged.X {
		copy(x, p.X[i]) // here, since a run that is stopped skips some moves
	}
	r.proposeWithCutoff(staged, cutoffs, func(i int, x []float64, rnd *Rand) {
		copy(s.before[i], x)
		move(i, x, rnd)
		copyChanges(x, p.X[i], s.before[i]) // a move may also write its own member in place of x
	})
	for i, x := range staged.X {
		copy(p.X[i], x)
	}
	for i := n; i < len(p.X); i++ {
		p.discard(i)
	}
}

// copyChanges copies to dst the coordinates in which now differs from before.
func copyChanges(dst, now, before []float64) {
	for j, v := range now {
		if math.Float64bits(v) != math.Float64bits(before[j]) {
			dst[j] = v
		}
	}
}
