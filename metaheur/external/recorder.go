package external

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/internal/trialfile"
)

// A recorder keeps the trials of one run in a file. A nil one has no warnings, and nothing to close.
type recorder struct {
	path string
	file *trialfile.File
	// next is the caller's own Problem.OnTrial, and given counts the caller's own Problem.Trials.
	next  func(metaheur.Trial) error
	given int

	// hasSucceeded is about this run's trials, and hadSucceeded about those that the file held before.
	hasSucceeded, hadSucceeded bool
	// withdrawal says what has become of this run's rows, if they were taken out again.
	withdrawal string
	// replayed counts the rows, by their hash, that a resumed run may make again.
	replayed map[uint64]int
	hasRun   bool
	err      error
}

// openRecorder locks and reads c.Trials. It makes p go on from that file, and add to it.
func (c Command) openRecorder(s *space, p *metaheur.Problem, checkpoint string, isResumed bool) (*recorder, error) {
	if checkpoint != "" && atomicfile.SameFile(checkpoint, c.Trials) {
		return nil, option.Usagef("Command.Trials", "Command.Trials and Settings.Checkpoint must be different files")
	}
	columns, err := c.columns(s, *p)
	if err != nil {
		return nil, err
	}
	file, err := trialfile.Open(c.Trials, columns)
	if err != nil {
		return nil, err
	}
	r := &recorder{path: c.Trials, file: file, next: p.OnTrial, given: len(p.Trials), replayed: map[uint64]int{}}
	r.hadSucceeded = slices.ContainsFunc(file.Finished, succeeded)
	p.OnTrial = r.record
	// Under noise the driver looks no trial up. So it would count twice those that it repeats from its checkpoint.
	if isResumed && !p.Deterministic {
		for _, row := range file.Finished {
			r.replayed[numeric.HashRow(numbersOf(row))]++
		}
		return r, nil
	}
	p.Trials = slices.Concat(p.Trials, newLog(&file.Table).Finished)
	return r, nil
}

func numbersOf(row trialfile.Row) []float64 { return slices.Concat(row.X, row.Constraints, row.Values) }

func succeeded(row trialfile.Row) bool { return !slices.ContainsFunc(numbersOf(row), math.IsNaN) }

// record is the problem's OnTrial.
func (r *recorder) record(t metaheur.Trial) error {
	r.hasRun = true
	if r.err == nil { // other workers may end a trial before they learn of an error
		r.err = r.add(newRow(t))
	}
	if r.err != nil || r.next == nil {
		return r.err
	}
	return r.next(t)
}

func (r *recorder) add(row trialfile.Row) error {
	r.hasSucceeded = r.hasSucceeded || succeeded(row)
	key := numeric.HashRow(numbersOf(row))
	if r.replayed[key] > 0 {
		r.replayed[key]--
		return nil
	}
	row.X = slices.Clone(row.X) // the caller's OnTrial gets it too
	return r.file.Append(row)
}

// withdrawIfBroken keeps the failures of a mistyped command out of the file, where they would spend the budget and mislead the search.
func (r *recorder) withdrawIfBroken(failedTooOften bool) {
	if r != nil && r.onlyFailed() && (failedTooOften || !r.hadSucceeded) {
		r.withdrawal = r.file.Withdraw()
	}
}

func (r *recorder) onlyFailed() bool { return r.hasRun && !r.hasSucceeded }

func (r *recorder) close() error {
	if r == nil {
		return nil
	}
	return r.file.Close()
}

// warnings returns those so far.
func (r *recorder) warnings() []warning.Warning {
	if r == nil {
		return nil
	}
	if len(r.file.Pending) == 0 {
		return r.file.Warnings
	}
	pending := warning.New(warning.Skipped, "%s: left %s without a value as pending; a command runs only the points that it chooses",
		r.path, plural.Count(len(r.file.Pending), "row"))
	return append([]warning.Warning{pending}, r.file.Warnings...)
}

// summary returns the warnings about a run that has ended.
func (r *recorder) summary(evaluations int, stop metaheur.Stop) []warning.Warning {
	if r == nil || r.err != nil {
		return nil
	}
	unrecorded := evaluations - r.given - r.file.Len()
	switch {
	case r.withdrawal != "":
		return []warning.Warning{warning.New(warning.Output, "no trial of this run succeeded, so %s", r.withdrawal)}
	case r.onlyFailed():
		return []warning.Warning{warning.New(warning.Output,
			"no trial of this run succeeded; if the command is at fault, remove their rows from the end of %s", r.path)}
	case unrecorded > 0:
		return []warning.Warning{warning.New(warning.Checkpoint,
			"%s lacks %s that the checkpoint counts; without Settings.Checkpoint, a run goes on from the file alone",
			r.path, plural.Count(unrecorded, "trial"))}
	case !r.hasRun && stop == metaheur.BudgetSpent:
		return []warning.Warning{warning.New(warning.Ignored, "%s has %s, which spend the budget, so nothing was run; "+
			"a larger Settings.Evaluations goes on", r.path, plural.Count(evaluations, "trial"))}
	}
	return nil
}
