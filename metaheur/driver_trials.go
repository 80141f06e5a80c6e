package metaheur

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/variable"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A Trial is an evaluated point. Under noise, its outcome is the mean of its episodes.
type Trial struct {
	X []float64
	Outcome
}

// Failed reports whether the outcome has a NaN.
func (t Trial) Failed() bool {
	return slices.ContainsFunc(t.objectives(), math.IsNaN) || slices.ContainsFunc(t.Constraints, math.IsNaN)
}

// objectives returns the value of each, however many there are.
func (o Outcome) objectives() []float64 {
	if len(o.Values) > 0 {
		return o.Values
	}
	return []float64{o.Value}
}

// violation sums the excesses over the constraints.
func (o Outcome) violation() (sum float64) {
	for _, g := range o.Constraints {
		sum += max(g, 0)
	}
	return sum
}

func (p *Problem) validateTrials() error {
	usesTrials := len(p.Trials) > 0 || p.OnTrial != nil || p.Distinct
	if usesTrials && p.Simulate == nil {
		return option.Errorf("Problem.Simulate", "Problem.Trials, OnTrial and Distinct need the objective as Problem.Simulate")
	}
	for i, t := range p.Trials {
		switch {
		case !p.isPoint(t.X):
			return option.Errorf("Problem.Trials", "trial %d does not have %d finite coordinates", option.Index(i), len(p.Lower))
		case len(t.objectives()) != p.numObjectives():
			return option.Errorf("Problem.Trials", "trial %d does not have %s", option.Index(i), plural.Count(p.numObjectives(), "value"))
		}
	}
	return nil
}

func (p *Problem) isPoint(x []float64) bool {
	return len(x) == len(p.Lower) && numeric.IsFinite(floats.Sum(x))
}

// usesTrials reports whether the problem needs every trial remembered.
func (p *Problem) usesTrials() bool { return p.Distinct || len(p.Trials) > 0 }

// skipsRepeats reports whether a point that has been evaluated is looked up.
func (p *Problem) skipsRepeats() bool { return p.usesTrials() && !p.noisy() && p.Resample == nil }

// adoptTrials takes in the problem's earlier trials, but for those that a checkpoint has brought back.
func (r *Run) adoptTrials() {
	r.keepsTrials = r.problem.usesTrials()
	r.trialAt = map[uint64]int{}
	resumed := map[uint64]bool{}
	for i, t := range r.state.Trials {
		r.trialAt[numeric.HashRow(t.X)] = i
		resumed[t.hash()] = true
	}
	outside := 0
	for _, t := range r.problem.Trials {
		isAllowed := r.problem.allows(t.X)
		if !isAllowed {
			outside++
		}
		if resumed[t.hash()] {
			continue
		}
		r.keep(t)
		if isAllowed {
			r.count(t.X, t.objectives(), r.violationOf(t))
		}
	}
	r.warnings = append(r.warnings, variable.OutsideWarnings(outside)...)
	if r.state.Steps == 0 {
		// The streams of the first steps may have made these trials.
		r.state.Steps = uint64(len(r.problem.Trials))
		r.state.Batches = r.state.Steps
	}
	r.checkBudget()
}

func (t Trial) hash() uint64 { return numeric.HashRow(slices.Concat(t.X, t.objectives())) }

func (r *Run) violationOf(t Trial) float64 { return r.problem.violation(t.X) + t.violation() }

func (r *Run) keep(t Trial) {
	r.repeats = 0
	r.trialAt[numeric.HashRow(t.X)] = len(r.state.Trials)
	r.state.Trials = append(r.state.Trials, t)
}

// findTrial returns the last trial that was kept at x.
func (r *Run) findTrial(x []float64) (t Trial, found bool) {
	i, found := r.trialAt[numeric.HashRow(x)]
	if !found {
		return Trial{}, false
	}
	return r.state.Trials[i], true
}

// batchTrial returns a copy of point i of the batch, which has been evaluated.
func (r *Run) batchTrial(i int) Trial {
	b := &r.batch
	t := Trial{X: slices.Clone(b.population.X[i])}
	switch {
	case r.problem.Simulate != nil:
		t.Constraints = b.outcomes[i].Constraints
	case r.problem.NewEvaluator != nil:
		t.Constraints = []float64{b.violations[i] - r.problem.violation(t.X)} // all that an evaluator tells of its own
	}
	t.Value = b.valuesOf(i, i+1)[0]
	if r.problem.hasFront() {
		t.Values = slices.Clone(b.valuesOf(i, i+1))
	}
	return t
}

// announce tells the problem's OnTrial of point i of the batch. Workers call it.
func (r *Run) announce(i int) {
	if r.problem.OnTrial == nil {
		return
	}
	r.simulator.announcing.Lock()
	defer r.simulator.announcing.Unlock()
	if err := r.problem.OnTrial(r.batchTrial(i)); err != nil {
		r.simulator.fail(err)
	}
}

// markRepeats notes which of the batch's first n points have been evaluated, or are about to be.
func (r *Run) markRepeats(n int) {
	const mostRepeats = 200 // in a row, before the search counts as stuck
	if r.repeats > mostRepeats {
		r.drawUntried(r.batch.population.X[0])
	}
	inBatch := map[uint64]bool{}
	for i, x := range r.batch.population.X[:n] {
		key := numeric.HashRow(x)
		_, isKnown := r.trialAt[key]
		r.batch.repeated[i] = isKnown || inBatch[key]
		inBatch[key] = true
	}
}

// drawUntried replaces x with a random point that is no trial. If it finds none, it ends the run.
func (r *Run) drawUntried(x []float64) {
	draws := 1000 + 20*len(r.state.Trials) // enough to find the last point of a finite set
	for range draws {
		r.anywhere(x, r.Rand())
		r.problem.repair(x)
		if _, isTried := r.findTrial(x); !isTried {
			return
		}
	}
	r.stop = EarlyStop
	r.warnings = append(r.warnings, warning.New(warning.Ignored, "the search ended before its budget, since it finds no point left to try"))
}

// recall gives point i of the batch what its earlier trial gave.
func (r *Run) recall(i int) {
	b := &r.batch
	t, found := r.findTrial(b.population.X[i])
	if !found { // the run was stopped before its twin in the batch had finished
		b.population.discard(i)
		return
	}
	r.repeats++
	b.violations[i] += t.violation()
	copy(b.valuesOf(i, i+1), t.objectives())
	p := r.newPoint(t.X, t.objectives(), b.violations[i])
	b.population.Cost[i] = p.Cost
	b.population.setValues(i, t.objectives(), p.Violation)
	r.state.Leaders.admit(p)
}

// hasUntriedStart reports whether earlier trials have left the caller's starting point to be evaluated.
func (r *Run) hasUntriedStart() bool {
	if r.settings.Start == nil || !r.keepsTrials {
		return false
	}
	start := slices.Clone(r.settings.Start)
	r.problem.repair(start)
	_, isTried := r.findTrial(start)
	return !isTried
}

// bestTrials returns up to n of the best points among the trials that were kept, for a search to begin from.
func (r *Run) bestTrials(n int) (points [][]float64) {
	if len(r.state.Trials) == 0 {
		return nil
	}
	if r.problem.hasFront() {
		for _, s := range r.state.Archive.front(n) {
			points = append(points, s.X)
		}
		return points
	}
	var ranked []point
	for _, t := range r.state.Trials {
		p := r.newPoint(t.X, t.objectives(), r.violationOf(t))
		if !p.isNaN() && r.problem.allows(t.X) {
			ranked = append(ranked, p)
		}
	}
	slices.SortStableFunc(ranked, func(a, b point) int { return cmp.Compare(a.Cost, b.Cost) })
	for _, p := range ranked[:min(n, len(ranked))] {
		points = append(points, p.X)
	}
	return points
}

// trialSpread returns how far the best trials lie from the very best, in the given units of length. It is at most 1, as it is without trials.
func (r *Run) trialSpread(units []float64) float64 {
	const least = 1e-9
	n := 4*r.Dim() + 4
	best := r.bestTrials(n)
	if len(best) < n {
		return 1
	}
	distances := make([]float64, n)
	for i, x := range best {
		for j, unit := range units {
			if unit > 0 {
				offset := (x[j] - best[0][j]) / unit
				distances[i] += offset * offset / float64(r.Dim())
			}
		}
	}
	return min(max(math.Sqrt(numeric.Median(distances)), least), 1)
}
