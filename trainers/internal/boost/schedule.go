package boost

import "math"

// This file says how many rules are grown, and how far each is trusted. A checkpoint replays it, so a change must read package versions.

const (
	// mostRules and mostWeights keep a model quick to load and to apply.
	mostRules, mostWeights = 2400, 300_000
	// mostOfOne is the limit of each booster.
	mostOfOne = 1600
	// workLimit caps the training rows times the rules, over the boosters of the folds. It comes to some seconds on one core.
	workLimit = 1.5e8
	// trialWork is the same for one booster that has not caught up with its rival.
	// A long table has less, since its network takes only a second or two.
	trialWork, longTrialWork = 2e7, 8e6
	// A rule's Newton step is shrunk by a rate that starts low, since noisy tables stop early and gain from small steps.
	// It doubles in the first rateDoubling rules, since exact tables would otherwise need too many.
	firstRate, topRate, rateDoubling = 0.08, 0.5, 200
	// overshoot times the best number of rules are kept: the mean of several boosters overfits later than each of them.
	overshoot = 1.4
	// patience is the number of rules that are tried besides.
	patience = 60
)

// A schedule holds the limits of a growth.
type schedule struct {
	most        int // rules of each booster
	mostInModel int
	trainRows   int // of the largest booster
	trial       int // the rules within which they must catch up with the rival
	rival       float64
}

func newSchedule(d Data, folds []Fold, o Options) schedule {
	s := schedule{mostInModel: max(min(mostRules, mostWeights/d.Outputs), 1), rival: o.Rival}
	if o.Most > 0 {
		s.mostInModel = min(o.Most, s.mostInModel)
	}
	allRows := 0
	for _, f := range folds {
		allRows += len(f.Train)
		s.trainRows = max(s.trainRows, len(f.Train))
	}
	s.trial = trialWork / s.trainRows
	if o.Final == FoldsOnly {
		s.trial = longTrialWork / s.trainRows
	}
	s.most = max(min(s.mostInModel, mostOfOne, int(workLimit/float64(allRows))), 1)
	return s
}

// rate returns the share of its Newton step that rule n gets. If only few rules are allowed, each has to do more.
func (s schedule) rate(n int) float32 {
	const enough = 20 // whole steps
	rising := min(firstRate*(1+float64(n)/rateDoubling), topRate)
	return float32(min(max(rising, enough/float64(s.most)), 1))
}

// endOfBlock returns the number of rules, after n, at which the loss is next measured.
func (s schedule) endOfBlock(n int) int { return min(n+min(max(n/10, 10), 25), s.most) }

// isOver reports whether more rules are not allowed, or would not gain.
func (s schedule) isOver(c curve) bool {
	n := c.last().rules
	return n >= s.most || float64(n) > overshoot*float64(c.best().rules)+patience || s.isHopeless(c)
}

// isHopeless reports whether the rules will stay too far behind their rival to be of use beside it.
func (s schedule) isHopeless(c curve) bool {
	const leastRules, doublings, near = 100, 3, 1.15
	now := c.last()
	if s.rival == 0 || now.rules < leastRules {
		return false
	}
	if now.rules > s.trial && now.loss > s.rival {
		return true
	}
	// Suppose that a few more doublings of the rules each gain the share that the last one did.
	hoped := now.loss * math.Pow(now.loss/c.at(now.rules/2).loss, doublings)
	return hoped > near*s.rival
}

// A curve holds the out-of-fold loss after each block of rules.
type curve []measurement

type measurement struct {
	rules int
	loss  float64
}

func (c *curve) add(rules int, loss float64) { *c = append(*c, measurement{rules, loss}) }

func (c curve) last() measurement { return c[len(c)-1] }

func (c curve) best() measurement {
	best := c[0]
	for _, m := range c {
		if m.loss < best.loss {
			best = m
		}
	}
	return best
}

// at returns the last measurement with no more than so many rules.
func (c curve) at(rules int) measurement {
	found := c[0]
	for _, m := range c {
		if m.rules <= rules {
			found = m
		}
	}
	return found
}

func (c curve) rulesToKeep() int { return min(int(overshoot*float64(c.best().rules)), c.last().rules) }
