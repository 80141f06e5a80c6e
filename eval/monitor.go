package eval

import (
	"cmp"
	"errors"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// A Review is what [Monitor] finds of a model on new rows.
type Review struct {
	// Comparison is over all targets.
	Comparison
	// ByTarget is nil, or holds the scores of each of several targets, in the order of the model's.
	ByTarget []Comparison
	// Rows is the number that were scored.
	Rows int
	// Shifts is the result of [trainers.Model.Shifts], or nil if the model has no distributions.
	Shifts []trainers.Shift
	// Intervals is nil, or scores the 90% prediction intervals of each target.
	Intervals []IntervalScore
	// Outside is the number of rows outside the training region, labelled or not.
	Outside int
	// Warnings tell of a model that has become worse or is no better than a guess, of intervals that
	// cover too little, of shifts and extrapolation, and of what could not be checked.
	// Those of the data are in its Summary.
	Warnings []datasets.Warning
}

// A Comparison holds a model's scores on new rows, beside those to judge them by.
type Comparison struct {
	// Test holds the scores on the new rows.
	Test Scores `json:"test"`
	// Baseline holds those of the best constant for the new rows: their own mean, or their shares of the classes.
	Baseline Scores `json:"baseline"`
	// LastValue holds, for a series, those of the naive forecast.
	LastValue Scores `json:"last_value,omitempty"`
	// RecordedTest and RecordedTrain are the scores at training, of [trainers.Model.Scores]. Either may be nil.
	RecordedTest  Scores `json:"recorded_test,omitempty"`
	RecordedTrain Scores `json:"recorded_train,omitempty"`
}

// Monitor scores m on the rows of d that have a target, and compares the scores and the columns with those at training.
// Use [datasets.Encoder.Read] or [datasets.Encoder.Match] to make d.
func Monitor(m *trainers.Model, d *datasets.Dataset) (*Review, error) {
	if err := checkModel(m); err != nil {
		return nil, err
	}
	rows, err := crossval.Labelled(m.Encoder(), d)
	if err != nil {
		return nil, err
	}
	r, err := newReview(m, rows)
	if err != nil {
		return nil, err
	}
	if err := r.judge(m, rows); err != nil {
		return nil, err
	}
	if err := cmp.Or(r.checkIntervals(m, rows), r.checkRegion(m, d)); err != nil {
		return nil, err
	}
	r.Shifts, err = m.Shifts(d)
	if err != nil && !errors.Is(err, trainers.ErrNoDistributions) {
		return nil, err
	}
	r.warnOfShifts()
	r.warnOfMissingRecords()
	return r, nil
}

func newReview(m *trainers.Model, rows *datasets.Dataset) (*Review, error) {
	trial, err := assessAlone(m, rows)
	if err != nil {
		return nil, err
	}
	recorded, _ := m.Scores()
	r := &Review{Comparison: newComparison(trial, recorded), Rows: rows.Len()}
	for k, target := range trial.ByTarget {
		var ofTarget trainers.Scores
		if k < len(recorded.ByTarget) {
			ofTarget = recorded.ByTarget[k]
		}
		r.ByTarget = append(r.ByTarget, newComparison(target, ofTarget))
	}
	return r, nil
}

// assessAlone scores m, and baselines that are fitted to the same rows. The result has the model's scores as Train.
func assessAlone(m *trainers.Model, rows *datasets.Dataset) (Trial, error) {
	return Assess(m, datasets.Fold{Train: rows})
}

func newComparison(alone Trial, recorded trainers.Scores) Comparison {
	return Comparison{
		Test: alone.Train, Baseline: alone.Baseline, LastValue: alone.LastValue,
		RecordedTest: fromNames(recorded.Test), RecordedTrain: fromNames(recorded.Train),
	}
}

// fromNames leaves out the names that are of no Metric.
func fromNames(named map[string]float64) Scores {
	if len(named) == 0 {
		return nil
	}
	scores := Scores{}
	for name, v := range named {
		var metric Metric
		if metric.UnmarshalText([]byte(name)) == nil {
			scores[metric] = v
		}
	}
	return scores
}

func (r *Review) warnf(kind warning.Kind, format string, args ...any) {
	r.Warnings = append(r.Warnings, warning.New(kind, format, args...))
}

func (r *Review) warnOfShifts() {
	var names []string
	for _, s := range r.Shifts {
		if s.Shifted {
			names = append(names, s.Column)
		}
	}
	if len(names) > 0 {
		r.warnf(warning.Extrapolation, "the distribution of %s has shifted since training: %s",
			plural.Count(len(names), "column"), plural.List(names))
	}
}

func (r *Review) warnOfMissingRecords() {
	switch {
	case r.RecordedTest != nil:
	case r.RecordedTrain != nil:
		r.warnf(warning.Skipped, "the model was never tested, and its scores on its own training rows are too good to compare with; "+
			"train it with Plan.Folds to record test scores and still use every row")
	case r.Shifts != nil:
		r.warnf(warning.Skipped, "the model has no record of its scores at training, to compare with; "+
			"the train command and study.Run record them, unless they are interrupted")
	}
	if r.Shifts == nil {
		r.warnf(warning.Skipped, "the model has no record of its training, as one from an earlier release has not; "+
			"train it again to compare with its scores at training and to find the inputs that have shifted")
	}
}
