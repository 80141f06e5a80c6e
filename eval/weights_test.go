package eval_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// twins returns a table with whole-number weights times unit, and the one that repeats its rows instead. No classes make a regression.
func twins(rnd *rand.Rand, classes int, unit float64) (weighted, repeated *datasets.Dataset) {
	withWeights, withRepeats := "x,w,y\n", "x,y\n"
	for i := range 30 {
		x, times := rnd.IntN(6), 1+rnd.IntN(5) // few values of x, so that scores tie
		y := fmt.Sprint(float64(x) + 9*rnd.Float64())
		if classes > 0 {
			y = fmt.Sprint("c", (i+x/5)%classes)
		}
		withWeights += fmt.Sprintf("%d,%v,%s\n", x, unit*float64(times), y)
		withRepeats += strings.Repeat(fmt.Sprintf("%d,%s\n", x, y), times)
	}
	return tableOf(withWeights, datasets.Options{Weight: "w"}), tableOf(withRepeats, datasets.Options{})
}

func wantSameScores(t *testing.T, name string, got, want eval.Scores) {
	t.Helper()
	if len(want) == 0 || !slices.Equal(got.Metrics(), want.Metrics()) {
		t.Errorf("%s: got %v, want %v", name, got, want)
	}
	for m, v := range want {
		if !(math.Abs(got[m]-v) < 1e-9) {
			t.Errorf("%s: the %v is %v, want %v", name, m, got[m], v)
		}
	}
}

func TestWholeNumberWeightsScoreAsRepeatedRows(t *testing.T) {
	for seed := range uint64(18) {
		rnd := rand.New(rand.NewPCG(seed, 1))
		classes, unit := []int{0, 2, 3}[seed%3], []float64{1, 0x1p700, 0x1p-700}[seed/6]
		a, repeatedA := twins(rnd, classes, unit)
		b, repeatedB := twins(rnd, classes, unit)
		c := leastSquares
		if classes > 0 && seed%2 == 0 {
			c.Costs = map[string]float64{"c1": 1.37}
		}
		var got, want []eval.Trial
		for _, fold := range [][4]*datasets.Dataset{{a, b, repeatedA, repeatedB}, {b, a, repeatedB, repeatedA}} {
			m := must(trainers.Fit(t.Context(), fold[2], c))
			got = append(got, must(eval.Assess(m, datasets.Fold{Train: fold[0], Test: fold[1]})))
			want = append(want, must(eval.Assess(m, datasets.Fold{Train: fold[2], Test: fold[3]})))
		}
		name := fmt.Sprint("seed ", seed)
		wantSameScores(t, name+", training", got[0].Train, want[0].Train)
		wantSameScores(t, name+", test", got[0].Test, want[0].Test)
		wantSameScores(t, name+", guess", got[0].Baseline, want[0].Baseline)
		pooled, wantPooled := must(eval.Pool(got)), must(eval.Pool(want))
		wantSameScores(t, name+", pooled", pooled.Test, wantPooled.Test)
		wantSameScores(t, name+", pooled guess", pooled.Baseline, wantPooled.Baseline)
	}
}

func TestTheGuessFollowsTheWeightsAndTheConfusionMatrixCountsRows(t *testing.T) {
	d := tableOf("x,w,c\n1,1,a\n2,1,a\n3,1,a\n4,7,b\n", datasets.Options{Weight: "w"})
	wantScores(t, "guess", must(eval.Baseline(d, d)), eval.Scores{eval.Accuracy: 0.7, eval.MSE: 0.21})
	counts, _, err := eval.Confusion(must(trainers.Fit(t.Context(), d, leastSquares)), d)
	if err != nil || counts[1][0]+counts[1][1] != 1 {
		t.Errorf("got %v, %v", counts, err)
	}
}
