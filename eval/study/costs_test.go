package study

import (
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func TestTheLinearModelAndThePageHaveTheModelsCosts(t *testing.T) {
	d := must(datasets.Load("iris", datasets.Options{}))
	c := brief
	c.Costs = map[string]float64{"virginica": 7}
	p := heldOut(d, trainers.Config{Init: must(trainers.Fit(t.Context(), d, c)), Search: brief.Search})
	f := must(Run(t.Context(), p))
	if got := must(p.linearModel(t.Context(), f.folds[0], p.linearConfig())).Costs(); !slices.Equal(got, []float64{1, 1, 7}) {
		t.Errorf("the linear model has the costs %v", got)
	}
	if page := pageOf(t, f); !strings.Contains(page, "the mean cost is") || !strings.Contains(page, "A missed row costs 1 for") {
		t.Error("the page does not tell of the costs")
	}
}
