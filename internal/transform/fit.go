package transform

import (
	"cmp"

	"github.com/wolfnet-go/wolfnet/internal/versions"
)

// Options say how [Fit] scales a column. The zero value standardises it.
type Options struct {
	// MinMax makes an input span [−1, 1], and a target [0, 1].
	MinMax   bool
	IsTarget bool
	// Robust clips outliers and compresses heavy tails first.
	Robust bool
}

// A sample holds the training values of one column, as the mappings so far have left them.
type sample struct {
	Options
	values []float64
	// lo and hi are the least and the greatest, once the missing ones are imputed.
	lo, hi float64
}

// Fit learns the steps of a column of numbers from its training values, which it overwrites.
// These steps are what datasets.NewEncoder has promised, so they are the same in every version.
func Fit(f *Feature, values []float64, o Options) {
	s := &sample{Options: o, values: values}
	for _, e := range expansions { // first, since they read the raw values
		if e.fit != nil {
			e.fit(f, s)
		}
	}
	for _, m := range mappings {
		if m.fit != nil {
			m.fit(f, s)
		}
	}
}

// A Table holds the training rows.
type Table struct {
	Rows, Outputs int
	// Defaults is the version whose encoding the table is to get.
	Defaults versions.Version
	// Row stores the raw values of row i in dst.
	Row func(dst []float64, i int)
	// Output returns what output k of the network stands for on each row, with a deviation of 1.
	Output func(k int) []float64
	// Weights is nil, or holds that of each row, with a mean of 1.
	Weights []float64
}

// A refit sets the parameters of a step from the targets of some rows.
type refit func(inputs []Feature, rows []int)

// Extend adds to fitted columns the further steps of the default encoding.
//
// If any of them learns from the targets, it must be cross-fitted. Extend then returns a function that
// fits those steps, in a copy of the columns, on the given rows. Otherwise it returns nil.
func Extend(inputs []Feature, t Table) (fitOn func(inputs []Feature, rows []int)) {
	var refits []refit
	for s := range allSteps {
		if s.extend == nil || s.since > cmp.Or(t.Defaults, versions.Latest) {
			continue
		}
		if r := s.extend(inputs, t); r != nil {
			refits = append(refits, r)
		}
	}
	if len(refits) == 0 {
		return nil
	}
	return func(fitted []Feature, rows []int) {
		for _, r := range refits {
			r(fitted, rows)
		}
	}
}
