package datasets

import (
	"math"
	"slices"
)

// This file finds the run numbers that the rules for identifiers miss: those of a short table, such as a designed experiment's,
// and those with gaps. They only get a warning, since stored work knows its data by a hash of the columns in use.

// minCounterEvidence is the number of rows from which 1 to n is a sign of a counter under any name. Doses often run from 1 to 10.
const minCounterEvidence = 12

// runWords make up names such as Run, RunOrder, Std Order, Exp. No. and S.No.
var runWords = []string{
	"run", "runorder", "runno", "std", "stdorder", "standard", "order", "sequence", "seq",
	"exp", "expt", "expno", "experiment", "experimental", "trial", "test", "sample", "specimen", "batch", "case", "obs", "observation",
	"no", "nr", "num", "number", "id", "serial", "s", "sl", "sr", "sno",
}

func isRunName(name string) bool {
	words := wordsOf(name)
	isOther := func(word string) bool { return !slices.Contains(runWords, word) }
	return len(words) > 0 && !slices.ContainsFunc(words, isOther)
}

// numbersRuns reports whether f seems to give each row a number or a label of its own, in any order.
// It reads every row of the table, since those without a target were numbered too.
func (d *Dataset) numbersRuns(f *field) bool {
	if f.dated != nil || d.sampling.ByTime { // in time, a counter is the trend
		return false
	}
	named := d.header && (isRunName(f.Name) || isIDName(f.Name))
	if !named && len(f.Values) >= minEvidence { // judgeInput has had its say
		return false
	}
	values := slices.DeleteFunc(slices.Clone(f.Values), math.IsNaN)
	n := len(values)
	if n < minNamedEvidence || countDistinct(values) < n {
		return false
	}
	if f.categorical() { // as R1, R2 and so on
		return named
	}
	low, high, whole := wholeRange(values)
	if named {
		return whole && high-low < float64(2*n) // failed runs leave gaps
	}
	countsRows := (low == 0 || low == 1) && high-low == float64(n-1)
	return whole && countsRows && n >= minCounterEvidence && !isAxisName(f.Name)
}
