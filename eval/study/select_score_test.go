package study

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func TestASubsetCostsItsLogErrorAndAPenaltyForEachInput(t *testing.T) {
	for _, test := range []struct {
		rows    int
		penalty float64
	}{{60, math.Log(4) / 60}, {300, 0.01}} {
		d := generate(test.rows, 3, datasets.Regress, func(x []float64, _ *rand.Rand) float64 { return x[0] })
		sel := must(newSelector(t.Context(), d, trainers.Config{Hidden: []int{0}}))
		needed, all := sel.score([]bool{true, false, false}), sel.score([]bool{true, true, true})
		for inputs, v := range map[float64]*scoredSubset{1: needed, 3: all} {
			if want := math.Log(v.Error+0.003) + inputs*test.penalty; math.Abs(v.cost-want) > 1e-12 {
				t.Errorf("on %d rows, %v costs %v, want %v", test.rows, v.Inputs, v.cost, want)
			}
		}
		if better(all, needed) != needed {
			t.Errorf("on %d rows, two useless inputs cost nothing", test.rows)
		}
	}
}

func TestSelectionGoesByTheDefaultsOfItsCheckpoint(t *testing.T) {
	var c trainers.Config
	if got := proxyConfig(c).Defaults; got != 0 {
		t.Errorf("new work has the defaults of version %d", got)
	}
	c.Search.Checkpoint.Path = "../../testdata/ensemble-v2/checkpoint"
	if got := proxyConfig(c).Defaults; got != 2 {
		t.Errorf("a checkpoint of version 2 has the defaults of version %d", got)
	}
}
