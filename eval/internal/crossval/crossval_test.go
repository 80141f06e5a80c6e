package crossval

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

var brief = trainers.Config{Hidden: []int{2}, Search: metaheur.Settings{Evaluations: 60}}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func iris() *datasets.Dataset { return must(datasets.Load("iris", datasets.Options{})) }

func TestEveryRowIsPredictedOnceWhateverTheWorkers(t *testing.T) {
	d := iris()
	e := Estimator{Config: brief}
	e.Config.Search.Checkpoint.Path = filepath.Join(t.TempDir(), "run")
	var scores [2][]float64
	for i, workers := range []int{0, 3} {
		e.Workers = workers
		var lines []int
		for _, p := range must(OutOfFold(must(e.KFold(t.Context(), d, 3)))) {
			scores[i] = append(scores[i], p.Values.RawMatrix().Data...)
			for row := range p.Rows.Len() {
				lines = append(lines, p.Rows.Line(row))
			}
		}
		if distinct := slices.Compact(slices.Sorted(slices.Values(lines))); len(lines) != d.Len() || len(distinct) != d.Len() {
			t.Errorf("%d workers predicted the lines %v", workers, lines)
		}
	}
	if !slices.Equal(scores[0], scores[1]) {
		t.Error("the predictions depend on the number of workers")
	}
	if _, err := os.Stat(e.Config.Search.Checkpoint.Path); err == nil {
		t.Error("a fold wrote the checkpoint")
	}
}

func TestAnErrorNamesItsFoldAndEndsTheOthers(t *testing.T) {
	splits := must(iris().Folds(3, 1))
	broken := errors.New("broken")
	for _, workers := range []int{0, 3} {
		fit := func(ctx context.Context, d *datasets.Dataset, _ trainers.Config) (*trainers.Model, error) {
			switch d {
			case splits[1].Train:
				return nil, broken
			case splits[2].Train:
				<-ctx.Done()
			}
			return nil, ctx.Err()
		}
		e := Estimator{Fit: fit, Workers: workers}
		if _, err := e.FitEach(t.Context(), splits); !errors.Is(err, broken) || err.Error() != "fold 2: broken" {
			t.Errorf("%d workers: %v", workers, err)
		}
		if _, err := e.FitEach(t.Context(), splits[1:2]); err == nil || err.Error() != "broken" {
			t.Errorf("a hold-out with %d workers: %v", workers, err)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, workers := range []int{0, 3} {
		folds, err := Estimator{Config: brief, Workers: workers}.KFold(ctx, iris(), 3)
		if folds != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("%d workers: %v, %v", workers, folds, err)
		}
	}
}
