package eval

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/settings"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// usualBudget is every algorithm's budget on a data set, unless the protocol sets one.
const usualBudget = 25_000

// A Protocol says how a campaign trains and scores on a data set.
type Protocol struct {
	// Config is the same for every algorithm. The campaign sets its Algorithm, seed and
	// workers. The default budget is 25,000 evaluations, and is spent exactly. The default Scope is Whole.
	Config trainers.Config
	// Holdout is the share of the rows to test on, by default a quarter, and none for the paper's protocol or under 30 rows.
	Holdout *float64
	// Folds cross-validates in place of a hold-out. A run's scores are then means
	// over its folds, its evaluations and seconds sums, and its history the first fold's.
	// If the folds are too small for that, its test scores are those of [Pool], and the problem's Note says so.
	Folds int
	// Test holds the rows that every run is tested on, in place of a hold-out. It comes from [datasets.Encoder.Match].
	Test *datasets.Dataset
	// Metric is what to compare on, by default accuracy or RMSE, or the cost if Config has costs.
	Metric *Metric
	// OnTraining takes the metric on the training rows, as happens anyway where there are no test rows.
	OnTraining bool
	// Select compares the algorithms at feature selection, and trains no network. Each searches the unit box, where an input is kept
	// if its coordinate is above 0.5, to minimise 0.99 × the error of 5-nearest neighbours on the training rows + 0.01 × the share kept.
	// The scores are those of that model on the inputs in Record.Subset. Of Config it uses only Search.Population,
	// Search.Time and Search.Evaluations, which by default is 1,000.
	Select bool
}

// DataProblem trains networks on d. A run's seed draws its split, so every algorithm meets the same ones.
func DataProblem(name string, d *datasets.Dataset, p Protocol) (Problem, error) {
	if d == nil {
		return Problem{}, errNilDataset
	}
	if p.Test != nil && (p.Holdout != nil && *p.Holdout > 0 || p.Folds != 0) {
		return Problem{}, option.Errorf("Protocol.Test", "choose one of Protocol.Holdout, Protocol.Test and Protocol.Folds")
	}
	if p.Select {
		p.Config = selectionConfig(p.Config)
	}
	x := newExperiment(d, p)
	if err := x.validate(name); err != nil {
		return Problem{}, err
	}
	info := ProblemInfo{Name: strings.ToValidUTF8(name, "?"), Metric: x.scoreName(), HigherIsBetter: x.metric.HigherIsBetter()}
	if x.onTraining && !p.OnTraining {
		info.Note = info.Name + " has no test rows, so it is scored on its training rows."
	}
	fingerprint := d.Fingerprint()
	problem := x.problem(info, fingerprint)
	if p.Select {
		return selectionProblem(x, problem)
	}
	problem.asStored = func(stored map[string]string) Problem {
		begun := versions.Of(stored)
		if begun.Version.Check() != nil {
			return problem // which the folder then refuses
		}
		resumed := x
		resumed.config.Defaults = cmp.Or(x.config.Defaults, int(begun.Version))
		resumed.config.PlainEncoding = x.config.PlainEncoding || !begun.RobustEncoding
		if fingerprint == stored[settings.DataKey] {
			return resumed.problem(info, fingerprint)
		}
		isStored := func(d *datasets.Dataset) bool { return d.Fingerprint() == stored[settings.DataKey] }
		resumed.data = versions.AsStored(d, begun, isStored)
		return resumed.problem(info, resumed.data.Fingerprint())
	}
	return problem, nil
}

func (x experiment) problem(info ProblemInfo, fingerprint string) Problem {
	if why := x.whyPool(); why != "" {
		x.pooled = true
		info.Note = fmt.Sprintf("%s is scored on its pooled out-of-fold predictions, since %s.", info.Name, why)
	}
	return Problem{ProblemInfo: info, settings: x.settings(fingerprint), solve: x.solve, start: x.start}
}

// whyPool is [crossval.WhyPool] on the folds of one seed, so that all runs are scored alike.
func (x experiment) whyPool() string {
	if x.folds == 0 || x.onTraining || !versions.PoolsSmallFolds.In(versions.Version(x.config.Defaults)) {
		return ""
	}
	splits, err := x.split(0)
	if err != nil {
		return "" // each run reports it
	}
	return crossval.WhyPool(splits)
}

// An experiment is a Protocol with nothing left open, for one data set.
type experiment struct {
	data       *datasets.Dataset
	config     trainers.Config // without the algorithm and the seed, which differ by run
	holdout    float64
	folds      int               // 0 for a hold-out
	test       *datasets.Dataset // nil unless the test rows are given
	metric     Metric
	onTraining bool
	pooled     bool // the test scores are not means over the folds
}

func newExperiment(d *datasets.Dataset, p Protocol) experiment {
	x := experiment{data: d, config: p.Config, holdout: Holdout(p.Holdout, d, p.Config), folds: p.Folds, test: p.Test}
	x.config.Algorithm = nil
	x.config.Scope = cmp.Or(x.config.Scope, trainers.Whole)
	x.config.Search.Seed = 0
	if search := &x.config.Search; search.Time == 0 {
		search.Evaluations = cmp.Or(search.Evaluations, usualBudget)
	}
	switch {
	case p.Metric != nil:
		x.metric = *p.Metric
	case d.Task() == datasets.Regress:
		x.metric = RMSE
	case hasCosts(p.Config):
		x.metric = Cost
	default:
		x.metric = Accuracy
	}
	untested := x.folds == 0 && x.holdout == 0 && x.test == nil
	x.onTraining = p.OnTraining || untested
	return x
}

func hasCosts(c trainers.Config) bool {
	return c.BalanceCosts || len(c.Costs) > 0 || c.Init != nil && c.Init.Costs() != nil
}

// validate finds out before any run whether the data can be split and scored.
func (x experiment) validate(name string) error {
	if _, err := x.split(0); err != nil {
		field := "Protocol.Holdout"
		if x.folds != 0 {
			field = "Protocol.Folds"
		}
		return &option.Error{Option: field, Err: err}
	}
	scores, err := Baseline(x.data, cmp.Or(x.test, x.data))
	if err != nil {
		return err
	}
	if hasCosts(x.config) {
		scores[Cost] = 0 // the baseline knows none
	}
	if _, ok := scores[x.metric]; !ok {
		return option.Errorf("Protocol.Metric", "%s: the metric %v does not suit its task, %v; choose from %v",
			name, x.metric, x.data.Task(), scores.Metrics())
	}
	return nil
}

func (x experiment) split(seed uint64) ([]datasets.Fold, error) {
	if x.test != nil {
		return []datasets.Fold{{Train: x.data, Test: x.test}}, nil
	}
	if x.folds != 0 {
		return x.data.Folds(x.folds, seed)
	}
	train, test, err := x.data.Split(x.holdout, seed)
	return []datasets.Fold{{Train: train, Test: test}}, err
}

func (x experiment) scoreName() string {
	if x.onTraining {
		return "training " + x.metric.String()
	}
	return "test " + x.metric.String()
}

// settings returns all that decides the results, given the fingerprint of the data.
func (x experiment) settings(fingerprint string) map[string]string {
	m := x.config.Settings()
	m[settings.DataKey] = fingerprint
	sampling := x.data.Sampling()
	settings.Note(m, "-lags", sampling.Lags)
	settings.Note(m, "-group", sampling.Group)
	if sampling.ByTime {
		m["-split"] = datasets.SplitByTime.String()
	}
	m["-metric"] = x.scoreName()
	switch {
	case x.test != nil:
		m["-test"] = x.test.Fingerprint()
	case x.folds != 0:
		m["-cv"] = fmt.Sprint(x.folds)
	default:
		m["-holdout"] = fmt.Sprint(x.holdout)
	}
	return m
}

// start makes a run that is cancelled already. The fit has to see the algorithm itself, since its plan depends on that.
func (x experiment) start(e Entrant, seed uint64) error {
	cancelled, cancel := context.WithCancel(context.Background())
	cancel()
	_, err := x.solve(cancelled, e, seed, 1)
	return err
}

// solve makes one run.
func (x experiment) solve(ctx context.Context, e Entrant, seed uint64, workers int) (Record, error) {
	splits, err := x.split(seed)
	if err != nil {
		return Record{}, err
	}
	c := e.Apply(x.config)
	c.Search.Seed = seed
	c.Search.Workers = workers
	folds, err := crossval.Estimator{Config: c}.FitEach(ctx, splits)
	if err != nil {
		return Record{}, err
	}
	return x.summarise(folds)
}
