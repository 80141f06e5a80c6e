package datasets

import (
	"fmt"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A layout gives the positions of an Encoder's features in new data.
// Targets is empty unless all are there, and weight has one at most.
type layout struct {
	inputs, targets, weight []int
	// targetDoubts are the guesses that cannot change a prediction.
	doubts, targetDoubts []Warning
}

// targetColumns returns the columns of a table that hold the targets.
func (e *Encoder) targetColumns() []Feature {
	if len(e.OneHot) > 0 {
		return e.OneHot
	}
	return e.Targets
}

// needed returns the columns that new data must have: the inputs or, for a series without others, its targets.
func (e *Encoder) needed() []Feature {
	if len(e.columnInputs()) == 0 {
		return e.Targets
	}
	return e.columnInputs()
}

// locate finds the features among columns with the given names, which are made up if there is no header.
// The last blank of them may be the trace of trailing separators.
func (e *Encoder) locate(names []string, header bool, blank int, sample rowSample) (layout, error) {
	if header {
		needed, err := findFeatures(names, e.needed())
		if err == nil {
			targets, _ := findFeatures(names, e.targetColumns()) // they may be absent
			l := layout{inputs: needed[:len(e.columnInputs())], targets: targets}
			l.weight = e.findWeight(names, l)
			return l, nil
		}
		if e.Header {
			return layout{}, err
		}
	}
	return e.locateByPosition(len(names), blank, sample)
}

// findFeatures returns the position among names of each feature. A column serves only the feature that
// its own name finds, so that a column x does not stand in for a feature X as well as for x.
func findFeatures(names []string, features []Feature) ([]int, error) {
	featureNames := make([]string, len(features))
	for i, f := range features {
		featureNames[i] = f.Name
	}
	columns := newNameIndex(names)
	owners := newNameIndex(featureNames)

	positions := make([]int, len(features))
	for i, f := range features {
		j, found := columns.find(f.Name)
		if found {
			owner, owned := owners.find(names[j])
			found = owned && owner == i
		}
		if !found {
			return nil, missingFeature(f.Name, names, owners)
		}
		positions[i] = j
	}
	return positions, nil
}

// missingFeature reports a feature that is not among names. It suggests only columns that no other feature owns.
func missingFeature(feature string, names []string, owners nameIndex) error {
	var spare []string
	for _, name := range names {
		if _, owned := owners.find(name); !owned {
			spare = append(spare, name)
		}
	}
	if len(spare) == 0 {
		return fmt.Errorf("the model needs column %q, which is missing", feature)
	}
	return fmt.Errorf("an input of the model is missing: %w", suggest.Unknown("column", feature, spare))
}

// locateByPosition accepts the training table's columns, those without the targets or the weights or both, or the inputs alone.
func (e *Encoder) locateByPosition(width, blank int, sample rowSample) (layout, error) {
	// Blank columns are missing values as far as the training table reaches, and trailing separators beyond.
	if width > e.Columns {
		width = max(width-blank, e.Columns)
	}
	inputs, targets := e.columnInputs(), e.targetColumns()
	withoutTargets := e.Columns - len(targets)
	weight := e.weightPosition()
	lacksOnlyWeight := weight != nil && width == e.Columns-1
	switch {
	case width == e.Columns:
		return e.layoutWithout(nil), nil
	case lacksOnlyWeight && width == withoutTargets && len(inputs) > 0:
		return e.withoutTargetOrWeight(sample()), nil
	case lacksOnlyWeight:
		return e.layoutWithout(weight), nil
	case len(inputs) == 0 && width == len(targets):
		return layout{targets: sequence(width)}, nil
	case len(inputs) == 0:
	case width == withoutTargets:
		return e.unlabelledLayout(width, nil), nil
	case weight != nil && width == withoutTargets-1:
		return e.unlabelledLayout(width, weight), nil
	case width == len(inputs):
		return layout{inputs: sequence(width)}, nil
	}
	needs := fmt.Sprintf("%d, or %d without the target", e.Columns, withoutTargets)
	if weight != nil {
		needs += ", or one fewer without the weights"
	}
	if len(inputs) > 0 && len(inputs) < withoutTargets {
		needs += fmt.Sprintf(", or its %s alone", plural.Count(len(inputs), "input"))
	}
	return layout{}, fmt.Errorf("found %s, but to match them by position the model needs %s", plural.Count(width, "column"), needs)
}

// unlabelledLayout returns that of a table of the given width, which lacks the targets and any further positions.
func (e *Encoder) unlabelledLayout(width int, cut []int) layout {
	l := e.layoutWithout(append(positionsOf(e.targetColumns()), cut...))
	if width == len(l.inputs)+len(e.targetColumns()) && !slices.Equal(l.inputs, sequence(len(l.inputs))) {
		l.doubts = []Warning{warning.New(warning.Guess, "the %d columns were taken as those of the training table without the target; "+
			"if they are the model's inputs and the target, leave the target out", width)}
	}
	return l
}

func positionsOf(features []Feature) []int {
	positions := make([]int, len(features))
	for i, f := range features {
		positions[i] = f.Position
	}
	return positions
}

// layoutWithout returns that of the training table, once the columns at some positions are cut out of it.
func (e *Encoder) layoutWithout(cut []int) layout {
	moved := func(positions []int) (kept []int) {
		for _, position := range positions {
			if slices.Contains(cut, position) {
				continue
			}
			before := 0
			for _, c := range cut {
				if c < position {
					before++
				}
			}
			kept = append(kept, position-before)
		}
		return kept
	}
	return layout{
		inputs:  moved(positionsOf(e.columnInputs())),
		targets: moved(positionsOf(e.targetColumns())),
		weight:  moved(e.weightPosition()),
	}
}
