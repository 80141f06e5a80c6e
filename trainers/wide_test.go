package trainers_test

import (
	"math/rand/v2"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// noisySum returns a table whose target is the sum of its first two inputs, plus noise of the given deviation.
func noisySum(rnd *rand.Rand, rows, inputs int, noise float64) *datasets.Dataset {
	x, y := make([][]float64, rows), make([]float64, rows)
	for i := range x {
		for range inputs {
			x[i] = append(x[i], rnd.NormFloat64())
		}
		y[i] = x[i][0] + x[i][1] + noise*rnd.NormFloat64()
	}
	return must(datasets.FromRows(x, y, datasets.Regress))
}

// Two rules of 20 inputs have 42 coefficients, which can interpolate 45 rows.
func TestTSKGeneralisesFromAWideTable(t *testing.T) {
	// A constant has an RMSE of 1.6 on the noisy table, and 1.4 on the other, which needs a weak penalty.
	for _, c := range []struct{ noise, want float64 }{{0.7, 1.4}, {0, 0.2}} {
		for seed := range uint64(3) {
			rnd := rand.New(rand.NewPCG(seed, 1))
			train, test := noisySum(rnd, 45, 20, c.noise), noisySum(rnd, 300, 20, c.noise)
			config := trainers.Config{Net: trainers.TSK, Algorithm: metaheur.GGWO{}, Search: metaheur.Settings{Seed: seed}}
			m := must(trainers.Fit(t.Context(), train, config))
			if got := must(eval.Score(m, test))[eval.RMSE]; !(got < c.want) {
				t.Errorf("noise %v, seed %d: the test RMSE is %v, want less than %v", c.noise, seed, got, c.want)
			}
		}
	}
}

func TestOnlyADefaultTSKOnAWideTableCrossValidatesItsRidge(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 1))
	wide := noisySum(rnd, 30, 8, 2)
	for name, c := range map[string]struct {
		table   *datasets.Dataset
		config  trainers.Config
		changes bool
	}{
		"wide":        {wide, trainers.Config{Net: trainers.TSK}, true},
		"narrow":      {noisySum(rnd, 60, 3, 2), trainers.Config{Net: trainers.TSK}, false},
		"nine rows":   {noisySum(rnd, 9, 3, 2), trainers.Config{Net: trainers.TSK}, false},
		"RBF":         {wide, trainers.Config{Net: trainers.RBF}, false},
		"Hidden":      {wide, trainers.Config{Net: trainers.TSK, Hidden: []int{2}}, false},
		"Evaluations": {wide, trainers.Config{Net: trainers.TSK, Search: budget(100)}, false},
	} {
		c.config.Algorithm = metaheur.GGWO{}
		latest := must(trainers.Fit(t.Context(), c.table, c.config)).Training().L2
		c.config.Defaults = 2
		earlier := must(trainers.Fit(t.Context(), c.table, c.config)).Training().L2
		if (latest != earlier) != c.changes {
			t.Errorf("%s: the penalty is %v, and %v in version 2", name, latest, earlier)
		}
	}
}
