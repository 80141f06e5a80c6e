package selection

import (
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// A proposal says how to train the members of a candidate.
type proposal struct {
	plan.Plan
	// parent is nil, or the candidate whose members are the warm start of these.
	parent *candidate
	// reweightings counts the warm starts that led here. Each scales the inputs anew.
	reweightings int
	// onAllRows lets each member train on its own fold too, which then gives no out-of-fold loss.
	onAllRows bool
	// solve is nil, or gives the weights of a member with these rows in closed form.
	solve func(*plan.Data) ([]float64, error)
}

// resizable returns the network of a plan with model selection, which is always of that kind.
func (p *proposal) resizable() family.Resizable { return p.Network.(family.Resizable) }

// A candidate is a proposal, with the members that have been trained by it.
type candidate struct {
	proposal
	id      int
	began   int       // the evaluations that the fit had made before
	members []*member // by rising fold
}

// continued returns the proposal to go on training c.
func (c *candidate) continued() proposal {
	p := c.proposal
	p.parent = c
	p.reweightings++
	return p
}

// member returns that of a fold, or nil.
func (c *candidate) member(fold int) *member {
	for _, m := range c.members {
		if m.fold == fold {
			return m
		}
	}
	return nil
}

// lossOnFoldsOf returns c's out-of-fold loss on the folds that another candidate has too, and the effective number of their rows.
// Each fold counts by the weight of its rows.
func (c *candidate) lossOnFoldsOf(other *candidate) (loss float64, rows int) {
	var folds []*datasets.Dataset
	for _, m := range c.members {
		if other.member(m.fold) != nil {
			loss += m.foldLoss * c.Data.TotalWeight(m.foldRows)
			folds = append(folds, m.foldRows)
		}
	}
	loss /= c.Data.TotalWeight(folds...)
	rows = c.Data.EffectiveRows(folds...)
	if !(loss < math.MaxFloat64) {
		return math.MaxFloat64, rows
	}
	return loss, rows
}

// beats reports whether c's loss is below factor times the other's. A candidate with a member beats nil.
func (c *candidate) beats(other *candidate, factor float64) bool {
	if c == nil || len(c.members) == 0 {
		return false
	}
	if other == nil {
		return true
	}
	own, _ := c.lossOnFoldsOf(other)
	theirs, _ := other.lossOnFoldsOf(c)
	return own < factor*theirs
}

// clearlyBeats is beats by more than the tolerance.
func (c *candidate) clearlyBeats(other *candidate) bool {
	if c == nil || other == nil {
		return c.beats(other, 1)
	}
	_, rows := c.lossOnFoldsOf(other)
	return c.beats(other, 1-tolerance(rows))
}

// tolerance is about the share by which the losses of two equally good candidates differ by chance, on so many rows.
func tolerance(rows int) float64 { return 1 / math.Sqrt(float64(rows+1)) }
