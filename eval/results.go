package eval

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A Record is the outcome of one run.
type Record struct {
	// Problem and Algorithm are names, as in [Results].
	Problem, Algorithm string
	// Run counts from 1. An imported run keeps its own number, which may be 0.
	Run int
	// Seed is that of the train-test split and of the search.
	Seed uint64

	// Evaluations and Seconds are what the search spent.
	Evaluations int
	Seconds     float64
	// Population is its size at the start. It is 0 for an algorithm without one, and where it is not known.
	Population int
	// Timing is nil unless the run was made on one core, on a function of package suites.
	Timing *Timing
	// Behaviour is nil unless a Campaign asked for it.
	Behaviour *Behaviour
	// Best is the least value that the search found: the objective, or the training loss. It is NaN with several objectives.
	Best float64
	// Score is what the algorithms are compared on. It is +Inf for an infeasible result, and NaN for a failed run.
	Score float64
	// Feasible reports whether the result meets the problem's constraints.
	Feasible bool
	// X is the best point on a function with one objective, as the function repairs it, and Constraints holds their values there.
	// Both are nil for a run that an earlier release stored.
	X, Constraints []float64
	// Front holds, with several objectives, their values at each point found, to 7 digits, and Indicators its measures.
	// An infeasible run has neither, and an imported one only the indicators that it came with.
	Front      [][]float64
	Indicators map[Indicator]float64
	// Train and Test hold a model's scores. Both are nil for a function, and Test is nil without test rows.
	Train, Test Scores
	// Network says in a few words what was trained on a data set, such as "mlp 4-9-3 (tanh)". It is empty where that is not known.
	Network string
	// Objective says what Best and History are values of, on a data set, such as "mse + 0.001·Σw²". It is empty where that is not known.
	Objective string
	// Guess is the Score on this run's split of the baseline that predicts a constant, as scikit-learn's dummy estimators do.
	// It is nil for a function, and where it is not known.
	Guess *float64
	// Subset is nil unless the run chose among the inputs of a data set.
	Subset *Subset
	// Imported is true for a run that another program made. It has a Score, and may have nothing else.
	Imported bool
	// History is the convergence curve: the best value so far, with about one entry for each 4% more evaluations.
	// With several objectives it is the Score of the front so far, at up to 16 moments.
	History []metaheur.Improvement
	// Failure is the error that ended the run, or empty.
	Failure string
	// Stack is the trace of the panic that ended the run, or empty. A campaign's folder does not keep it.
	Stack string

	// kernel is the vector kernel that made the run, or empty if that is not known.
	kernel string
	// central says that X is at the centre of the box, or at the origin.
	central bool
	// samples and warnings are those of a run with several objectives.
	samples  []frontSample
	warnings []string
}

func (r Record) failed() bool { return r.Failure != "" }

// failure returns the record of a run that ended with err.
func failure(err error) Record {
	return Record{Best: math.NaN(), Score: math.NaN(), Failure: err.Error()}
}

// Results holds a campaign's finished runs.
type Results struct {
	Problems []ProblemInfo
	// Algorithms holds their names, as [metaheur.Name] gives them, and then those of any imported runs.
	Algorithms []string
	// ShortNames holds the [Entrant].ShortName of those that have one, by their names.
	ShortNames map[string]string
	// OwnParameters has a key for each that is, or has a stage that is, the caller's own. Each parameter of that is a name=value.
	//
	// Deprecated: It serves package report. Ask the algorithm itself for its parameters.
	OwnParameters map[string][]string
	// Runs is the number planned for each problem and algorithm.
	Runs int
	// Seed, Command and Focus are those of the Campaign.
	Seed    uint64
	Command string
	Focus   string
	// Records are in the order of Problems, then of Algorithms, then of their runs.
	Records []Record
	// Warnings tell of stored runs that are left out or damaged, may be out of date, or were made on different vector kernels,
	// and of algorithms for one objective that were run on several.
	Warnings []string
}

// jobs returns a function that finds a record's indices.
func (r *Results) jobs() func(Record) job {
	problems, algorithms := map[string]int{}, map[string]int{}
	for i, p := range r.Problems {
		problems[p.Name] = i
	}
	for i, a := range r.Algorithms {
		algorithms[a] = i
	}
	return func(record Record) job {
		return job{problems[record.Problem], algorithms[record.Algorithm], record.Run - 1}
	}
}

// finish puts the records in order, and adds the caveats that depend on all of them.
func (r *Results) finish() {
	r.sort()
	r.noteRunWarnings()
	r.noteKernels()
	r.noteCentres()
}

// noteKernels warns if the runs were made on more than one vector kernel. Reports show the same in each problem's Note.
func (r *Results) noteKernels() {
	kernels := map[string]bool{}
	for _, record := range r.Records {
		if record.kernel != "" && !record.failed() {
			kernels[record.kernel] = true
		}
	}
	if len(kernels) < 2 {
		return
	}
	text := "runs were made on the vector kernels " + plural.And(slices.Sorted(maps.Keys(kernels))) +
		", which round differently; the results may differ from those of the same seeds on one machine"
	r.Warnings = append(r.Warnings, "the "+text)
	for i := range r.Problems {
		r.Problems[i].addNote("The " + text + ".")
	}
}

func (r *Results) sort() {
	find := r.jobs()
	slices.SortStableFunc(r.Records, func(a, b Record) int {
		i, j := find(a), find(b)
		return cmp.Or(i.problem-j.problem, i.algorithm-j.algorithm, i.run-j.run)
	})
}

// Median returns the median score of one algorithm's finished runs on one problem, or NaN if there are none.
func (r *Results) Median(problem, algorithm string) float64 {
	var scores []float64
	for _, record := range r.Records {
		if record.Problem == problem && record.Algorithm == algorithm && !record.failed() {
			scores = append(scores, record.Score)
		}
	}
	if len(scores) == 0 {
		return math.NaN()
	}
	slices.Sort(scores)
	// Halving first keeps the sum from overflowing.
	return scores[len(scores)/2]/2 + scores[(len(scores)-1)/2]/2
}
