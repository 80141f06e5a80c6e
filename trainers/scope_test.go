package trainers_test

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func TestWhichScopeIsTheDefault(t *testing.T) {
	d := parse(mixed, datasets.Options{})
	wolves := metaheur.GWO{}
	model := must(trainers.Fit(t.Context(), d, trainers.Config{Algorithm: wolves}))
	chain := metaheur.Chain{Stages: []metaheur.Algorithm{wolves, metaheur.DFGN{}}}
	for want, configs := range map[trainers.Scope]map[string]trainers.Config{
		trainers.Neurons: {
			"a named algorithm": {Algorithm: wolves},
			"an RBF network":    {Algorithm: wolves, Net: trainers.RBF},
			"a TSK system":      {Algorithm: wolves, Net: trainers.TSK},
			"asked for":         {Scope: trainers.Neurons, Search: budget(200)},
		},
		trainers.Whole: {
			"no algorithm":      {},
			"DFGN":              {Algorithm: &metaheur.DFGN{}},
			"a chain with DFGN": {Algorithm: chain},
			"a budget":          {Algorithm: wolves, Search: budget(200)},
			"a population":      {Algorithm: wolves, Search: metaheur.Settings{Population: 10}},
			"a start":           {Algorithm: wolves, Search: metaheur.Settings{Start: model.Params()}},
			"a model":           {Algorithm: wolves, Init: model},
			"a searched head":   {Algorithm: wolves, Linear: trainers.SearchLinear},
			"the paper":         {Algorithm: wolves, Paper: true},
			"asked for":         {Algorithm: wolves, Scope: trainers.Whole},
		},
	} {
		for name, c := range configs {
			m := must(trainers.Fit(t.Context(), d, c))
			loaded := must(trainers.Read(strings.NewReader(saved(m))))
			if m.Training().Scope != want || loaded.Training().Scope != want {
				t.Errorf("%s: got %v, and %v from the file, want %v", name, m.Training().Scope, loaded.Training().Scope, want)
			}
		}
	}
}

// cancelledAt fits until so many evaluations are spent.
func cancelledAt(t *testing.T, evaluations int, d *datasets.Dataset, c trainers.Config) *trainers.Model {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	c.Search.Observer = func(p metaheur.Progress) {
		if p.Evaluations >= evaluations {
			cancel()
		}
	}
	m, err := trainers.Fit(ctx, d, c)
	if m == nil || !errors.Is(err, context.Canceled) {
		t.Fatalf("got the model %v and the error %v", m, err)
	}
	return m
}

func TestACheckpointKeepsItsScope(t *testing.T) {
	d := builtin("iris")
	for _, scope := range []trainers.Scope{trainers.Whole, trainers.Neurons} {
		c := trainers.Config{Algorithm: metaheur.GWO{}, Hidden: []int{3}, Scope: scope}
		want := saved(must(trainers.Fit(t.Context(), d, c)))
		c.Search.Checkpoint.Path = filepath.Join(t.TempDir(), "run")
		cancelledAt(t, 1000, d, c)

		c.Scope = trainers.Whole + trainers.Neurons - scope
		_, err := trainers.Fit(t.Context(), d, c)
		if err == nil || !strings.Contains(err.Error(), "Config.Scope") {
			t.Errorf("%v taken up as %v: got %v", scope, c.Scope, err)
		}
		c.Scope = trainers.AutoScope
		if saved(must(trainers.Fit(t.Context(), d, c))) != want {
			t.Errorf("%v: the resumed run ends elsewhere", scope)
		}
	}
}

// The sample was stopped after 3000 of 6000 evaluations, so a run that began again would report its early steps.
func TestVersion1CheckpointOfNeuronsStillResumes(t *testing.T) {
	const sample = "../testdata/neurons-v1/checkpoint"
	c := trainers.Config{Algorithm: metaheur.ClbGWO{}, Hidden: []int{3}, Scope: trainers.Neurons, Search: budget(6000)}
	c.Search.Checkpoint.Path = filepath.Join(t.TempDir(), "run")
	err := os.WriteFile(c.Search.Checkpoint.Path, must(os.ReadFile(sample)), 0o644)
	if err != nil {
		t.Fatal(err)
	}
	var seen []int
	c.Search.Observer = func(p metaheur.Progress) { seen = append(seen, p.Evaluations) }
	got := must(trainers.Fit(t.Context(), builtin("iris"), c)).Training()
	want := must(trainers.Load("../testdata/neurons-v1/model.json")).Training()
	if slices.Min(seen) < 3000 || got.Evaluations != 6000 || math.Abs(got.Best-want.Best) > 0.05*want.Best {
		t.Errorf("steps ended at %v with the value %v, want %v", seen, got.Best, want.Best)
	}
	if want.Scope != trainers.Neurons {
		t.Errorf("the stored model has the scope %v", want.Scope)
	}
}
