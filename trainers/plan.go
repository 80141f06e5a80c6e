package trainers

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/settings"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// A plan is a Config with nothing left open, for one task. Nothing changes it once it is made.
//
// It is built in the order of its fields. Each part comes from a function of the Config and
// of the earlier parts, and whatever the Config leaves open comes from a rule in defaults*.go.
type plan struct {
	task   *task
	goal   goal
	design design
	rows   rowPlan // zero without a table
	spec   *objective.Spec
	// box is the problem without its objective.
	box       metaheur.Problem
	algorithm metaheur.Algorithm
	search    metaheur.Settings
}

// The random streams of a plan, besides the search's own.
const (
	centreStream = iota + 1
	sampleStream
	validationStream
	shuffleStream
	foldStream
	memberStreams // and the following, one for each member of an ensemble
)

func (c Config) stream(purpose uint64) *rand.Rand {
	return rand.New(rand.NewPCG(c.Search.Seed, purpose))
}

// planFit plans the training on a table.
func planFit(c Config, t *task) (*plan, error) {
	g, err := planGoal(c, t)
	if err != nil {
		return nil, err
	}
	d, err := planDesign(c, t, g)
	if err != nil {
		return nil, err
	}
	if err := checkGradient(c, g, d); err != nil {
		return nil, err
	}
	rows, err := planRows(c, t, g, d)
	if err != nil {
		return nil, err
	}
	spec := objective.Spec{
		Program:  d.space.program,
		Loss:     g.compute,
		Classes:  t.classes,
		Positive: t.positive(),
		Logits:   g.link == logistic,
		Solve:    g.solvesEachPoint(),
		Float64:  c.Float64,
	}
	box, start, err := planBox(c, g, d, &spec)
	if err != nil {
		return nil, err
	}
	dim := len(box.Lower)
	spec.L2, spec.Prior = planPenalty(c, t, g, d, rows, spec, start)
	algorithm := planAlgorithm(c, t, g, d)
	var usual budget
	switch {
	case g.scope == Neurons:
		usual = neuronsBudget(algorithm, &spec, dim, rows.seen())
	case onlyFollowsGradient(algorithm):
		usual = gradientBudget(c, &spec, rows.seen())
	default:
		usual = defaultBudget(algorithm, &spec, dim, rows.seen())
	}
	search := planBudget(c, planSearch(c, t, g, start), usual)
	return &plan{task: t, goal: g, design: d, rows: rows, spec: &spec, box: box, algorithm: algorithm, search: search}, nil
}

// penalised returns a plan with a multiple of p's penalty.
func (p *plan) penalised(factor float64) *plan {
	spec := *p.spec
	spec.L2 *= factor
	spec.Prior *= factor
	changed := *p
	changed.spec = &spec
	return &changed
}

// planPenalty returns the L2 and the Prior of spec.
func planPenalty(c Config, t *task, g goal, d design, rows rowPlan, spec objective.Spec, start []float64) (l2, prior float64) {
	dim, n := len(spec.Searched()), rows.train.Len()
	switch {
	case c.L2 != nil:
		return *c.L2, 0
	case c.Paper || !objective.HasResiduals(g.compute):
		return 0, 0
	case fitsLine(c):
		return linePenalty(t, g), 0
	case g.scope == Neurons && d.kind == MLP:
		return neuronsPenalty(t, g, d, dim, n)
	case g.linear == SolveLinear && start != nil:
		return defaultRidge(pilotError(spec, t, g, rows, start), n), 0
	}
	return defaultPenalty(t, g, d, dim, n)
}

func planAlgorithm(c Config, t *task, g goal, d design) metaheur.Algorithm {
	if c.Algorithm != nil {
		return c.Algorithm
	}
	return defaultAlgorithm(c, t, g, d.net)
}

// planBudget returns search with the usual budget, unless the caller has given one, which is then spent exactly.
// Only a line stops short of it.
func planBudget(c Config, search metaheur.Settings, usual budget) metaheur.Settings {
	if c.Paper {
		search.Population = cmp.Or(search.Population, paperPopulation)
		return search
	}
	if fitsLine(c) {
		search.Patience = cmp.Or(search.Patience, linePatience)
	}
	if search.Evaluations == 0 && search.Time == 0 {
		search.Evaluations = usual.evaluations
		search.Patience = cmp.Or(search.Patience, usual.patience)
		search.Tolerance = cmp.Or(search.Tolerance, usual.tolerance)
	}
	return search
}

// A rowPlan says what each of the task's rows is for.
type rowPlan struct {
	// validation is the share of the rows that is held, to stop early on. The search is on those of train.
	validation  float64
	train, held *datasets.Dataset
	// batch is the number of rows in a sample, or 0 if the search sees them all. With samples, order shuffles train.
	batch int
	order []int
}

// seen returns the number of rows that one evaluation reads.
func (r rowPlan) seen() int { return cmp.Or(r.batch, r.train.Len()) }

func planRows(c Config, t *task, g goal, d design) (rowPlan, error) {
	share := defaultValidation(c, t, g)
	if c.Validation != nil {
		share = *c.Validation
	}
	if !(share >= 0 && share < 1) {
		return rowPlan{}, option.Errorf("Config.Validation", "the share %v is not at least 0 and less than 1", share)
	}
	rows, err := holdRows(c, t, share)
	if err != nil {
		return rowPlan{}, err
	}
	train := rows.train

	batch := defaultBatch(c, d.net, train.Len())
	if c.Batch != nil {
		batch = *c.Batch
	}
	leavesATileOut := batch <= train.Len()-objective.TileRows
	if batch == 0 || !leavesATileOut {
		return rows, nil
	}
	rows.batch = objective.WholeTiles(batch)
	rows.order = c.stream(shuffleStream).Perm(train.Len())
	return rows, nil
}

// holdRows sets a share of the rows aside. A member of an ensemble has its own fold for that.
func holdRows(c Config, t *task, share float64) (rowPlan, error) {
	isDefault := c.Validation == nil
	if isDefault && share > 0 && t.held != nil {
		return rowPlan{validation: 1 / float64(c.Ensemble), train: t.data, held: t.held}, nil
	}
	train, held, err := t.data.Split(share, c.stream(validationStream).Uint64())
	switch {
	case err == nil:
		return rowPlan{validation: share, train: train, held: held}, nil
	case isDefault: // as when all the rows are of one group
		return holdRows(c, t, 0)
	}
	return rowPlan{}, option.Errorf("Config.Validation", "%d rows, or their groups, are too few to set any aside", t.rows)
}

// planBox returns the search space of the parameters that spec leaves to the search, and the point to start from or nil.
func planBox(c Config, g goal, d design, spec *objective.Spec) (box metaheur.Problem, start []float64, err error) {
	searched := spec.Searched()
	// Such a head is a part of the points, but no bound applies to it, since it is not searched.
	freeHead := g.linear == SolveLinear && !g.solvesEachPoint()
	anywhere := c.Paper && d.start == nil && !freeHead
	box, start = d.space.problem(searched, d.start, anywhere)
	if mlp, isMLP := d.net.(nn.MLP); isMLP && d.start == nil && followsGradient(stagesOf(c.Algorithm)[0]) {
		box.Init = gradientStart(c, mlp)
	}
	if freeHead {
		spec.Program.FreeHead(box.Lower, box.Upper)
	}
	if c.Search.Start == nil {
		return box, start, nil
	}
	if len(c.Search.Start) != len(searched) {
		reason := fmt.Errorf("the starting point has %d coordinates, and the search of %v has %d",
			len(c.Search.Start), d.net, len(searched))
		if spec.Solve {
			reason = fmt.Errorf("%w, since its linear part is solved for", reason)
		}
		return box, nil, &OptionError{Option: "Settings.Start", Err: reason}
	}
	return box, c.Search.Start, nil
}

// pilotError returns the squared error at the start, with the head solved for, on the rows that the search sees first.
func pilotError(spec objective.Spec, t *task, g goal, rows rowPlan, start []float64) float64 {
	spec.Loss = objective.Squared
	spec.Logits = false
	if !spec.Solve { // then the start holds the head too
		spec.Solve = true
		params := start
		start = nil
		for _, i := range spec.Searched() {
			start = append(start, params[i])
		}
	}
	first := rows.train
	if rows.batch > 0 {
		first, _ = first.Subset(rows.order[:rows.batch]) // they are in range
	}
	return spec.NewEvaluator(layOut(&spec, t, g, first)).Value(start)
}

// planSearch returns the caller's limits on the search, with its start, and with
// the labels that make a checkpoint refuse to resume with other settings or data.
func planSearch(c Config, t *task, g goal, start []float64) metaheur.Settings {
	search := c.Search
	search.Start = start
	if search.Checkpoint.Path != "" {
		c.Scope = g.scope
		labels := c.Settings()
		labels[settings.DataKey] = t.fingerprint()
		maps.Copy(labels, search.Checkpoint.Labels)
		search.Checkpoint.Labels = labels
	}
	return search
}
