package study

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

const (
	innerFolds = 3
	// mostJudgedRows is the size of the sample that a longer table is judged on.
	mostJudgedRows = 3000
	// negligibleError is added to every error, since nearly exact fits differ manyfold by chance alone.
	negligibleError = 0.003
)

// A judge scores subsets of the inputs, each once. It is safe for concurrent use.
type judge struct {
	ctx        context.Context
	candidates []string // the inputs that may be left out
	lags       []string // and those that may not
	folds      []datasets.Fold
	rows       int
	quick      trainers.Config
	workers    int

	mu       sync.Mutex
	verdicts map[string]func() *verdict
}

// A verdict is what a judge makes of one subset. With an error, its cost is infinite.
type verdict struct {
	Subset
	kept  []bool // for each candidate
	size  int    // the number that are kept
	cost  float64
	folds []crossval.Fold
	err   error
}

func newJudge(ctx context.Context, d *datasets.Dataset, c trainers.Config) (*judge, error) {
	d = sampleOf(d.Labelled(), c.Search.Seed)
	folds, err := d.Folds(innerFolds, c.Search.Seed)
	if err != nil {
		return nil, option.Errorf("Plan.Select", "Plan.Select judges the inputs on folds of the training rows: %w", err)
	}
	inputs := d.Inputs()
	columns := len(inputs) - d.Sampling().Lags*len(d.Targets())
	return &judge{
		ctx: ctx, candidates: inputs[:columns], lags: inputs[columns:], folds: folds, rows: d.Len(),
		quick: quickConfig(c), workers: cmp.Or(c.Search.Workers, innerFolds), verdicts: map[string]func() *verdict{},
	}, nil
}

// sampleOf returns a part of a long table, drawn as its test rows would be, unless that leaves too few groups for the folds.
func sampleOf(d *datasets.Dataset, seed uint64) *datasets.Dataset {
	if d.Len() <= mostJudgedRows {
		return d
	}
	_, sample, err := d.Split(mostJudgedRows/float64(d.Len()), seed)
	if err == nil {
		_, err = sample.Folds(innerFolds, seed)
	}
	if err != nil {
		return d
	}
	return sample
}

// quickConfig returns one small model of the kind that c asks for, with a short search. Weaker ones drop inputs that do matter.
func quickConfig(c trainers.Config) trainers.Config {
	const units, evaluations = 16, 8000
	quick := trainers.Config{
		Net: c.Net, Hidden: []int{units}, PlainEncoding: c.PlainEncoding, Ensemble: 1, Validation: new(0.0),
		Algorithm: metaheur.DFGN{}, Scope: trainers.Neurons,
		Search: metaheur.Settings{Seed: c.Search.Seed, Workers: 1, Evaluations: evaluations},
	}
	if c.Loss == trainers.MAE {
		quick.Loss = c.Loss
	}
	switch {
	case c.Net == trainers.TSK: // its rules are generated, since each has weights for every input
		quick.Hidden = nil
		quick.Search.Evaluations /= 4
	case slices.Equal(c.Hidden, []int{0}):
		quick.Hidden, quick.Scope = c.Hidden, trainers.Whole
		quick.Search.Evaluations /= 4
	}
	return quick
}

// fewest returns the least number of candidates that a model needs.
func (j *judge) fewest() int {
	if len(j.lags) > 0 {
		return 0
	}
	return 1
}

// marks tells for each candidate whether it is among the names.
func (j *judge) marks(names []string) []bool {
	kept := make([]bool, len(j.candidates))
	for i, name := range j.candidates {
		kept[i] = slices.Contains(names, name)
	}
	return kept
}

func (j *judge) judge(kept []bool) *verdict {
	key := fmt.Sprint(kept)
	j.mu.Lock()
	once := j.verdicts[key]
	if once == nil {
		once = sync.OnceValue(func() *verdict { return j.newVerdict(kept) })
		j.verdicts[key] = once
	}
	j.mu.Unlock()
	return once()
}

func (j *judge) newVerdict(kept []bool) *verdict {
	v := &verdict{kept: kept, cost: math.Inf(1)}
	for i, name := range j.candidates {
		if kept[i] {
			v.Inputs = append(v.Inputs, name)
		}
	}
	v.size = len(v.Inputs)
	v.Inputs = append(v.Inputs, j.lags...)
	v.folds, v.err = j.fit(v.Inputs)
	if v.err == nil {
		v.Error, v.err = j.measure(v)
	}
	if v.err == nil {
		v.cost = math.Log(v.Error+negligibleError) + j.price()*float64(v.size)
	}
	return v
}

// price is the share by which an input has to lower the error.
// The more there are to choose from, and the fewer the rows, the more chance can do.
func (j *judge) price() float64 {
	const least = 0.01
	return max(least, math.Log(float64(len(j.candidates)+1))/float64(j.rows))
}

// fit trains the proxy model on each fold, with the given inputs.
func (j *judge) fit(inputs []string) ([]crossval.Fold, error) {
	fitSubset := func(ctx context.Context, rows *datasets.Dataset, c trainers.Config) (*trainers.Model, error) {
		rows, err := rows.WithInputs(inputs)
		if err != nil {
			return nil, err
		}
		return trainers.Fit(ctx, rows, c)
	}
	return crossval.Estimator{Config: j.quick, Fit: fitSubset, Workers: j.workers}.FitEach(j.ctx, j.folds)
}

func (j *judge) measure(v *verdict) (float64, error) {
	probes, err := probesOf(v.folds, 2*mostJudgedRows)
	if err != nil {
		return 0, err
	}
	y := newYardstick(probes)
	sum := 0.0
	for _, p := range probes {
		part, err := y.measure(p, nil)
		if err != nil {
			return 0, err
		}
		sum += part
	}
	return sum, nil
}

// rank returns the candidates that v keeps, the most important first.
func (j *judge) rank(v *verdict) ([]Importance, error) {
	probes, err := probesOf(v.folds, mostJudgedRows)
	if err != nil {
		return nil, err
	}
	const times = 2
	return shuffling{probes, probes, times, j.quick.Search.Seed}.rank(v.Inputs[:v.size])
}
