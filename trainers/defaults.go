package trainers

import (
	"cmp"
	"math/rand/v2"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/objective"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
)

// This file holds the rules for what a Config leaves open. They depend on the
// size and kind of the table alone; docs/defaults.md says how they were chosen.

// The random streams of a run, besides the search's own.
const (
	centreStream = iota + 1
	sampleStream
	validationStream
	shuffleStream
)

func (c *Config) stream(purpose uint64) *rand.Rand {
	return rand.New(rand.NewPCG(c.Search.Seed, purpose))
}

const (
	usualWidth = 16
	usualBound = 10
)

// chooseModel settles what must be known before the network is designed.
func (c *Config) chooseModel(t *task) {
	local := c.Net.family().local()
	if c.Paper {
		c.Search.Population = cmp.Or(c.Search.Population, 50)
		c.L2, c.Validation, c.Linear = cmp.Or(c.L2, new(0.0)), cmp.Or(c.Validation, new(0.0)), cmp.Or(c.Linear, SearchLinear)
	}
	if local {
		c.Linear = cmp.Or(c.Linear, SolveLinear)
	}
	c.Linear = cmp.Or(c.Linear, SearchLinear)
	if c.Loss == AutoLoss && c.LossFunc == nil {
		if c.Loss = MSE; t.classes > 0 && !c.Paper && !local && c.Linear == SearchLinear {
			c.Loss = CrossEntropy
		}
	}
	if t.classes > 0 && c.Loss != MSE && c.Loss != MAE {
		t.link = logistic
	}
	if c.Algorithm == nil {
		c.Algorithm = c.generalChoice()
	}
	if c.Validation == nil {
		c.Validation = new(t.validationShare())
	}
}

// validationShare is 0 where the rows are too few to spare, or to judge by. Classes
// need many, since their penalty already does the job and a few rows rank models badly.
func (t *task) validationShare() float64 {
	switch {
	case t.rows < 50 || t.classes > 0 && t.rows < 5000:
		return 0
	case t.rows < 500:
		return 0.2
	}
	return min(0.1, 10_000/float64(t.rows))
}

// generalChoice returns the algorithm for a caller who names none.
func (c *Config) generalChoice() metaheur.Algorithm {
	switch {
	case c.Paper:
		return metaheur.ClbGWO{}
	case !c.kernelLoss().Smooth() || c.Activation != nil && *c.Activation == nn.Step:
		return metaheur.SepCMAES{}
	}
	return metaheur.DFGN{}
}

// longTable is the number of rows above which they are sampled.
const longTable = 50_000

// batchSize returns the number of rows to sample, or 0 to use them all.
func (s *session) batchSize(rows int) int {
	batch := 0
	if s.config.Batch != nil {
		batch = *s.config.Batch
	} else if rows > longTable && !s.config.Paper {
		// Fitting a sample adds an error of about parameters/rows times the noise.
		batch = min(max(40*s.model.net.NumParams(), 4096), 32_768)
	}
	if batch+kernel.Rows > rows {
		return 0
	}
	return batch
}

// choosePenalty sets the penalty, unless the caller has. Each rule is a normal
// prior on the weights, so its weight falls as the rows grow.
func (s *session) choosePenalty(rows *objective.Rows, total int) {
	n := float64(total)
	// The starting weights' variance is about steepness² / inputs.
	precision := float64(s.task.inputs) / (s.steepness * s.steepness)
	switch start := s.config.Search.Start; {
	case s.config.L2 != nil || !s.spec.Loss.Smooth():
	case s.spec.Solve && start != nil:
		// The error of a first fit stands for the noise.
		pilot := *s.spec
		pilot.Loss, pilot.Logits = objective.Squared, false
		s.spec.L2 = pilot.NewEvaluator(rows).Value(start) / n
	case s.spec.Solve:
		s.spec.L2 = 0.3 / n
	case s.spec.Loss == objective.CrossEntropy:
		s.spec.L2 = min(precision*precision/4, 3/float64(s.task.classes), n/300) / n
	case n >= minPenalisedRows:
		crowding := max(1, 8*float64(len(s.problem.Lower))/n)
		s.spec.Prior = min(0.3*precision*crowding, 20, n/5) / n
	}
}

// minPenalisedRows keeps the penalty off truth tables and the like, which are to be learnt by heart.
const minPenalisedRows = 10

// workLimit caps the default budget, in multiply-adds. It comes to some seconds on one core.
const workLimit = 3e11

// chooseBudget sets the budget, unless the caller has given one, which is then spent exactly.
func (s *session) chooseBudget(rows int) {
	search, program := &s.config.Search, &s.spec.Program
	if search.Evaluations > 0 || search.Time > 0 || s.config.Paper {
		return
	}
	dim, work := len(s.problem.Lower), program.Work(rows, s.spec.Solve)
	budget := min(max(500*dim, 25_000), 100_000)
	if s.spec.Solve {
		budget = 15_000
	}
	switch s.config.Algorithm.(type) {
	case metaheur.DFGN, *metaheur.DFGN:
		// It has no schedule to finish, so it can stop once it stops gaining.
		patience, tolerance := max(4*dim, 1500), 0.03
		if s.task.classes == 0 {
			patience, tolerance = max(6*dim, 5000), 0.001
		}
		if s.spec.Solve {
			patience = max(4*dim, 1000)
		} else {
			budget, work = max(200*dim, 25_000), program.ProbeWork(rows)
		}
		search.Patience, search.Tolerance = cmp.Or(search.Patience, patience), cmp.Or(search.Tolerance, tolerance)
	}
	search.Evaluations = max(min(budget, int(workLimit/work)), 300)
}
