package eval_test

import (
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// In rareB, a quarter of the rows are b, and x tells them apart.
const rareB = "x,c\n0.1,a\n0.2,a\n0.3,a\n0.4,a\n0.5,a\n0.6,a\n9.1,b\n9.2,b\n"

func TestTheCostByHand(t *testing.T) {
	train := tableOf(rareB, datasets.Options{})
	// One b is missed, and so is a class that training lacks and that shifts the numbers of the others.
	test := tableOf("x,c\n0.1,a\n0.2,a\n0.3,b\n9.0,b\n0.4,A\n", datasets.Options{})
	for cost, want := range map[float64]struct{ model, guess float64 }{
		2: {3. / 5, 5. / 5}, // guessing a
		4: {5. / 5, 3. / 5}, // guessing b
	} {
		c := leastSquares
		c.Costs = map[string]float64{"b": cost}
		trial := must(eval.Assess(must(trainers.Fit(t.Context(), train, c)), datasets.Fold{Train: train, Test: test}))
		wantScores(t, "model", trial.Test, eval.Scores{eval.Cost: want.model})
		wantScores(t, "guess", trial.Baseline, eval.Scores{eval.Cost: want.guess})
	}
	if _, has := must(eval.Score(must(trainers.Fit(t.Context(), train, leastSquares)), test))[eval.Cost]; has || eval.Cost.HigherIsBetter() {
		t.Error("a model without costs has the metric, or a higher cost is better")
	}
}

// Balanced costs make every constant guess cost a half. Those of a fold alone would point to the row that it leaves out.
func TestTheGuessUnderBalancedCosts(t *testing.T) {
	c := leastSquares
	c.BalanceCosts = true
	for more := range 12 { // rounding tips the tie either way
		d := tableOf(rareB+strings.Repeat("0.7,a\n", more), datasets.Options{})
		trial := must(eval.Assess(must(trainers.Fit(t.Context(), d, c)), datasets.Fold{Train: d}))
		wantScores(t, "guess", trial.Baseline, eval.Scores{eval.Cost: 0.5, eval.Accuracy: 1 - 2/float64(d.Len())})
	}
	d := tableOf(rareB+"9.3,b\n", datasets.Options{})
	pooled := must(eval.Pool(must(eval.CrossValidate(t.Context(), d, d.Len(), c))))
	wantScores(t, "pooled guess", pooled.Baseline, eval.Scores{eval.BalancedAccuracy: 0.5})
}
