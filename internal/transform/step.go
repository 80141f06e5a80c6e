package transform

import (
	"fmt"

	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/versions"
)

// A step is what mappings and expansions have in common. All but since and usedBy may be nil.
type step struct {
	// since is the version that added the step. Older stored work goes on without it, and a model with it needs that version.
	since  versions.Version
	usedBy func(f *Feature) bool

	// fit learns the step from one column, as a part of [Fit]. A mapping then applies itself to the values.
	fit func(f *Feature, values *sample)
	// extend adds the step to those columns of a table that it suits, as a part of [Extend].
	// If it learns from the targets it only returns the means to do so, and otherwise nil.
	extend func(inputs []Feature, t Table) refit
	// validate checks the parameters in a file, whether or not the column uses the step.
	validate func(f *Feature) error

	describe func(f *Feature) description
}

// A description holds two formats, each with a %s for the names of columns. Either may be empty.
type description struct {
	brief    string // for a line on the terminal
	sentence string // for the methods section of a report
}

// always returns a describe that is the same for every column.
func always(brief, sentence string) func(*Feature) description {
	return func(*Feature) description { return description{brief, sentence} }
}

// A mapping turns a number into another.
type mapping struct {
	step
	// apply is also given what differencing subtracts in this row: see [Base].
	apply   func(f *Feature, x, base float64) float64
	formula func(c column, x term) term
	// invert is nil if the result does not tell the number. A boosted rule then speaks of the result.
	invert func(f *Feature, y float64) float64
	// rename is nil if the result goes by the same name in a rule.
	rename func(inputs []Feature, f *Feature, x label) label
}

// An expansion adds inputs that it computes from the raw value.
type expansion struct {
	step
	width func(f *Feature) int
	// expand is given width zeros to fill in.
	expand    func(f *Feature, dst []float64, raw float64)
	formulas  func(c column) []formula.Expr
	variables func(f *Feature) []Variable
}

// allSteps yields the mappings, and then the expansions.
func allSteps(yield func(*step) bool) {
	for _, m := range mappings {
		if !yield(&m.step) {
			return
		}
	}
	for _, e := range expansions {
		if !yield(&e.step) {
			return
		}
	}
}

// Validate checks the parameters of a column that [Fit] did not make.
func Validate(f *Feature) error {
	for s := range allSteps {
		if s.validate == nil {
			continue
		}
		if err := s.validate(f); err != nil {
			return err
		}
	}
	return nil
}

// checkNotNegative refuses a distance that cannot be one.
func checkNotNegative(name string, v float64) error {
	if v < 0 || !numeric.IsFinite(v) {
		return fmt.Errorf("the %s must be finite, and not negative", name)
	}
	return nil
}
