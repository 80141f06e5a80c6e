package study

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// This file gives prediction intervals to a regression that has held out no rows of its own, and measures the coverage of any.
// No row is measured against an interval that it has helped to calibrate.

// Fewer test rows than leastToHalve are all needed to calibrate.
const leastToHalve = 60

// Intervals describes a model's prediction intervals.
type Intervals struct {
	// Source names the rows whose errors calibrate them: "out-of-fold", "validation" or "test". Rows is their number.
	Source string `json:"calibrated_on"`
	Rows   int    `json:"calibration_rows"`
	// Scores has one for each target, on other rows. It is nil if there were none, or too few to calibrate for a level of 0.9.
	Scores []eval.IntervalScore `json:"scores,omitzero"`
}

// calibrate may replace f.Model with a calibrated copy. It returns the models and the rows to measure the coverage on.
func (f *Findings) calibrate() (unseen []crossval.Fold, err error) {
	if f.plan.Train.Task() != datasets.Regress {
		return nil, nil
	}
	source, unseen := "out-of-fold", f.folds
	isSingle := f.Model.Training().Ensemble == 0 && len(f.Model.Training().Candidates) == 0
	if isSingle {
		source = "validation"
	}
	const ampleRows = 5000 // for validation; test rows from the same table would calibrate no better
	own := f.Model.CalibrationRows()
	hasAmple := own >= ampleRows && f.plan.Folds == 0 && !f.plan.testsOnSecondTable() && !f.plan.Train.Sampling().ByTime
	switch {
	case !f.tested() || own > 0 && !isSingle || hasAmple:
	case f.plan.Folds != 0 && f.plan.Config.Init != nil: // every row is tested on, and the starting model may have seen it
	case f.plan.Folds != 0:
		source = "out-of-fold"
		unseen, err = f.calibrateOnFolds()
	default:
		calibration, rest := halveTestRows(f.plan.Test.Labelled())
		if calibration.Len() > own {
			source = "test"
			unseen, err = f.calibrateOnTestRows(calibration, rest)
		}
	}
	if rows := f.Model.CalibrationRows(); rows > 0 {
		f.Intervals = &Intervals{Source: source, Rows: rows}
	}
	return unseen, err
}

// halveTestRows returns those to calibrate on, and the rest or nil. In time, the rest are the later.
func halveTestRows(test *datasets.Dataset) (calibration, rest *datasets.Dataset) {
	calibration, rest, err := test.Split(0.5, 0)
	if err != nil || test.Len() < leastToHalve {
		return test, nil
	}
	return calibration, rest
}

func (f *Findings) calibrateOnTestRows(calibration, rest *datasets.Dataset) (unseen []crossval.Fold, err error) {
	m, err := f.Model.Calibrated(datasets.Fold{Train: f.plan.Train, Test: calibration}, nil)
	if err != nil {
		return nil, err
	}
	f.Model, f.folds[0].Model = m, m
	if rest == nil {
		return nil, nil
	}
	return []crossval.Fold{{Fold: datasets.Fold{Test: rest}, Model: m}}, nil
}

// calibrateOnFolds calibrates f.Model on all the folds, and the model of each of the first few on the others.
func (f *Findings) calibrateOnFolds() (unseen []crossval.Fold, err error) {
	const mostFolds = 20
	all, err := crossval.OutOfFold(f.folds)
	if err != nil {
		return nil, err
	}
	m, err := f.calibratedOn(f.Model, all)
	if err != nil {
		return nil, err
	}
	f.Model = m
	for k, fold := range f.folds[:min(len(f.folds), mostFolds)] {
		fold.Model, err = f.calibratedOn(fold.Model, slices.Concat(all[:k], all[k+1:]))
		if err != nil {
			return nil, err
		}
		unseen = append(unseen, fold)
	}
	return unseen, nil
}

// calibratedOn returns m calibrated on some out-of-fold predictions for the training rows.
func (f *Findings) calibratedOn(m *trainers.Model, parts []crossval.Predictions) (*trainers.Model, error) {
	placeOf := map[int]int{}
	for i := range f.plan.Train.Len() {
		placeOf[f.plan.Train.TableRow(i)] = i
	}
	var places []int
	var values []float64
	for _, part := range parts {
		for i := range part.Rows.Len() {
			places = append(places, placeOf[part.Rows.TableRow(i)])
			values = append(values, part.Values.RawRowView(i)...)
		}
	}
	rows, err := f.plan.Train.Subset(places)
	if err != nil {
		return nil, err
	}
	return m.Calibrated(datasets.Fold{Test: rows}, mat.NewDense(len(places), m.Outputs(), values))
}

// measureCoverage pools the scores of each model's intervals on its test rows.
func (f *Findings) measureCoverage(unseen []crossval.Fold) error {
	tooFew := func(fold crossval.Fold) bool { return fold.Model.CheckLevel(crossval.ReportedLevel) != nil }
	if f.Intervals == nil || len(unseen) == 0 || slices.ContainsFunc(unseen, tooFew) {
		return nil
	}
	var samples []*datasets.Dataset
	var byFold [][]eval.IntervalScore
	for _, fold := range unseen {
		rows := sampleForCoverage(fold.Test)
		scores, err := eval.ScoreIntervals(fold.Model, rows, crossval.ReportedLevel)
		if err != nil {
			return err
		}
		samples, byFold = append(samples, rows), append(byFold, scores)
	}
	pooled := byFold[0]
	for _, scores := range byFold[1:] {
		for k, s := range scores {
			pooled[k] = pooled[k].Pool(s)
		}
	}
	if pooled[0].Rows > 0 {
		f.Intervals.Scores = pooled
		f.warnOfLowCoverage(crossval.LeastCoverage(f.Model, samples...))
	}
	return nil
}

func (f *Findings) warnOfLowCoverage(least float64) {
	for _, s := range f.Intervals.Scores {
		if s.Coverage < least {
			f.warn(warning.New(warning.PoorFit, "the %g%% intervals of %q cover only %.1f%% of the test rows, "+
				"which are unlike the rows that calibrated them; do not rely on them", 100*s.Level, s.Target, 100*s.Coverage))
		}
	}
}

// sampleForCoverage returns enough of the labelled rows of d to measure a share on.
func sampleForCoverage(d *datasets.Dataset) *datasets.Dataset {
	const most = 20_000
	d = d.Labelled()
	rows, _ := d.Subset(numeric.Spaced(d.Len(), most)) // they are in range
	return rows
}
