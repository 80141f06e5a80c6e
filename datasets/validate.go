package datasets

import (
	"errors"
	"fmt"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

// Validate checks an Encoder that NewEncoder did not make, such as one decoded from a file.
func (e *Encoder) Validate() error {
	if e == nil {
		return errors.New("there is no encoder")
	}
	if err := e.validateTask(); err != nil {
		return err
	}
	names := map[string]bool{}
	positions := map[int]bool{}
	if err := e.validateSeries(); err != nil {
		return err
	}
	for _, f := range slices.Concat(e.Inputs, e.targetColumns()) {
		if names[f.Name] || positions[f.Position] && f.Lag == 0 {
			return fmt.Errorf("column %q has the name or the position of another", f.Name)
		}
		names[f.Name] = true
		positions[f.Position] = f.Lag == 0
		if err := f.validate(e.Columns); err != nil {
			return fmt.Errorf("column %q: %w", f.Name, err)
		}
	}
	return e.Format.dialect().Validate()
}

// validateTask checks that the targets and the classes suit the task.
func (e *Encoder) validateTask() error {
	canClassify := len(e.Targets) == 1 && len(e.Classes) >= 2
	hasCategories := func(f Feature) bool { return len(f.Categories) > 0 }
	switch {
	case e.Task != Classify && e.Task != Regress:
		return fmt.Errorf("the task is %v, not classify or regress", e.Task)
	case len(e.Inputs) == 0 || len(e.Targets) == 0:
		return errors.New("there must be at least one input and one target")
	case e.Task == Classify && !canClassify:
		return errors.New("classification needs one target and at least two classes")
	case e.Task == Regress && len(e.Classes) > 0:
		return errors.New("regression has no classes")
	case celltext.Repeats(e.Classes):
		return errors.New("a class is listed twice")
	case slices.ContainsFunc(e.Targets, hasCategories):
		return errors.New("a target cannot have categories")
	case slices.ContainsFunc(e.Targets, func(f Feature) bool { return f.isTamed() }):
		return errors.New("a target cannot have a limit or a spread")
	}
	return nil
}

// validate checks a feature of a table with the given number of columns.
func (f *Feature) validate(columns int) error {
	switch {
	case f.Position < 0 || f.Position >= columns:
		return fmt.Errorf("position %d is outside a table of %s", f.Position, plural.Count(columns, "column"))
	case !numeric.IsFinite(f.Fill) || !numeric.IsFinite(f.Offset) || !numeric.IsFinite(f.Scale):
		return errors.New("fill, offset and scale must be finite")
	case len(f.Categories) == 0 && f.Scale <= 0:
		return fmt.Errorf("the scale must be positive, not %v", f.Scale)
	case celltext.Repeats(f.Categories):
		return errors.New("a category is listed twice")
	case !numeric.IsFinite(max(f.Limit, f.Spread, f.Horizon)) || min(f.Limit, f.Spread, f.Horizon) < 0:
		return errors.New("limit, spread and horizon must be finite, and not negative")
	case len(f.Cycles) > 0 && (!f.Date || !(slices.Min(f.Cycles) > 0)), f.Date && len(f.Categories) > 0:
		return errors.New("only a date has cycles, which must be positive, and it has no categories")
	}
	return f.validateCodes()
}

func (f *Feature) validateCodes() error {
	if len(f.Codes) > 0 && len(f.Codes) != len(f.Categories) {
		return fmt.Errorf("there are %d codes for %d categories", len(f.Codes), len(f.Categories))
	}
	notFinite := func(v float64) bool { return !numeric.IsFinite(v) }
	for _, code := range f.Codes {
		if len(code) == 0 || len(code) != f.width() || slices.ContainsFunc(code, notFinite) {
			return errors.New("each code must have equally many finite numbers")
		}
	}
	return nil
}
