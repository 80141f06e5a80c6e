package datasets

import (
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/calendar"
	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// maxClasses is the most classes that a target may have. It is listed in docs/reference/data.md.
const maxClasses = 1000

// A target of whole numbers means classes if it has few values, each seen often enough on average.
const (
	maxInferredClasses = 20
	minRowsPerClass    = 3
)

// pickTarget makes the last input the target. It passes over dates, and over a column that would be a single class.
func (d *Dataset) pickTarget() {
	last := len(d.inputs) - 1
	pick := last
	for pick >= 0 && (d.isDateOrPart(&d.inputs[pick]) || d.isSingleClass(&d.inputs[pick])) {
		pick--
	}
	leavesInput := pick > 0 || pick == 0 && (d.inputs[last].dated != nil || d.sampling.Lags > 0)
	if !leavesInput {
		pick = last
	}
	target := d.inputs[pick]
	if pick < last {
		reason := "is constant"
		if d.isDateOrPart(&d.inputs[last]) {
			reason = "holds dates"
		}
		d.warnf(warning.Guess, "the last column, %q, %s, so %q is the target; use Options.Targets for another",
			d.inputs[last].Name, reason, target.Name)
	}
	target.Column = target.asSpelled()
	delete(d.format.Notations, target.Name)
	d.targets = []field{target}
	d.inputs = slices.Delete(d.inputs, pick, pick+1)
}

// isDateOrPart reports whether f holds dates or, in a series, the year or the month.
func (d *Dataset) isDateOrPart(f *field) bool {
	if f.dated != nil || !d.findsTime || d.sampling.Lags == 0 {
		return f.dated != nil
	}
	isYear := unitNamed(f.Name) == calendar.Year && f.canStart(calendar.Year)
	return len(wordsOf(f.Name)) == 1 && (isYear || f.canRefine(calendar.Month))
}

func (d *Dataset) isSingleClass(f *field) bool {
	first := slices.IndexFunc(f.Values, numeric.IsFinite)
	if first < 0 || d.task == Regress || len(f.words) > len(f.Categories) {
		return false
	}
	differs := func(v float64) bool { return v != f.Values[first] && !math.IsNaN(v) }
	likeClass := f.categorical() || numeric.IsWhole(f.Values[first]) && d.Len() >= minRowsPerClass
	return likeClass && !slices.ContainsFunc(f.Values, differs)
}

// settleTargets infers the task if need be, and converts the targets to suit it. Every row of d has its targets.
func (d *Dataset) settleTargets(r roles) error {
	for _, f := range d.targets {
		if d.Len() == 0 && f.declared.Formula != "" {
			return option.Messagef("the target %q holds formulas with no stored value, such as that in %s; %s",
				f.Name, f.declared.Formula, records.AdviseComputing)
		}
	}
	if d.Len() == 0 {
		return option.Messagef("no row has a value for the target %q (choose another with Options.Targets)", d.targets[0].Name)
	}
	for k := range d.targets {
		f := &d.targets[k]
		if !r.keeps(f) {
			d.mergeLabels(f)
		}
	}
	if d.task == Auto {
		classTarget := slices.IndexFunc(d.targets, func(f field) bool { return f.categorical() && !f.hasOnlyNumerals() })
		if len(d.targets) > 1 && classTarget >= 0 {
			return severalClassTargets(fmt.Sprintf("%q holds classes", d.targets[classTarget].Name))
		}
		d.task = d.inferTask()
	}
	switch d.task {
	case Classify:
		return d.settleClasses(r)
	case Regress:
		return d.settleAmounts()
	default:
		return option.Errorf("Options.Task", "unknown task %d", int(d.task))
	}
}

func (c *Column) hasOnlyNumerals() bool {
	return !slices.ContainsFunc(c.Categories, func(label string) bool { return !celltext.IsNumeral(label) })
}

func severalClassTargets(reason string) error {
	return option.Errorf("Options.Targets", "several class targets are not supported, and %s; name one target with Options.Targets, "+
		"or use Options.Task = Classify for columns of which each row marks one", reason)
}

// inferTask takes text for classes, and so too a few whole numbers that repeat, such as 0, 1 and 2.
func (d *Dataset) inferTask() Task {
	target := &d.targets[0]
	switch {
	case len(d.targets) > 1:
		return Regress
	case target.categorical():
		return Classify
	case target.declared.Continuous, d.sampling.Lags > 0: // the latter is a series of counts
		return Regress
	}
	seen := map[float64]bool{}
	for _, r := range d.rows {
		v := target.Values[r]
		seen[v] = true
		if !numeric.IsWhole(v) || len(seen) > maxInferredClasses {
			return Regress
		}
	}
	if d.Len() < minRowsPerClass*len(seen) {
		return Regress
	}
	d.warnf(warning.Guess, "the whole numbers in the target %q were taken as %d classes; use Options.Task = Regress if they are amounts",
		target.Name, len(seen))
	return Classify
}

// settleClasses prepares the target for classification.
func (d *Dataset) settleClasses(r roles) error {
	if len(d.targets) > 1 {
		if err := d.joinOneHot(); err != nil {
			return err
		}
	}
	target := &d.targets[0]
	if !target.categorical() {
		target.Column = target.asCategories()
	}
	d.classes = target.Categories

	const advice option.Phrase = "check Options.Targets and Options.Task"
	const adviseKeep option.Phrase = "name this one in Options.Keep too, to train on it anyway"
	n := len(d.classes)
	switch {
	case n == 1:
		return option.Messagef("the target %q has only one class, %q (choose another with Options.Targets)",
			target.Name, d.classes[0])
	case n > maxClasses && d.targetIsIdentifier():
		return d.identifierTarget()
	case n > maxClasses:
		return option.Messagef("the target %q has %d classes, past the limit of %d (%s)", target.Name, n, maxClasses, advice)
	case n > maxInferredClasses && d.targetIsIdentifier() && !r.keeps(target):
		return option.Messagef("%w, or %s", d.identifierTarget(), adviseKeep)
	case n > maxInferredClasses && 2*n > d.Len() && !r.keeps(target):
		return option.Messagef("the target %q has %d classes in only %d rows; %s, or %s", target.Name, n, d.Len(), advice, adviseKeep)
	case d.targetIsIdentifier():
		d.warn(warning.New(warning.Suspect, "%w", d.identifierTarget()))
	case n > maxInferredClasses && d.Len() < minRowsPerClass*n:
		d.warnf(warning.Suspect, "the target %q has %d classes in only %d rows; %s", target.Name, n, d.Len(), advice)
	case d.Len() >= minEvidence:
		d.warnOfLoneClasses()
	}
	return nil
}

// targetIsIdentifier reports whether nearly every row is a class of its own.
func (d *Dataset) targetIsIdentifier() bool {
	return d.Len() >= minEvidence && 4*len(d.classes) > 3*d.summary.RowsRead
}

func (d *Dataset) identifierTarget() error {
	return option.Messagef("the target %q looks like an identifier, with %d classes; name the column to predict with Options.Targets",
		d.targets[0].Name, len(d.classes))
}

func (d *Dataset) warnOfLoneClasses() {
	var lone []string
	target := &d.targets[0].Column
	for k, count := range target.countCategories(d.valuesOf(target)) {
		if count == 1 {
			lone = append(lone, d.classes[k])
		}
	}
	if len(lone) > 0 {
		d.warnf(warning.Suspect, "a class with only one row can be neither learnt nor tested: %s in the target %q",
			plural.List(lone), d.targets[0].Name)
	}
}

// settleAmounts prepares the targets for regression.
func (d *Dataset) settleAmounts() error {
	const advice option.Phrase = "regression needs numeric targets; see Options.Targets, Options.Task and Options.Missing"
	for k := range d.targets {
		target := &d.targets[k]
		if err := target.makeNumeric(advice); err != nil {
			return err
		}
		if d.Len() > 1 && d.isConstant(&target.Column) {
			d.warnf(warning.Suspect, "the target %q is constant, so there is nothing to learn; see Options.Targets", target.Name)
		}
	}
	return nil
}
