package metaheur

import (
	"context"
	"fmt"
	"math"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

// An Outcome is what one episode of a simulation gave.
type Outcome struct {
	// Value is the objective.
	Value float64
	// Values replaces Value for a problem with several objectives. The run keeps the slice.
	Values []float64
	// Constraints are met where each is at most 0, on average over the episodes.
	// Every outcome has the same number of them. The run keeps the slice.
	Constraints []float64
}

// A simulator is the state that the calls of [Problem].Simulate share.
type simulator struct {
	ctx    context.Context // the run's, and cancelled at the first failure too
	cancel context.CancelFunc
	failed atomic.Pointer[error]
	// announcing keeps the calls of Problem.OnTrial apart.
	announcing sync.Mutex
}

func (r *Run) startSimulator(ctx context.Context) {
	r.simulator = new(simulator)
	r.scorer = simulatingScorer{r}
	r.simulator.ctx, r.simulator.cancel = context.WithCancel(ctx)
	if r.settings.Checkpoint.Path != "" {
		r.episodeLog = &episodeLog{checkpoint: &r.settings.Checkpoint, write: r.saveBody}
	}
}

// fail ends the run with err. An error that follows a cancellation is its echo, and is dropped.
func (s *simulator) fail(err error) {
	if s.ctx.Err() == nil {
		s.failed.CompareAndSwap(nil, &err)
		s.cancel()
	}
}

// failure returns the error that has ended the run, or nil.
func (s *simulator) failure() error {
	if err := s.failed.Load(); err != nil {
		return *err
	}
	return nil
}

// A simulatingScorer hands out one point at a time to every worker, since each is slow.
type simulatingScorer struct{ run *Run }

func (s simulatingScorer) score(n int) bool {
	r := s.run
	r.batch.outcomes = numeric.Resize(r.batch.outcomes, n)
	if r.problem.skipsRepeats() {
		r.prepare(r.worker(0), 0, n)
		r.batch.move = nil // they have moved
		r.markRepeats(n)
	}
	r.scheduler.Everyone().Do(n, 1, r.simulateMember)
	return true
}

// simulateMember moves and scores member i of the batch. It is a job for a pool that hands out one item at a time.
func (r *Run) simulateMember(worker, i, _ int) {
	b := &r.batch
	b.skipped[i] = true
	// A run that is merely out of time still gets a result.
	isFirstOfRun := i == 0 && r.state.Evaluations == 0
	if b.repeated[i] || r.leavingStep() && !isFirstOfRun {
		return
	}
	r.prepare(r.worker(worker), i, i+1)
	outcomes := make([]Outcome, r.problem.episodes())
	for k := range outcomes {
		var finished bool
		seed := r.episodeSeed(searchEpisodes, r.state.Sample.Index, k)
		outcomes[k], finished = r.runEpisode(r.simulator.ctx, b.population.X[i], seed)
		if !finished {
			return
		}
	}
	mean, ok := r.average(outcomes)
	if !ok {
		return
	}
	b.skipped[i] = false
	b.outcomes[i] = mean
	b.violations[i] += mean.violation()
	copy(b.valuesOf(i, i+1), mean.objectives())
	r.announce(i)
}

// runEpisode simulates one episode, or looks it up if it had finished before the run was resumed.
// It does not finish if the run is cancelled or fails. ctx is the simulator's, or derived from that.
func (r *Run) runEpisode(ctx context.Context, x []float64, seed uint64) (o Outcome, finished bool) {
	s := r.simulator
	if s.ctx.Err() != nil {
		return Outcome{}, false
	}
	if o, found := r.episodeLog.lookUp(x, seed); found {
		return o, true
	}
	o, err := r.problem.Simulate(ctx, x, seed)
	if err != nil {
		s.fail(err)
		return Outcome{}, false
	}
	// A simulation that heeds a cancellation may have cut its episode short without saying so.
	if s.ctx.Err() != nil {
		return Outcome{}, false
	}
	if r.problem.hasFront() || len(o.Values) > 0 {
		m := r.problem.numObjectives()
		if len(o.Values) != m {
			s.fail(fmt.Errorf("the problem has %s, and an outcome %s", plural.Count(m, "objective"), plural.Count(len(o.Values), "value")))
			return Outcome{}, false
		}
		o.Value = o.Values[0]
	}
	if err := r.episodeLog.add(x, seed, o); err != nil {
		s.fail(err)
	}
	return o, true
}

// average returns the mean of some outcomes. If their numbers of constraints differ, it fails the run.
func (r *Run) average(outcomes []Outcome) (mean Outcome, ok bool) {
	mean.Constraints = make([]float64, len(outcomes[0].Constraints))
	for _, o := range outcomes {
		if len(o.Constraints) != len(mean.Constraints) {
			r.simulator.fail(fmt.Errorf("one episode has %d constraints, and another %d", len(mean.Constraints), len(o.Constraints)))
			return Outcome{Value: math.NaN()}, false
		}
		mean.Value += o.Value
		floats.Add(mean.Constraints, o.Constraints)
	}
	mean.Value /= float64(len(outcomes))
	floats.Scale(1/float64(len(outcomes)), mean.Constraints)
	if r.problem.hasFront() {
		mean.Values = outcomes[0].Values // it has one episode
	}
	return mean, true
}
