package eval

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
)

// A runRow is one row of a table of runs: its cells, by the names of their columns in lower case.
type runRow map[string]string

func (row runRow) run(problems []storedProblem) (importedRun, error) {
	p, err := row.problem(problems)
	if err != nil {
		return importedRun{}, err
	}
	r := Record{Problem: p.Name, Algorithm: row["algo"], Failure: row["failure"], Imported: true, Best: math.NaN(), Score: math.NaN()}
	if r.Algorithm == "" {
		return importedRun{}, errors.New(`column "algo" is empty`)
	}
	if number, ok := row["run"]; ok && number == "" {
		return importedRun{}, errors.New(`column "run" is empty`)
	}
	err = cmp.Or(row.whole("run", &r.Run), row.seed(&r.Seed), row.whole("evals", &r.Evaluations), row.finite("seconds", &r.Seconds))
	if err == nil && !r.failed() {
		err = row.score(p, &r)
	}
	return importedRun{Record: r, budget: p.searches() * p.info().Evaluations}, err
}

// problem finds the row's problem. For cec2017-F1, the row may also say F1 or 1.
func (row runRow) problem(problems []storedProblem) (storedProblem, error) {
	name := row["problem"]
	var dimension int
	if err := row.whole("dim", &dimension); err != nil {
		return storedProblem{}, err
	}
	var names []string
	var matches []storedProblem
	for _, p := range problems {
		names = append(names, p.Name)
		if dimension != 0 && p.Function && dimension != p.info().Dimension {
			continue
		}
		if p.Name == name {
			return p, nil
		}
		if p.goesBy(name) {
			matches = append(matches, p)
		}
	}
	switch {
	case len(matches) > 1:
		return storedProblem{}, fmt.Errorf("problem %q may be %s or %s; write it in full, or add a column dim",
			name, matches[0].Name, matches[1].Name)
	case len(matches) == 1:
		return matches[0], nil
	case dimension != 0:
		return storedProblem{}, fmt.Errorf("the campaign has no problem %q of dimension %d among %s", name, dimension, plural.List(names))
	}
	return storedProblem{}, suggest.Unknown("problem", name, names)
}

func (p storedProblem) goesBy(name string) bool {
	name = strings.ToLower(name)
	if number, ok := parseWhole(strings.TrimPrefix(name, "f")); ok && p.Function {
		name = strconv.Itoa(number) // from F01, or the 1.0 of a column of floats
	}
	base := strings.ToLower(p.base())
	isShortName := strings.HasSuffix(base, "-"+name) || strings.HasSuffix(base, "-f"+name)
	return name == base || p.Function && isShortName
}

// searches returns how many a run makes, each with the whole budget.
func (p storedProblem) searches() int {
	folds, _ := strconv.Atoi(p.Settings["-cv"])
	return max(folds, 1)
}

// whole reads an optional cell.
func (row runRow) whole(column string, dst *int) error {
	if row[column] == "" {
		return nil
	}
	n, ok := parseWhole(row[column])
	if !ok {
		return fmt.Errorf("column %q: %.40q is not a whole number of at least 0", column, row[column])
	}
	*dst = n
	return nil
}

// seed reads an optional cell, which may be past what a float64 holds exactly.
func (row runRow) seed(dst *uint64) error {
	var err error
	*dst, err = strconv.ParseUint(row["seed"], 10, 64)
	if err == nil {
		return nil
	}
	var small int
	err = row.whole("seed", &small)
	*dst = uint64(small)
	return err
}

// number reads an optional cell, which may be infinite.
func (row runRow) number(column string, dst *float64) error {
	if row[column] == "" {
		return nil
	}
	v, err := strconv.ParseFloat(row[column], 64)
	if err != nil {
		return fmt.Errorf("column %q: %.40q is not a number", column, row[column])
	}
	*dst = v
	return nil
}

// finite is number for a cell in which NaN and infinity mean that it is not known.
func (row runRow) finite(column string, dst *float64) error {
	err := row.number(column, dst)
	if !numeric.IsFinite(*dst) {
		*dst = 0
	}
	return err
}
