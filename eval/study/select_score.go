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
	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

const (
	innerFolds = 3
	// mostSelectionRows is the size of the sample that the subsets of a longer table are scored on.
	mostSelectionRows = 3000
	// negligibleError is added to every error, since nearly exact fits differ manyfold by chance alone.
	negligibleError = 0.003
)

// A selector scores subsets of the inputs, each once. It is safe for concurrent use.
type selector struct {
	ctx        context.Context
	candidates []string          // the inputs that may be left out
	lags       []string          // and those that may not
	data       *datasets.Dataset // the rows of all folds
	folds      []datasets.Fold
	rows       int
	effective  float64 // the number of rows of equal weight that they are worth
	proxy      trainers.Config
	workers    int

	mu     sync.Mutex
	scored map[string]func() *scoredSubset
}

// A scoredSubset is a subset with its cross-validated error. Its cost is the penalised error, or infinite if err is set.
type scoredSubset struct {
	Subset
	kept  []bool // for each candidate
	size  int    // the number that are kept
	cost  float64
	folds []crossval.Fold
	err   error
}

func newSelector(ctx context.Context, d *datasets.Dataset, c trainers.Config) (*selector, error) {
	d = sampleOf(d.Labelled(), c.Search.Seed)
	folds, err := d.Folds(innerFolds, c.Search.Seed)
	if err != nil {
		return nil, option.Errorf("Plan.Select", "Plan.Select scores the inputs on folds of the training rows: %w", err)
	}
	inputs := d.Inputs()
	columns := len(inputs) - d.Sampling().Lags*len(d.Targets())
	return &selector{
		ctx: ctx, candidates: inputs[:columns], lags: inputs[columns:], data: d, folds: folds,
		rows: d.Len(), effective: numeric.EffectiveRows(numeric.RelativeWeights(d.Len(), d.Weight)),
		proxy: proxyConfig(c), workers: cmp.Or(c.Search.Workers, innerFolds), scored: map[string]func() *scoredSubset{},
	}, nil
}

// sampleOf returns a part of a long table, drawn as its test rows would be, unless that leaves too few groups for the folds.
func sampleOf(d *datasets.Dataset, seed uint64) *datasets.Dataset {
	if d.Len() <= mostSelectionRows {
		return d
	}
	_, sample, err := d.Split(mostSelectionRows/float64(d.Len()), seed)
	if err == nil {
		_, err = sample.Folds(innerFolds, seed)
	}
	if err != nil {
		return d
	}
	return sample
}

// proxyConfig returns one small model of the kind that c asks for, with a short search. Weaker ones drop inputs that do matter.
func proxyConfig(c trainers.Config) trainers.Config {
	const units, evaluations = 16, 8000
	proxy := trainers.Config{
		Net: c.Net, Hidden: []int{units}, PlainEncoding: c.PlainEncoding, Ensemble: 1, Validation: new(0.0),
		Algorithm: metaheur.DFGN{}, Scope: trainers.Neurons, Defaults: proxyDefaults(c),
		Search: metaheur.Settings{Seed: c.Search.Seed, Workers: 1, Evaluations: evaluations},
	}
	if c.Loss == trainers.MAE {
		proxy.Loss = c.Loss
	}
	switch {
	case c.Net == trainers.TSK: // its rules are generated, since each has weights for every input
		proxy.Hidden = nil
		proxy.Search.Evaluations /= 4
	case slices.Equal(c.Hidden, []int{0}):
		proxy.Hidden, proxy.Scope = c.Hidden, trainers.Whole
		proxy.Search.Evaluations /= 4
	}
	return proxy
}

// proxyDefaults returns the version of the defaults that c's checkpoint began with, since its fit needs the same inputs again.
func proxyDefaults(c trainers.Config) int {
	const firstWithSelection = 2
	file, _ := checkpoint.Open(c.Search.Checkpoint.Path) // the fit reports a file that cannot be read
	if begun := file.Begun(); begun != nil && c.Defaults == 0 {
		return int(max(begun.Version, firstWithSelection))
	}
	return c.Defaults
}

// fewest returns the least number of candidates that a model needs.
func (sel *selector) fewest() int {
	if len(sel.lags) > 0 {
		return 0
	}
	return 1
}

// mask tells for each candidate whether it is among the names.
func (sel *selector) mask(names []string) []bool {
	kept := make([]bool, len(sel.candidates))
	for i, name := range sel.candidates {
		kept[i] = slices.Contains(names, name)
	}
	return kept
}

func (sel *selector) score(kept []bool) *scoredSubset {
	key := fmt.Sprint(kept)
	sel.mu.Lock()
	once := sel.scored[key]
	if once == nil {
		once = sync.OnceValue(func() *scoredSubset { return sel.crossValidate(kept) })
		sel.scored[key] = once
	}
	sel.mu.Unlock()
	return once()
}

func (sel *selector) crossValidate(kept []bool) *scoredSubset {
	v := &scoredSubset{kept: kept, cost: math.Inf(1)}
	for i, name := range sel.candidates {
		if kept[i] {
			v.Inputs = append(v.Inputs, name)
		}
	}
	v.size = len(v.Inputs)
	v.Inputs = append(v.Inputs, sel.lags...)
	v.folds, v.err = sel.fit(v.Inputs)
	if v.err == nil {
		v.Error, v.err = sel.measure(v)
	}
	if v.err == nil {
		v.cost = math.Log(v.Error+negligibleError) + sel.inputPenalty()*float64(v.size)
	}
	return v
}

// inputPenalty is the complexity penalty: the share by which an input has to lower the error.
// It grows with the number of candidates and falls with the rows, as the gain from a useless input does.
func (sel *selector) inputPenalty() float64 {
	const least = 0.01
	return max(least, math.Log(float64(len(sel.candidates)+1))/sel.effective)
}

// fit trains the proxy model on each fold, with the given inputs.
func (sel *selector) fit(inputs []string) ([]crossval.Fold, error) {
	fitSubset := func(ctx context.Context, rows *datasets.Dataset, c trainers.Config) (*trainers.Model, error) {
		rows, err := rows.WithInputs(inputs)
		if err != nil {
			return nil, err
		}
		return trainers.Fit(ctx, rows, c)
	}
	return crossval.Estimator{Config: sel.proxy, Fit: fitSubset, Workers: sel.workers}.FitEach(sel.ctx, sel.folds)
}

func (sel *selector) measure(v *scoredSubset) (float64, error) {
	sets, err := testSets(v.folds, 2*mostSelectionRows)
	if err != nil {
		return 0, err
	}
	scale := scaleOf(sets)
	sum := 0.0
	for _, set := range sets {
		part, err := set.relativeError(scale, nil)
		if err != nil {
			return 0, err
		}
		sum += part
	}
	return sum, nil
}

// rank returns the candidates that v keeps, the most important first.
func (sel *selector) rank(v *scoredSubset) ([]Importance, error) {
	sets, err := testSets(v.folds, mostSelectionRows)
	if err != nil {
		return nil, err
	}
	const times = 2
	return permuter{sets, sets, times, sel.proxy.Search.Seed}.rank(v.Inputs[:v.size])
}
