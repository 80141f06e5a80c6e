package eval

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

// Import adds to the campaign in dir the runs that another program made, and returns how many were new.
// The table at path has a row for each, with columns as [Results.WriteCSV] names them: problem, algo, and for a function
// error or best, or for a data set score, or with several objectives the campaign's indicator and any others.
// The columns run, dim, seed, evals, seconds, feasible and failure are optional.
//
// Either all rows are taken or none. They become one file in the folder's journal, and deleting that undoes the import.
func Import(dir, path string) (added int, warnings []string, err error) {
	f, err := openUsedFolder(dir)
	if err != nil {
		return 0, nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return 0, nil, err
	}
	defer file.Close()
	rows, warnings, err := datasets.ReadText(file, path, datasets.Options{Header: datasets.WithHeader})
	if err != nil {
		return 0, nil, err
	}
	runs, err := parseRuns(rows, f.latest.Problems)
	if err == nil {
		runs, err = f.withoutStored(runs)
	}
	if err != nil {
		return 0, nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(runs) == 0 {
		return 0, warnings, nil
	}
	warnings = slices.Concat(warnings, ignoredColumns(rows[0].Cells, f.latest.results().hasFronts()), overBudget(runs))
	return len(runs), warnings, f.addJournal(runs)
}

// An importedRun is a row of a table of runs.
type importedRun struct {
	Record
	line   int
	budget int // of its problem, or 0
}

// withoutStored drops the runs that the folder has already, and refuses one that contradicts it.
func (f *folder) withoutStored(runs []importedRun) ([]importedRun, error) {
	all, err := f.runs(f.latest)
	if err != nil {
		return nil, err
	}
	stored := byID(all)
	var madeHere []string
	for _, m := range f.all() {
		madeHere = append(madeHere, m.Algorithms...)
	}
	var fresh []importedRun
	for _, run := range runs {
		old, isStored := stored[run.id()]
		switch {
		case isStored && sameScore(old.Score, run.Score):
		case slices.Contains(madeHere, run.Algorithm):
			return nil, fmt.Errorf("line %d: %q is one of the campaign's own algorithms; give these runs another name, such as %q",
				run.line, run.Algorithm, run.Algorithm+"-matlab")
		case isStored:
			return nil, fmt.Errorf("line %d: run %d of %q on %s was imported before, with another score; "+
				"number the new runs on from the old, or delete %s to replace them",
				run.line, run.Run, run.Algorithm, run.Problem, old.journal)
		default:
			fresh = append(fresh, run)
		}
	}
	return fresh, nil
}

// sameScore allows for the digits that a spreadsheet drops.
func sameScore(a, b float64) bool {
	return math.IsNaN(a) && math.IsNaN(b) || scalar.EqualWithinRel(a, b, 1e-12)
}

// overBudget warns if any run spent more than the campaign's own were given.
func overBudget(runs []importedRun) []string {
	over := slices.DeleteFunc(slices.Clone(runs), func(r importedRun) bool { return r.budget == 0 || r.Evaluations <= r.budget })
	if len(over) == 0 {
		return nil
	}
	first := over[0]
	return []string{fmt.Sprintf("%s spent more than the campaign's budget, such as %d evaluations against %d on line %d",
		plural.Count(len(over), "imported run"), first.Evaluations, first.budget, first.line)}
}

// addJournal stores runs as a journal of their own, whole or not at all.
func (f *folder) addJournal(runs []importedRun) error {
	fingerprint := f.latest.fingerprint()
	var data bytes.Buffer
	lines := json.NewEncoder(&data)
	for _, run := range runs {
		if err := lines.Encode(newEntry(fingerprint, run.Record)); err != nil {
			return err
		}
	}
	dir := filepath.Join(f.dir, journalFolder)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	sum := sha256.Sum256(data.Bytes())
	return atomicfile.WriteBytes(filepath.Join(dir, fmt.Sprintf("import-%x.jsonl", sum[:6])), data.Bytes())
}
