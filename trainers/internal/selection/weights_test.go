package selection

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers/internal/boost"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// weightedEnsemble is for a noisy parabola, with weights that differ a hundredfold.
func weightedEnsemble(t *testing.T, rows int, split datasets.Splitting) *ensemble {
	rnd := rand.New(rand.NewPCG(1, 1))
	var text strings.Builder
	text.WriteString("x,y,w\n")
	for range rows {
		x := rnd.Float64()
		fmt.Fprintf(&text, "%v,%v,%v\n", x, 9*x*x+0.2*rnd.NormFloat64(), math.Exp(1.5*rnd.NormFloat64()))
	}
	o := datasets.Options{Weight: "w", Split: split}
	table := must(datasets.New(must(datasets.Read(strings.NewReader(text.String()), "table", o)), o))
	return must(newEnsemble(t.Context(), must(plan.New(t.Context(), plan.Request{Net: family.MLP}, table)), nil))
}

// meanOnFolds returns the weighted mean squared error of a prediction of the scaled target, over the test rows of all the folds.
func meanOnFolds(e *ensemble, predict func(fold int, x float64) float64) float64 {
	enc := e.base.Data.Encoder
	var squares, weights []float64
	raw, x := make([]float64, 1), make([]float64, 1)
	for k, fold := range e.folds {
		for i := range fold.Test.Len() {
			fold.Test.Row(raw, i)
			enc.Encode(x, raw)
			miss := predict(k, x[0]) - (fold.Test.Target(i, 0)-enc.Targets[0].Offset)/enc.Targets[0].Scale
			squares, weights = append(squares, miss*miss), append(weights, fold.Test.Weight(i))
		}
	}
	return stat.Mean(squares, weights)
}

func TestFoldsAreCombinedByWeight(t *testing.T) {
	e := weightedEnsemble(t, 60, datasets.SplitAtRandom)
	c := e.screen(1, len(e.folds), e.linearProposal())
	want := meanOnFolds(e, func(fold int, x float64) float64 { return c.members[fold].params[0]*x + c.members[fold].params[1] })
	got, rows := c.lossOnFoldsOf(c)
	if !scalar.EqualWithinRel(got, want, 1e-5) || rows > 30 {
		t.Errorf("the out-of-fold loss is %v on %d effective rows, want %v on far fewer than 60", got, rows, want)
	}
}

// Folds in time leave rows untested, so the mean weight of the tested ones is not 1.
func TestTheLossOfRulesIsAWeightedMean(t *testing.T) {
	e := weightedEnsemble(t, 300, datasets.SplitByTime)
	data, folds := BoostData(e.base, e.folds)
	unlearnable := data
	unlearnable.Fill = func(i int, inputs, targets []float64) float64 {
		weight := data.Fill(i, inputs, targets)
		inputs[0] = float64(i % 2)
		return weight
	}
	grown := must(boost.Fit(t.Context(), unlearnable, folds, boost.Options{Resume: boost.State{Frozen: true, Knots: []int{2}}}))
	target := e.base.Data.Encoder.Targets[0]
	want := meanOnFolds(e, func(fold int, _ float64) float64 {
		var sum, total float64
		for i := range e.folds[fold].Train.Len() {
			rows := e.folds[fold].Train
			sum += rows.Weight(i) * rows.Target(i, 0)
			total += rows.Weight(i)
		}
		return (sum/total - target.Offset) / target.Scale
	})
	if !scalar.EqualWithinRel(grown.Loss, want, 1e-5) {
		t.Errorf("the loss before any rule is %v, want %v", grown.Loss, want)
	}
}
