package trainers

import (
	"cmp"
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// This file and the other defaults*.go hold every rule for what a Config leaves open. Config.Init comes first, then Config.Paper,
// and then the size and kind of the table. docs/reference/training.md says how the rules were chosen.

// paperPopulation is the pack of the Clb-GWO paper. Its budget is the driver's own default.
const paperPopulation = 50

const (
	// maxUnsampledRows is the longest table that a search sees whole.
	maxUnsampledRows = 50_000
	// Fewer rows than minPenalisedRows, such as those of a truth table, are to be learnt by heart.
	minPenalisedRows = 10
	// workLimit caps the work of a search, in multiply-adds. It comes to some seconds on one core.
	workLimit = 3e11
)

// encodesRobustly reports whether c learns an encoding that is more than plain.
func encodesRobustly(c Config) bool {
	return !c.PlainEncoding && !c.Paper && c.Init == nil && !fitsLine(c)
}

func defaultScaling(c Config) datasets.Scaling {
	switch {
	case c.Paper:
		return datasets.MinMax
	case encodesRobustly(c):
		return datasets.Robust
	}
	return datasets.Standard
}

func defaultLinear(c Config, scope Scope) Linear {
	switch {
	case needsGradient(c.Algorithm):
		return SearchLinear
	case c.Init != nil && c.Init.training.Linear != AutoLinear && cmp.Or(c.Init.training.Scope, Whole) == scope:
		return c.Init.training.Linear
	case c.Paper:
		return SearchLinear
	case c.kind().family().local() || scope == Neurons && hasSolvableLayer(c):
		return SolveLinear
	}
	return SearchLinear
}

func defaultLoss(c Config, t *task, scope Scope, linear Linear) Loss {
	searchedMLP := !c.kind().family().local() && (linear == SearchLinear || scope == Neurons)
	switch {
	case c.Init != nil && c.Init.training.Loss != AutoLoss:
		return c.Init.training.Loss
	case !c.Paper && t.classes > 0 && searchedMLP:
		return CrossEntropy
	}
	return MSE
}

// defaultMLP returns the width of the one hidden layer, and the activations.
func defaultMLP(c Config, t *task, g goal) (width int, hidden, output nn.Activation) {
	if !c.Paper && g.scope == Neurons {
		width, hidden = neuronsMLP(c, t)
		return width, hidden, nn.Identity
	}
	if !c.Paper {
		return 16, nn.Tanh, nn.Identity
	}
	width = 2*t.inputs + 1
	if t.inputs == 1 {
		width = 15
	}
	// Logits, a controller's outputs and a least-squares head must not be squashed.
	unbounded := g.link == logistic || t.data == nil || g.linear == SolveLinear
	if unbounded {
		return width, nn.Sigmoid, nn.Identity
	}
	return width, nn.Sigmoid, nn.Sigmoid
}

func defaultRBFUnits(c Config, t *task) int {
	if c.Paper {
		return 5
	}
	byRows := min(int(math.Sqrt(float64(t.rows))), 36)
	byClasses := min(2*t.classes, t.rows)
	return max(byRows, byClasses, 4)
}

// defaultMaxRules leaves five rows for each coefficient, and keeps the least-squares problem small.
func defaultMaxRules(t *task) int {
	coefficients := min(t.rows/5, 130)
	return min(max(coefficients/(t.inputs+1), 2), 8)
}

// defaultBound is 0 for none. A pack needs a box to search in, and a gradient does not.
func defaultBound(c Config) float64 {
	switch {
	case c.Init != nil && c.Init.training.Bound != 0:
		return c.Init.training.Bound
	case !c.Paper && onlyFollowsGradient(c.Algorithm):
		return 0
	}
	return 10
}

// defaultValidation is 0 where the rows are too few to spare, or to judge by. Classes
// need many, since their penalty already does the job and a few rows rank models badly.
// A search of one unit at a time relies on its penalty, until it sees only samples.
func defaultValidation(c Config, t *task, g goal) float64 {
	least := 50
	switch {
	case g.scope == Neurons:
		least = maxUnsampledRows + 1
	case t.classes > 0:
		least = 5000
	}
	switch {
	case c.Paper || fitsLine(c) || t.rows < least:
		return 0
	case t.rows < 500:
		return 0.2
	}
	return min(0.1, 10_000/float64(t.rows))
}

// defaultBatch returns the number of rows to sample from a long table, and otherwise 0.
func defaultBatch(c Config, net Network, rows int) int {
	if c.Paper || fitsLine(c) || rows <= maxUnsampledRows {
		return 0
	}
	// Fitting a sample adds an error of about parameters/rows times the noise.
	return min(max(40*net.NumParams(), 4096), 32_768)
}

// defaultPenalty returns the L2 and the Prior of an [objective.Spec] for a search of dim parameters.
// Each rule is a normal prior on the weights, so its weight falls as the rows grow.
func defaultPenalty(t *task, g goal, d design, dim, rows int) (l2, prior float64) {
	n := float64(rows)
	precision := startingPrecision(t, d)
	switch {
	case g.linear == SolveLinear:
		const guessedNoise = 0.3
		return defaultRidge(guessedNoise, rows), 0
	case g.link == logistic:
		return min(precision*precision/4, 3/float64(t.classes), n/300) / n, 0
	case rows < minPenalisedRows:
		return 0, 0
	}
	return 0, defaultPrior(precision, dim, rows)
}

// startingPrecision is about the reciprocal of the starting weights' variance.
func startingPrecision(t *task, d design) float64 {
	steepness := max(d.space.steepness, 1)
	return float64(t.inputs) / (steepness * steepness)
}

// defaultPrior returns the Prior for errors whose size tells that of the noise.
func defaultPrior(precision float64, dim, rows int) float64 {
	n := float64(rows)
	crowding := max(1, 8*float64(dim)/n)
	return min(0.3*precision*crowding, 20, n/5) / n
}

// defaultRidge returns the L2 for a head that is solved for, given the variance of the noise.
func defaultRidge(noise float64, rows int) float64 { return noise / float64(rows) }

// startingGain returns about the deviation of the starting sums of an MLP's units. A controller that
// is judged under noise has its own: with less it hardly acts, with more it sits at its limits, and it settles for either.
func startingGain(t *task, steepness float64) float64 {
	if t.noisy {
		return 2
	}
	return steepness / 4
}

func defaultAlgorithm(c Config, t *task, g goal, net Network) metaheur.Algorithm {
	mlp, isMLP := net.(nn.MLP)
	stepped := isMLP && mlp.Hidden == nn.Step
	switch {
	case t.noisy && !c.Paper:
		return metaheur.CRFMNES{} // docs/simulators.md has the measurements
	case c.Paper || g.compute == nil:
		return metaheur.ClbGWO{}
	case stepped || !objective.HasResiduals(g.compute):
		return metaheur.SepCMAES{}
	}
	return metaheur.DFGN{}
}

// A budget is the part of [metaheur.Settings] that says when to stop.
type budget struct {
	evaluations, patience int
	tolerance             float64
}

// defaultBudget is for a search of dim parameters whose evaluations each read so many rows.
func defaultBudget(a metaheur.Algorithm, spec *objective.Spec, dim, rows int) budget {
	var b budget
	work := spec.Program.Work(rows, spec.Solve)
	switch {
	case spec.Solve:
		b.evaluations = 15_000
	case isDFGN(a):
		b.evaluations = max(200*dim, 25_000)
		work = spec.Program.ProbeWork(rows)
	default:
		b.evaluations = min(max(500*dim, 25_000), 100_000)
	}
	b.evaluations = withinWorkLimit(b.evaluations, work)
	if isDFGN(a) { // it has no schedule to finish, so it can stop once it stops gaining
		b.patience, b.tolerance = defaultPatience(spec, dim)
	}
	return b
}

// withinWorkLimit lowers a number of evaluations that each cost so many multiply-adds.
func withinWorkLimit(evaluations int, work float64) int {
	return max(min(evaluations, int(workLimit/work)), 300)
}

func defaultPatience(spec *objective.Spec, dim int) (patience int, tolerance float64) {
	if spec.Classes > 0 {
		patience, tolerance = max(4*dim, 1500), 0.03
	} else {
		patience, tolerance = max(6*dim, 5000), 0.001
	}
	if spec.Solve {
		patience = max(4*dim, 1000)
	}
	return patience, tolerance
}

func isDFGN(a metaheur.Algorithm) bool {
	switch a.(type) {
	case metaheur.DFGN, *metaheur.DFGN:
		return true
	}
	return false
}
