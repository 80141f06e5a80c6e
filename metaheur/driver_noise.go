package metaheur

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/internal/option"
)

// Under noise, the least value of a search is that of a lucky episode. So the search only
// proposes a challenger now and then. It meets the champion on fresh episodes, and the
// winner is champion. The last one is the result, and is assessed on yet other episodes.

const (
	maxEpisodes = 1_000_000

	// A contest has one episode for each contestShare that the search has had so far, within these limits.
	contestShare              = 200
	leastContest, mostContest = 5, 200
	// contestGap is the search's episodes between contests, for each of a contest. Since two points play, they add a tenth.
	contestGap = 20

	// The same for the assessment of the result. The last contest costs as much.
	assessmentShare                 = 20
	leastAssessment, mostAssessment = 20, 1000
)

// The uses of episodes, each of which has seeds of its own.
const (
	searchEpisodes = iota + 1
	contestEpisodes
	assessmentEpisodes
)

// contest is the state of the choice of a result under noise.
type contest struct {
	Champion point   // with its mean on the latest fresh episodes
	StdErr   float64 // of that mean
	Held     int     // the evaluations at the last contest
}

// A centredSearch samples around a point that is better than the samples, and remembers no costs.
type centredSearch interface {
	// centre returns that point, or nil before the first step.
	centre() []float64
}

// centreOf returns the centre of the search that is at work, or nil if it has none.
func (r *Run) centreOf(search Search) []float64 {
	if centred, ok := stagesOf(search)[r.state.Stage.Index].(centredSearch); ok {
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
	onlyScoredItsPack := r.state.Sample.Cost > before
	if onlyScoredItsPack {
		r.advance(search)
	}
}

func (r *Run) searchedEpisodes() int { return r.state.Evaluations * r.problem.episodes() }

func (r *Run) contestSize() int {
	return min(max(r.searchedEpisodes()/contestShare, leastContest), mostContest)
}

func (r *Run) holdContestIfDue(search Search) {
	if !r.problem.noisy() || r.stop != Running {
		return
	}
	c := &r.state.Contest
	since := (r.state.Evaluations - c.Held) * r.problem.episodes()
	// Patience must not run out on a gain that nobody has looked at.
	if c.Champion.X == nil || since >= contestGap*r.contestSize() || r.stalled() {
		r.holdContest(search, r.contestSize())
	}
}

// holdContest lets the search's best guess challenge the champion.
func (r *Run) holdContest(search Search, episodes int) {
	c := &r.state.Contest
	challenger := slices.Clone(r.centreOf(search))
	if challenger == nil {
		challenger = slices.Clone(r.Leader(0))
	}
	if challenger == nil || c.Held == r.state.Evaluations {
		return
	}
	players := [][]float64{challenger}
	// The caller's starting point is the first champion.
	defender := slices.Clone(r.settings.Start)
	if c.Champion.X != nil {
		defender = c.Champion.X
	}
	if defender != nil && !slices.Equal(defender, challenger) {
		players = append(players, defender)
	}
	for _, x := range players {
		r.problem.repair(x)
	}
	winner, finished := r.bestOf(players, contestEpisodes, episodes)
	switch {
	case !finished:
	case winner.Champion.isNaN() && c.Champion.X != nil:
		c.Held = winner.Held // neither has a value, so the champion stays
	default:
		*c = winner
		r.improved(c.Champion)
	}
}

// assessIfOver ends a noisy run with a last contest, and scores the winner on episodes that had no part in choosing it.
func (r *Run) assessIfOver(search Search) {
	canSimulate := r.stop != Interrupted && r.stop != Failed
	if !r.problem.noisy() || r.stop == Running || !canSimulate {
		return
	}
	size := min(max(r.searchedEpisodes()/assessmentShare, leastAssessment), mostAssessment)
	if r.stop != TargetReached {
		r.holdContest(search, size/2)
	}
	champion := r.state.Contest.Champion
	if champion.X == nil {
		return
	}
	assessed, finished := r.bestOf([][]float64{champion.X}, assessmentEpisodes, size)
	mean := assessed.Champion.Value
	switch {
	case !finished:
	case finite(champion.Value) && !finite(mean):
		// One episode without a value spoils the mean, and must not cost the caller the result.
		r.simulator.fail(fmt.Errorf("the result has the mean %v on %d fresh episodes, and is reported on earlier ones; "+
			"give an episode that fails a high, finite cost", mean, size))
		r.stop = r.halted()
	default:
		r.state.Contest = assessed
	}
}

// bestOf scores the players on the same n fresh episodes, and returns the state in which the best is champion.
// The first wins a tie. It stops the run, and does not finish, if the simulation fails or is cancelled.
func (r *Run) bestOf(players [][]float64, use uint64, n int) (best contest, finished bool) {
	outcomes := make([]Outcome, len(players)*n)
	r.scheduler.Everyone().Do(len(outcomes), 1, func(_, i, _ int) {
		outcomes[i], _ = r.runEpisode(players[i/n], r.episodeSeed(use, r.state.Evaluations, i%n))
	})
	for i, x := range players {
		scored := r.scorePlayer(x, outcomes[i*n:][:n])
		if i == 0 || scored.Champion.Cost < best.Champion.Cost {
			best = scored
		}
	}
	if r.simulator.ctx.Err() != nil {
		r.stop = r.halted()
		return contest{}, false
	}
	return best, true
}

// scorePlayer returns the state in which x is champion.
func (r *Run) scorePlayer(x []float64, outcomes []Outcome) contest {
	p := point{X: x}
	p.Value, p.Violation, _ = r.average(outcomes)
	p.Violation += r.problem.violation(x)
	p.Cost = r.problem.cost(p.Value, p.Violation)

	values := make([]float64, len(outcomes))
	for k, o := range outcomes {
		values[k] = o.Value
	}
	stdErr := stat.StdDev(values, nil) / math.Sqrt(float64(len(values)))
	return contest{Champion: p, StdErr: stdErr, Held: r.state.Evaluations}
}
