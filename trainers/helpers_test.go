package trainers_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/testenv"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// must returns v. Its panic fails the test with the caller in the trace.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func builtin(name string) *datasets.Dataset { return must(datasets.Load(name, datasets.Options{})) }

func shared(t *testing.T, name string) *datasets.Dataset {
	return builtin(testenv.DataPath(t, "data", name+".csv"))
}

func parse(csv string, o datasets.Options) *datasets.Dataset {
	return must(datasets.New(must(datasets.Read(strings.NewReader(csv), "test", o)), o))
}

func budget(evals int) metaheur.Settings { return metaheur.Settings{Evaluations: evals} }

// overSeeds returns a metric for seeds 1 to n, sorted: on the test rows, or with no holdout on the training rows.
func overSeeds(t *testing.T, d *datasets.Dataset, c trainers.Config, holdout float64, metric eval.Metric, n int) []float64 {
	t.Helper()
	if testing.Short() {
		t.Skip("trains to full accuracy")
	}
	var values []float64
	for seed := range uint64(n) {
		c.Search.Seed = seed + 1
		train, test, err := d.Split(holdout, c.Search.Seed)
		if err != nil {
			t.Fatal(err)
		}
		if holdout == 0 {
			test = train
		}
		values = append(values, must(eval.Score(must(trainers.Fit(t.Context(), train, c)), test))[metric])
	}
	slices.Sort(values)
	return values
}

func median(sorted []float64) float64 { return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2 }
