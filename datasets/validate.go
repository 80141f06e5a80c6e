package datasets

import (
	"errors"
	"fmt"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/transform"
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
	features := transform.View(slices.Concat(e.Inputs, e.targetColumns()))
	for j := range features {
		f := &features[j]
		if names[f.Name] || positions[f.Position] && f.Lag == 0 {
			return fmt.Errorf("column %q has the name or the position of another", f.Name)
		}
		names[f.Name] = true
		positions[f.Position] = f.Lag == 0
		if err := validateColumn(f, e.Columns); err != nil {
			return fmt.Errorf("column %q: %w", f.Name, err)
		}
	}
	if err := e.validateWeight(); err != nil {
		return err
	}
	if err := transform.Of(e.Inputs, e.Derived).ValidateDerived(); err != nil {
		return err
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
	case slices.ContainsFunc(transform.View(e.Targets), func(f transform.Feature) bool { return transform.IsRobust(&f) }):
		return errors.New("a target cannot have a limit or a spread")
	}
	return nil
}

// validateColumn checks a column of a table with the given number of them.
func validateColumn(f *transform.Feature, columns int) error {
	switch {
	case f.Position < 0 || f.Position >= columns:
		return fmt.Errorf("position %d is outside a table of %s", f.Position, plural.Count(columns, "column"))
	case celltext.Repeats(f.Categories):
		return errors.New("a category is listed twice")
	}
	return transform.Validate(f)
}
