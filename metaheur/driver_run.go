package metaheur

import (
	"cmp"
	"errors"
	"runtime"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/metaheur/internal/workers"
)

// Limits on a population. An algorithm keeps up to three, of 8-byte numbers.
const (
	maxPopulationNumbers = 50_000_000 // members × coordinates
	maxPopulationMembers = 1_000_000
)

// A Run is an algorithm's view of one minimisation. Inside a [Move], only
// Dim, Bounds, Share, Budget, Leader, LeaderCost and GWOStep may be called.
type Run struct {
	problem  Problem
	settings Settings
	state    runState
	stop     Stop
	rnd      *Rand

	algorithm  string    // its name
	began      time.Time // as far back as the run has lasted, in all its calls of Minimize
	deadline   time.Time
	nextSave   time.Time         // of the state; an episodeLog times its own saves, which come between these
	store      *checkpoint.Store // nil without a checkpoint
	episodeLog *episodeLog       // nil unless a simulation is checkpointed
	cancelled  <-chan struct{}
	warnings   []Warning
	// population is the size that the algorithm was first given, or 0 if it has asked for none.
	population int
	// members is the pack that the latest step gave to Populate, or nil.
	members *Pack
	// hasParetoPack notes that it has asked for one, and so seeks several objectives.
	hasParetoPack bool
	// keepsTrials says that each evaluation is added to the state's Trials. trialAt finds one there by the hash of its point.
	keepsTrials bool
	trialAt     map[uint64]int
	// repeats counts the points that have been looked up there since the last new one.
	repeats int

	scheduler *workers.Scheduler
	workers   []*worker
	batch     batchState
	staging   staging
	scorer    scorer
	ranker    ranker
	simulator *simulator // nil unless the problem has Simulate
	// spareTrials holds those of a pack that Improve is given twice.
	spareTrials Pack
	// partPopulation is the usual size of the population in the run of a part, and otherwise 0.
	partPopulation int
	// failure is what went wrong in such a run, for the run that hosts it.
	failure error
}

// runState is all that the driver remembers between steps. The random streams
// are derived from the seed and the counters here, so they need no saving.
// The names of its fields, and of theirs, are part of the checkpoint format.
type runState struct {
	Evaluations    int
	Steps, Batches uint64
	Elapsed        time.Duration
	Leaders        leaders
	History        []Improvement
	Sample         sampling
	Stage          stage
	Validation     validation
	Contest        incumbent
	Trials         []Trial
	Feasibility    feasibility
	// The rest is for several objectives.
	Archive       archive
	Scalarisation scalarisation
}

func newRun(p Problem, s Settings, algorithm string) *Run {
	if s.Evaluations == 0 && s.Time == 0 {
		s.Evaluations = defaultEvaluations
	}
	s.Workers = cmp.Or(s.Workers, min(runtime.GOMAXPROCS(0), maxWorkers))
	r := &Run{
		problem:   p,
		settings:  s,
		algorithm: algorithm,
		state:     runState{Stage: stage{Until: 1}},
		rnd:       newRand(len(p.Lower)),
		scheduler: workers.NewScheduler(s.Workers),
		workers:   make([]*worker, s.Workers),
	}
	r.scorer = scheduledScorer{r.scheduler, p.NewEvaluator != nil, r.evaluate}
	return r
}

// Dim returns the number of coordinates.
func (r *Run) Dim() int { return len(r.problem.Lower) }

// Bounds returns the box, which must not be changed.
func (r *Run) Bounds() (lower, upper []float64) { return r.problem.Lower, r.problem.Upper }

// Rand returns the stream for draws that concern the whole step. Each [Move] is given its own.
func (r *Run) Rand() *Rand { return r.rnd }

// Share returns τ, the part of the budget that is spent, from 0 to 1. In a [Chain] it is that of the stage's budget.
func (r *Run) Share() float64 {
	s := r.state.Stage
	if s.Until <= s.From {
		return 1
	}
	return min((r.spent()-s.From)/(s.Until-s.From), 1)
}

// Budget returns the evaluations that the run has made before the current batch, and the number that it may make in all.
// That is 0 if only time limits it. In a [Chain] they are those of all the stages together.
func (r *Run) Budget() (spent, allowed int) { return r.state.Evaluations, r.settings.Evaluations }

// spent returns the part of the whole budget that is spent.
func (r *Run) spent() float64 {
	if r.settings.Evaluations > 0 {
		return float64(r.state.Evaluations) / float64(r.settings.Evaluations)
	}
	return min(1, float64(time.Since(r.began))/float64(r.settings.Time))
}

// Leader returns the best distinct point so far of the given rank: 0 for α, up
// to 3. The point must not be changed, and is valid until the next evaluation.
// With several objectives, it is the best by one combination of them.
func (r *Run) Leader(rank int) []float64 { return r.state.Leaders.at(rank).X }

// LeaderCost returns the cost of [Run.Leader], to compare with those of a [Pack]. It is +Inf before the first evaluation.
func (r *Run) LeaderCost(rank int) float64 { return r.state.Leaders.at(rank).Cost }

// PackSize returns the population size that the settings ask for, or else usual.
// It is an error if that is below least.
func (r *Run) PackSize(usual, least int) (int, error) {
	if r == nil || r.Dim() == 0 {
		return 0, errors.New("the run is nil, or was not made by Minimize or NewStepper")
	}
	if r.isPart() {
		usual = max(r.partPopulation, least)
	}
	n := cmp.Or(r.settings.Population, usual)
	switch {
	case n < least:
		return 0, option.Errorf("Settings.Population", "a population of %d is too small: it needs at least %d members", n, least)
	case n > r.largestPopulation():
		return 0, option.Errorf("Settings.Population",
			"a population of %d with %d coordinates is past the limit of %d members and %d numbers",
			n, r.Dim(), maxPopulationMembers, maxPopulationNumbers)
	}
	r.population = cmp.Or(r.population, n)
	return n, nil
}

// populationSize is PackSize for an algorithm of this package, whose options it resolves first.
func (r *Run) populationSize(options configurable, usual, least int) (int, error) {
	if err := resolve(options); err != nil {
		return 0, err
	}
	return r.PackSize(usual, least)
}

// largestPopulation returns the limit on the population.
func (r *Run) largestPopulation() int {
	return min(maxPopulationNumbers/max(r.Dim(), 1), maxPopulationMembers)
}

// warmStart returns the point that a new search should begin from, or nil.
func (r *Run) warmStart() []float64 {
	known := r.leading().X
	if known == nil || r.hasUntriedStart() {
		return r.settings.Start
	}
	return known
}

// scatter draws a starting point.
func (r *Run) scatter(x []float64, rnd *Rand) {
	if r.problem.Init != nil {
		r.problem.Init(x, rnd)
		return
	}
	r.anywhere(x, rnd)
}

// anywhere draws a uniform point in the box.
func (r *Run) anywhere(x []float64, rnd *Rand) {
	lower, upper := r.Bounds()
	for j, u := range rnd.vector() {
		x[j] = lower[j] + u*(upper[j]-lower[j])
	}
}
