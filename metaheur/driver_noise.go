package metaheur

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/metaheur/internal/episode"
)

// Under noise, the least value that a search sees is biased low. So the search only proposes a candidate now and then. That and
// the incumbent, the best point so far, are re-evaluated on fresh episodes with common random numbers, and the better becomes
// the incumbent. The last incumbent is the result, and is assessed on yet other episodes.

const (
	maxEpisodes = 1_000_000

	// A re-evaluation has one episode for each reevaluationShare that the search has had so far, within these limits.
	reevaluationShare                   = 200
	leastReevaluation, mostReevaluation = 5, 200
	// The search runs reevaluationGap times that many episodes between re-evaluations. Since two points are scored, they add a
	// tenth.
	reevaluationGap = 20

	// The same for the assessment of the result. The last re-evaluation costs as much.
	assessmentShare                 = 20
	leastAssessment, mostAssessment = 20, 1000
)

// The uses of episodes, each of which has seeds of its own.
const (
	searchEpisodes = iota + 1
	reevaluationEpisodes
	assessmentEpisodes
)

// An incumbent is the best point so far under noise. The names of its fields are part of the checkpoint format.
type incumbent struct {
	Champion point   // with its mean on the latest fresh episodes
	StdErr   float64 // of that mean
	Held     int     // the evaluations at the last re-evaluation
}

// A centredSearch samples around a point that is better than the samples, and remembers no costs.
type centredSearch interface {
	// centre returns that point, or nil before the first step.
	centre() []float64
}

// centreOf returns the centre of the search that is at work, or nil if it has none.
func (r *Run) centreOf(search Search) []float64 {
	return centreOfSearch(stagesOf(search)[r.state.Stage.Index])
}

func centreOfSearch(search Search) []float64 {
	if centred, ok := search.(centredSearch); ok {
		return centred.centre()
	}
	return nil
}

func (p *Problem) noisy() bool { return p.Simulate != nil && !p.Deterministic }

func (p *Problem) episodes() int { return max(p.Episodes, 1) }

func (p *Problem) validateNoise() error {
	switch {
	case p.Episodes < 0 || p.Episodes > maxEpisodes:
		return option.Errorf("Problem.Episodes", "%d episodes is outside the range 1 to %d", p.Episodes, maxEpisodes)
	case p.Episodes > 1 && !p.noisy():
		return option.Errorf("Problem.Episodes", "only a Simulate that is not Deterministic has several episodes")
	case p.noisy() && p.Resample != nil:
		return option.Errorf("Problem.Resample", "a noisy Simulate needs no Resample: its seed can select the data")
	case p.noisy() && p.Validate != nil:
		return option.Errorf("Problem.Validate", "a noisy Simulate needs no Validate: its result is chosen on fresh episodes")
	}
	return nil
}

// episodeSeed returns the seed of episode k in one round of a use.
func (r *Run) episodeSeed(use uint64, round, k int) uint64 {
	if !r.problem.noisy() {
		return 0
	}
	return mix(mix(mix(mix(r.settings.Seed)+use)+uint64(round)) + uint64(k))
}

// stepOnNewEpisodes is a step under noise. All that the search remembers is scored again, on the episodes of its new points.
func (r *Run) stepOnNewEpisodes(search Search) {
	if r.centreOf(search) != nil {
		r.state.Leaders = nil // it does not follow them
	}
	r.resample()
	before := r.state.Sample.Cost
	r.advance(search)
	onlyScoredItsPopulation := r.state.Sample.Cost > before
	if onlyScoredItsPopulation {
		r.advance(search)
	}
}

func (r *Run) searchedEpisodes() int { return r.state.Evaluations * r.problem.episodes() }

func (r *Run) reevaluationSize() int {
	return min(max(r.searchedEpisodes()/reevaluationShare, leastReevaluation), mostReevaluation)
}

func (r *Run) reevaluateIfDue(search Search) {
	if !r.problem.noisy() || r.stop != Running {
		return
	}
	c := &r.state.Contest
	since := (r.state.Evaluations - c.Held) * r.problem.episodes()
	// Patience must not run out on a gain that nobody has looked at.
	if c.Champion.X == nil || since >= reevaluationGap*r.reevaluationSize() || r.stalled() {
		r.reevaluate(search, r.reevaluationSize())
	}
}

// reevaluate scores the search's best guess and the incumbent on the same fresh episodes, and keeps the better.
func (r *Run) reevaluate(search Search, episodes int) {
	c := &r.state.Contest
	guess := slices.Clone(r.centreOf(search))
	if guess == nil {
		guess = slices.Clone(r.Leader(0))
	}
	if guess == nil || c.Held == r.state.Evaluations {
		return
	}
	candidates := [][]float64{guess}
	// The caller's starting point is the first incumbent.
	current := slices.Clone(r.settings.Start)
	if c.Champion.X != nil {
		current = c.Champion.X
	}
	if current != nil && !slices.Equal(current, guess) {
		candidates = append(candidates, current)
	}
	for _, x := range candidates {
		r.problem.repair(x)
	}
	winner, finished := r.bestOf(candidates, reevaluationEpisodes, episodes)
	switch {
	case !finished:
	case winner.Champion.isNaN() && c.Champion.X != nil:
		c.Held = winner.Held // neither has a value, so the incumbent stays
	default:
		*c = winner
		r.improved(c.Champion)
	}
}

// assessIfOver ends a noisy run with a last re-evaluation, and scores the result on episodes that had no part in choosing it.
func (r *Run) assessIfOver(search Search) {
	canSimulate := r.stop != Interrupted && r.stop != Failed
	if !r.problem.noisy() || r.stop == Running || !canSimulate {
		return
	}
	size := min(max(r.searchedEpisodes()/assessmentShare, leastAssessment), mostAssessment)
	if r.stop != TargetReached {
		r.reevaluate(search, size/2)
	}
	chosen := r.state.Contest.Champion
	if chosen.X == nil {
		return
	}
	assessed, finished := r.bestOf([][]float64{chosen.X}, assessmentEpisodes, size)
	mean := assessed.Champion.Value
	switch {
	case !finished:
	case finite(chosen.Value) && !finite(mean):
		// One episode without a value spoils the mean, and must not cost the caller the result.
		r.simulator.fail(fmt.Errorf("the result has the mean %v on %d fresh episodes, and is reported on earlier ones; "+
			"give an episode that fails a high, finite cost", mean, size))
		r.stop = r.halted()
	default:
		r.state.Contest = assessed
	}
}

// bestOf scores the candidates on the same n fresh episodes, and returns the best. The first wins a tie. It stops the run, and
// does not finish, if the simulation fails or is cancelled.
func (r *Run) bestOf(candidates [][]float64, use uint64, n int) (best incumbent, finished bool) {
	outcomes := make([]Outcome, len(candidates)*n)
	ctx := episode.AsCheck(r.simulator.ctx)
	r.scheduler.Everyone().Do(len(outcomes), 1, func(_, i, _ int) {
		outcomes[i], _ = r.runEpisode(ctx, candidates[i/n], r.episodeSeed(use, r.state.Evaluations, i%n))
	})
	for i, own := range withoutVoidSeeds(slices.Collect(slices.Chunk(outcomes, n))) {
		scored := r.summarise(candidates[i], own)
		if i == 0 || scored.Champion.Cost < best.Champion.Cost {
			best = scored
		}
	}
	if r.simulator.ctx.Err() != nil {
		r.stop = r.halted()
		return incumbent{}, false
	}
	return best, true
}

// withoutVoidSeeds drops the episodes in which neither of two candidates has a value, if that leaves two. They would void the contest.
func withoutVoidSeeds(byCandidate [][]Outcome) [][]Outcome {
	if len(byCandidate) != 2 {
		return byCandidate
	}
	var first, second []Outcome
	for k, a := range byCandidate[0] {
		b := byCandidate[1][k]
		if !math.IsNaN(a.Value) || !math.IsNaN(b.Value) {
			first, second = append(first, a), append(second, b)
		}
	}
	if len(first) < 2 {
		return byCandidate
	}
	return [][]Outcome{first, second}
}

// summarise returns x with the mean of its outcomes, and the standard error of that.
func (r *Run) summarise(x []float64, outcomes []Outcome) incumbent {
	mean, _ := r.average(outcomes)
	p := point{X: x, Value: mean.Value, Violation: mean.violation() + r.problem.violation(x)}
	p.Cost = r.problem.cost(p.Value, p.Violation)

	values := make([]float64, len(outcomes))
	for k, o := range outcomes {
		values[k] = o.Value
	}
	stdErr := stat.StdDev(values, nil) / math.Sqrt(float64(len(values)))
	return incumbent{Champion: p, StdErr: stdErr, Held: r.state.Evaluations}
}
