package eval

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/settings"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// usualBudget is every algorithm's budget on a data set, unless the protocol sets one.
const usualBudget = 25_000

// A Protocol says how a campaign trains and scores on a data set.
type Protocol struct {
	// Config is the same for every algorithm. The campaign sets its Algorithm, seed and
	// workers. The default budget is 25,000 evaluations, and is spent exactly.
	Config trainers.Config
	// Holdout is the share of the rows to test on, by default as [Holdout] says.
	Holdout *float64
	// Folds cross-validates in place of a hold-out. A run's scores are then means
	// over its folds, its evaluations and seconds sums, and its history the first fold's.
	Folds int
	// Metric is what to compare on, by default accuracy or RMSE.
	Metric *Metric
	// OnTraining takes the metric on the training rows, as happens anyway where there are no test rows.
	OnTraining bool
}

// DataProblem trains networks on d. A run's seed draws its split, so every algorithm meets the same ones.
func DataProblem(name string, d *datasets.Dataset, p Protocol) (Problem, error) {
	metric, holdout := Accuracy, Holdout(p.Holdout, d, p.Config)
	if d.Task() == datasets.Regress {
		metric = RMSE
	}
	if p.Metric != nil {
		metric = *p.Metric
	}
	if p.Config.Search.Time == 0 {
		p.Config.Search.Evaluations = cmp.Or(p.Config.Search.Evaluations, usualBudget)
	}
	split := func(seed uint64) ([]datasets.Fold, error) {
		if p.Folds != 0 {
			return d.Folds(p.Folds, seed)
		}
		train, test, err := d.Split(holdout, seed)
		return []datasets.Fold{{Train: train, Test: test}}, err
	}
	if _, err := split(0); err != nil {
		return Problem{}, err
	}
	if scores, err := Baseline(d, d); err != nil {
		return Problem{}, err
	} else if _, ok := scores[metric]; !ok {
		return Problem{}, fmt.Errorf("%s: the metric %v does not suit its task, %v; choose from %v (-metric)", name, metric, d.Task(), scores.Metrics())
	}

	problem := Problem{ProblemInfo: ProblemInfo{Name: strings.ToValidUTF8(name, "?"), Metric: "test " + metric.String(), HigherIsBetter: metric.HigherIsBetter()}}
	if p.Folds == 0 && holdout == 0 && !p.OnTraining {
		p.OnTraining, problem.Note = true, problem.Name+" has no test rows, so it is scored on its training rows."
	}
	if p.OnTraining {
		problem.Metric = "training " + metric.String()
	}
	p.Config.Algorithm, p.Config.Search.Seed = nil, 0
	problem.settings = p.Config.Settings()
	problem.settings["-data"], problem.settings["-metric"] = d.Fingerprint(), problem.Metric
	if settings.Note(problem.settings, "-cv", p.Folds); p.Folds == 0 {
		problem.settings["-holdout"] = fmt.Sprint(holdout)
	}
	problem.solve = func(ctx context.Context, a metaheur.Algorithm, seed uint64, workers int) (Record, error) {
		folds, err := split(seed)
		if err != nil {
			return Record{}, err
		}
		c := p.Config
		c.Algorithm, c.Search.Seed, c.Search.Workers = a, seed, workers
		r, err := tryAll(ctx, folds, c)
		if r.Score = r.Test.get(metric); p.OnTraining {
			r.Score = r.Train.get(metric)
		}
		if err == nil && math.IsNaN(r.Score) {
			err = errors.New("the " + problem.Metric + " is undefined on this split")
		}
		return r, err
	}
	return problem, nil
}

func tryAll(ctx context.Context, folds []datasets.Fold, c trainers.Config) (Record, error) {
	r := Record{Feasible: true}
	var train, test []Scores
	for _, fold := range folds {
		trial, err := try(ctx, fold, c)
		if err != nil {
			return r, err
		}
		t := trial.Model.Training()
		r.Evaluations, r.Seconds, r.Best = r.Evaluations+t.Evaluations, r.Seconds+t.Elapsed.Seconds(), r.Best+t.Best/float64(len(folds))
		if train = append(train, trial.Train); r.History == nil {
			r.History = t.History
		}
		if trial.Test != nil {
			test = append(test, trial.Test)
		}
	}
	r.Train, _ = Average(train)
	r.Test, _ = Average(test)
	return r, nil
}
