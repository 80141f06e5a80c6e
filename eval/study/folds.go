package study

import (
	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// A CrossValidation sums up the folds. Its trials have no Model or Train.
type CrossValidation struct {
	// Mean and SD hold the mean and the standard deviation of the folds' own scores.
	Mean, SD eval.Trial
	// Pooled holds the scores of all the out-of-fold predictions together. See [eval.Pool].
	Pooled eval.Trial
	// WhyPooled is empty if the findings have the scores of Mean. Otherwise they have those
	// of Pooled, and it gives the reason, such as "a fold has only 1 row".
	WhyPooled string
}

func assessFolds(folds []crossval.Fold) (*CrossValidation, error) {
	trials, err := crossval.Map(folds, func(fold crossval.Fold) (eval.Trial, error) { return eval.Assess(fold.Model, fold.Fold) })
	if err != nil {
		return nil, err
	}
	var splits []datasets.Fold
	for _, fold := range folds {
		splits = append(splits, fold.Fold)
	}
	cv := &CrossValidation{WhyPooled: crossval.WhyPool(splits)}
	cv.Mean, cv.SD = average(trials)
	cv.Pooled, err = eval.Pool(trials)
	return cv, err
}

// preferred returns the scores to judge by.
func (cv *CrossValidation) preferred() eval.Trial {
	if cv.WhyPooled != "" {
		return cv.Pooled
	}
	return cv.Mean
}

// average is [eval.Average] for all but the training scores.
func average(trials []eval.Trial) (mean, sd eval.Trial) {
	var tests, baselines, lastValues []eval.Scores
	for _, t := range trials {
		tests = append(tests, t.Test)
		baselines = append(baselines, t.Baseline)
		lastValues = append(lastValues, t.LastValue)
	}
	mean.Test, sd.Test = eval.Average(tests)
	mean.Baseline, sd.Baseline = eval.Average(baselines)
	mean.LastValue, sd.LastValue = eval.Average(lastValues)
	for k := range trials[0].ByTarget {
		var ofTarget []eval.Trial
		for _, t := range trials {
			ofTarget = append(ofTarget, t.ByTarget[k])
		}
		targetMean, targetSD := average(ofTarget)
		mean.ByTarget = append(mean.ByTarget, targetMean)
		sd.ByTarget = append(sd.ByTarget, targetSD)
	}
	return mean, sd
}

// withTestScores returns the model and the training scores of trained, with the other scores of tested.
func withTestScores(trained, tested eval.Trial) eval.Trial {
	t := eval.Trial{Model: trained.Model, Train: trained.Train, Test: tested.Test, Baseline: tested.Baseline, LastValue: tested.LastValue}
	for k, target := range trained.ByTarget {
		t.ByTarget = append(t.ByTarget, withTestScores(target, tested.ByTarget[k]))
	}
	return t
}

// assessRival scores another kind of model on the same rows and in the same way as the study's own, so that they compare.
// Fit trains it for a fold. Without test rows, the result's Test is on the training rows.
func (f *Findings) assessRival(fit func(crossval.Fold) (*trainers.Model, error)) (eval.Trial, error) {
	return f.assessOnOwnRows(func(fold crossval.Fold) (crossval.Fold, error) {
		model, err := fit(fold)
		return crossval.Fold{Fold: fold.Fold, Model: model}, err
	})
}

// assessOnOwnRows is assessRival for a rival that gives the rows of a fold other columns.
func (f *Findings) assessOnOwnRows(rivalOf func(crossval.Fold) (crossval.Fold, error)) (eval.Trial, error) {
	folds := f.folds
	if !f.tested() {
		folds = []crossval.Fold{{Fold: datasets.Fold{Train: f.plan.Train, Test: f.plan.Train}, Model: f.Model}}
	}
	rivals, err := crossval.Map(folds, rivalOf)
	if err != nil {
		return eval.Trial{}, err
	}
	if f.CrossValidation == nil {
		return eval.Assess(rivals[0].Model, rivals[0].Fold)
	}
	cv, err := assessFolds(rivals)
	if err != nil {
		return eval.Trial{}, err
	}
	return cv.preferred(), nil
}
