package eval

import (
	"cmp"
	"context"
	"fmt"
	"math"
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
	// Holdout is the share of the rows to test on, by default as [Holdout] says.
	Holdout *float64
	// Folds cross-validates in place of a hold-out. A run's scores are then means
	// over its folds, its evaluations and seconds sums, and its history the first fold's.
	Folds int
	// Test holds the rows that every run is tested on, in place of a hold-out. It comes from [datasets.Encoder.Match].
	Test *datasets.Dataset
	// Metric is what to compare on, by default accuracy or RMSE.
	Metric *Metric
	// OnTraining takes the metric on the training rows, as happens anyway where there are no test rows.
	OnTraining bool
}

// DataProblem trains networks on d. A run's seed draws its split, so every algorithm meets the same ones.
func DataProblem(name string, d *datasets.Dataset, p Protocol) (Problem, error) {
	if d == nil {
		return Problem{}, errNilDataset
	}
	if p.Test != nil && (p.Holdout != nil && *p.Holdout > 0 || p.Folds != 0) {
		return Problem{}, option.Errorf("Protocol.Test", "choose one of Protocol.Holdout, Protocol.Test and Protocol.Folds")
	}
	s := newStudy(d, p)
	if err := s.validate(name); err != nil {
		return Problem{}, err
	}
	info := ProblemInfo{Name: strings.ToValidUTF8(name, "?"), Metric: s.scoreName(), HigherIsBetter: s.metric.HigherIsBetter()}
	if s.onTraining && !p.OnTraining {
		info.Note = info.Name + " has no test rows, so it is scored on its training rows."
	}
	problem := s.problem(info)
	problem.asStored = func(stored map[string]string) Problem {
		if versions.Of(0, stored).Begun.RobustEncoding {
			return problem
		}
		plain := s
		plain.config.PlainEncoding = true
		if stored[settings.DataKey] != problem.settings[settings.DataKey] {
			plain.data = d.Former()
		}
		return plain.problem(info)
	}
	return problem, nil
}

func (s study) problem(info ProblemInfo) Problem {
	return Problem{ProblemInfo: info, settings: s.settings(s.data.Fingerprint()), solve: s.solve, start: s.start}
}

// A study is a Protocol with nothing left open, for one data set.
type study struct {
	data       *datasets.Dataset
	config     trainers.Config // without the algorithm and the seed, which differ by run
	holdout    float64
	folds      int               // 0 for a hold-out
	test       *datasets.Dataset // nil unless the test rows are given
	metric     Metric
	onTraining bool
}

func newStudy(d *datasets.Dataset, p Protocol) study {
	s := study{data: d, config: p.Config, holdout: Holdout(p.Holdout, d, p.Config), folds: p.Folds, test: p.Test}
	s.config.Algorithm = nil
	s.config.Scope = cmp.Or(s.config.Scope, trainers.Whole)
	s.config.Search.Seed = 0
	if search := &s.config.Search; search.Time == 0 {
		search.Evaluations = cmp.Or(search.Evaluations, usualBudget)
	}
	switch {
	case p.Metric != nil:
		s.metric = *p.Metric
	case d.Task() == datasets.Regress:
		s.metric = RMSE
	default:
		s.metric = Accuracy
	}
	untested := s.folds == 0 && s.holdout == 0 && s.test == nil
	s.onTraining = p.OnTraining || untested
	return s
}

// validate finds out before any run whether the data can be split and scored.
func (s study) validate(name string) error {
	if _, err := s.split(0); err != nil {
		field := "Protocol.Holdout"
		if s.folds != 0 {
			field = "Protocol.Folds"
		}
		return &option.Error{Option: field, Err: err}
	}
	scores, err := Baseline(s.data, cmp.Or(s.test, s.data))
	if err != nil {
		return err
	}
	if _, ok := scores[s.metric]; !ok {
		return option.Errorf("Protocol.Metric", "%s: the metric %v does not suit its task, %v; choose from %v",
			name, s.metric, s.data.Task(), scores.Metrics())
	}
	return nil
}

func (s study) split(seed uint64) ([]datasets.Fold, error) {
	if s.test != nil {
		return []datasets.Fold{{Train: s.data, Test: s.test}}, nil
	}
	if s.folds != 0 {
		return s.data.Folds(s.folds, seed)
	}
	train, test, err := s.data.Split(s.holdout, seed)
	return []datasets.Fold{{Train: train, Test: test}}, err
}

func (s study) scoreName() string {
	if s.onTraining {
		return "training " + s.metric.String()
	}
	return "test " + s.metric.String()
}

// settings returns all that decides the results, given the fingerprint of the data.
func (s study) settings(fingerprint string) map[string]string {
	m := s.config.Settings()
	m[settings.DataKey] = fingerprint
	sampling := s.data.Sampling()
	settings.Note(m, "-lags", sampling.Lags)
	settings.Note(m, "-group", sampling.Group)
	if sampling.ByTime {
		m["-split"] = datasets.SplitByTime.String()
	}
	m["-metric"] = s.scoreName()
	switch {
	case s.test != nil:
		m["-test"] = s.test.Fingerprint()
	case s.folds != 0:
		m["-cv"] = fmt.Sprint(s.folds)
	default:
		m["-holdout"] = fmt.Sprint(s.holdout)
	}
	return m
}

// start makes a run that is cancelled already. The fit has to see the algorithm itself, since its plan depends on that.
func (s study) start(e Entrant, seed uint64) error {
	cancelled, cancel := context.WithCancel(context.Background())
	cancel()
	_, err := s.solve(cancelled, e, seed, 1)
	return err
}

// solve makes one run.
func (s study) solve(ctx context.Context, e Entrant, seed uint64, workers int) (Record, error) {
	splits, err := s.split(seed)
	if err != nil {
		return Record{}, err
	}
	c := e.Apply(s.config)
	c.Search.Seed = seed
	c.Search.Workers = workers
	folds, err := crossval.Estimator{Config: c}.FitEach(ctx, splits)
	if err != nil {
		return Record{}, err
	}
	r, err := s.summarise(folds)
	if err != nil {
		return Record{}, err
	}
	if s.onTraining {
		r.Score = r.Train.get(s.metric)
	} else {
		r.Score = r.Test.get(s.metric)
	}
	if math.IsNaN(r.Score) {
		return Record{}, fmt.Errorf("the %s is undefined on this split", s.scoreName())
	}
	return r, nil
}

// summarise scores the folds as one run, which has no Score yet.
func (s study) summarise(folds []crossval.Fold) (Record, error) {
	trials, err := crossval.Map(folds, s.assess)
	if err != nil {
		return Record{}, err
	}
	first := folds[0].Model
	r := Record{Feasible: true, History: first.Training().History, Network: fmt.Sprint(first.Network())}
	if first.Training().Linear == trainers.SolveLinear {
		r.Network += " with its last layer by least squares"
	}
	var train, test, baselines []Scores
	for _, trial := range trials {
		t := trial.Model.Training()
		r.Evaluations += t.Evaluations
		r.Seconds += t.Elapsed.Seconds()
		r.Best += t.Best / float64(len(trials))
		train = append(train, trial.Train)
		if trial.Test != nil {
			test = append(test, trial.Test)
		}
		baselines = append(baselines, trial.Baseline)
	}
	r.Train, _ = Average(train)
	r.Test, _ = Average(test)
	baseline, _ := Average(baselines)
	if score := baseline.get(s.metric); !math.IsNaN(score) {
		r.Guess = &score
	}
	return r, nil
}

// assess scores a fold's model, with the baseline on the rows that the metric is taken on.
func (s study) assess(f crossval.Fold) (Trial, error) {
	trial, err := assessFold(f)
	if err == nil && s.onTraining && trial.Test != nil {
		trial.Baseline, err = Baseline(f.Train, f.Train)
	}
	return trial, err
}
