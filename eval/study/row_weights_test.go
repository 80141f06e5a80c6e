package study

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/trainers"
)

var byWeight = datasets.Options{Weight: "w"}

// weightedAndRepeated returns rows with whole weights, and the same rows repeated. The heavy ones have a high a, and a steeper slope in b.
func weightedAndRepeated(rows int) (weighted, repeated *datasets.Dataset) {
	rnd := rand.New(rand.NewPCG(1, 1))
	once, often := "w,a,b,y\n", "a,b,y\n"
	for range rows {
		a, b := rnd.Float64(), rnd.Float64()
		w := 1 + int(12*math.Pow(a, 4))
		line := fmt.Sprintf("%v,%v,%v\n", a, b, a+2*a*b+0.1*rnd.NormFloat64())
		once += fmt.Sprint(w, ",", line)
		often += strings.Repeat(line, w)
	}
	return parse("weighted", once, byWeight), parse("repeated", often, datasets.Options{})
}

func TestWeightsGiveTheErrorsAndEffectsOfRepeatedRows(t *testing.T) {
	weighted, repeated := weightedAndRepeated(150)
	for _, loss := range []trainers.Loss{trainers.MSE, trainers.MAE} {
		c := brief
		c.Loss = loss
		model := must(trainers.Fit(t.Context(), repeated, c))
		var errs, importances []float64
		var effects [][]float64
		for _, d := range []*datasets.Dataset{weighted, repeated} {
			sets := []evalSet{must(newEvalSet(model, d, d.Len()))}
			errs = append(errs, must(sets[0].relativeError(scaleOf(sets), nil)))
			importances = append(importances, must(permuter{sets, sets, 400, 1}.rank([]string{"a"}))[0].Mean)
			e := must(sets[0].effectOf("b"))
			effects = append(effects, slices.Concat(e.values, e.deciles, e.means[0]))
		}
		if math.Abs(errs[0]-errs[1]) > 1e-12 || !floats.EqualApprox(effects[0], effects[1], 1e-12) {
			t.Errorf("%v: the errors are %v, and the effects %v", loss, errs, effects)
		}
		if math.Abs(importances[0]/importances[1]-1) > 0.05 { // the shuffles differ
			t.Errorf("%v: the importances are %v", loss, importances)
		}
		if r2 := must(eval.Score(model, weighted))[eval.R2]; loss == trainers.MSE && math.Abs(1-r2-errs[0]) > 1e-12 {
			t.Errorf("the error is %v, but R² is %v", errs[0], r2)
		}
	}
}

func TestFoldsShareTheUnitOfTheirWeights(t *testing.T) {
	text := "w,x,y\n"
	for i := range 12 { // the sum of the weights overflows
		text += fmt.Sprintf("%de307,%d.5,%d.5\n", 1+i, i%5, i%7)
	}
	f := must(Run(t.Context(), Plan{Train: parse("huge", text, byWeight), Folds: 3, Config: brief}))
	sets, sum := must(testSets(f.folds, 12)), 0.0
	for _, set := range sets {
		sum += must(set.relativeError(scaleOf(sets), nil))
	}
	if r2 := f.CrossValidation.Pooled.Test[eval.R2]; !(math.Abs(1-r2-sum) < 1e-9) {
		t.Errorf("the error is %v, but the pooled R² is %v", sum, r2)
	}
}

func TestAPartOfTheRowsKeepsTheHeavyOnes(t *testing.T) {
	all := slices.Repeat([]float64{1}, 1000)
	all[7] = 999
	rows, weights := spacedRows(all, true, 10)
	if want := []int{7, 7, 7, 7, 7, 100, 300, 500, 700, 900}; !slices.Equal(rows, want) || math.Abs(floats.Sum(weights)-1998) > 1e-9 {
		t.Errorf("got the rows %v with the weights %v", rows, weights)
	}
}

func TestWeightsGiveTheCurvesOfRepeatedCases(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 1))
	var weighted, repeated []binaryCase
	for range 200 {
		score, w := float64(rnd.IntN(33))/32, 1+rnd.IntN(5)
		c := binaryCase{score, rnd.Float64() < score, 1}
		repeated = append(repeated, slices.Repeat([]binaryCase{c}, w)...)
		c.weight = float64(w)
		weighted = append(weighted, c)
	}
	describe := func(cases []binaryCase) string {
		text := fmt.Sprint(rocCurve(cases), precisionCurve(cases), prevalence(cases))
		for _, b := range calibrate(cases) {
			text += fmt.Sprint(" ", b.score, b.share)
		}
		return text
	}
	if got, want := describe(weighted), describe(repeated); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
	// These are worth 36/12 = 3 cases, and Wilson's interval for 2 of 3 is known.
	b := calibrate([]binaryCase{{1, true, 3e200}, {1, true, 1e200}, {1, false, 1e200}, {1, false, 1e200}})[0]
	if !floats.EqualApprox([]float64{b.low, b.high}, []float64{0.20766, 0.93851}, 1e-4) {
		t.Errorf("the bin is %+v", b)
	}
}

// In the few heavy rows y follows a, and in the many light ones b.
func heavyRowsFollowA() *datasets.Dataset {
	rnd := rand.New(rand.NewPCG(1, 1))
	text := "w,a,b,noise,y\n"
	for i := range 800 {
		a, b := rnd.Float64(), rnd.Float64()
		w, y := 0.001, b
		if i%8 == 0 {
			w, y = 10, a
		}
		text += fmt.Sprintf("%v,%v,%v,%v,%v\n", w, a, b, rnd.Float64(), y+0.05*rnd.NormFloat64())
	}
	return parse("mixed", text, byWeight)
}

func TestAnInputThatMattersOnlyInTheHeavyRowsIsFound(t *testing.T) {
	p := heldOut(heavyRowsFollowA(), trainers.Config{Hidden: []int{0}})
	p.Select = true
	f := must(Run(t.Context(), p))
	if ranked := must(f.Importance()); !slices.Equal(f.Selection.Inputs, []string{"a"}) || ranked[0].Mean < 1 {
		t.Errorf("chose %q, with the importances %v", f.Selection.Inputs, ranked)
	}
	if r2 := must(f.newReport(t.Context())).linear.Test[eval.R2]; r2 < 0.9 {
		t.Errorf("the linear model has an R² of %v", r2)
	}
}

func TestTheQuadraticIsWeighted(t *testing.T) {
	var scores []float64
	weighted, repeated := weightedAndRepeated(60)
	for _, d := range []*datasets.Dataset{weighted, repeated} {
		f := must(Run(t.Context(), Plan{Train: d, Config: brief}))
		scores = append(scores, must(f.assessQuadratic(t.Context())).Test[eval.RMSE])
	}
	if scores[0] == 0 || math.Abs(scores[0]/scores[1]-1) > 1e-4 {
		t.Errorf("the RMSEs are %v", scores)
	}
}

func TestCopiesAreJudgedByWeight(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 1))
	text := "w,a,b,y\n"
	for i := range 100 { // b copies a only in the heavy rows, and the weights sum to 1
		a, b, w := rnd.Float64(), rnd.Float64(), 1e-5
		if i%2 == 0 {
			b, w = 2*a, 0.02-1e-5
		}
		text += fmt.Sprintf("%v,%v,%v,%v\n", w, a, b, a)
	}
	sel := must(newSelector(t.Context(), parse("copies", text, byWeight), brief))
	columns := must(columnsOf(sel.data, []string{"a", "b"}))
	if x, y, weights := sel.completePairs(columns[0], columns[1]); !isNearCopy(x, y, weights) || isNearCopy(x, y, nil) {
		t.Error("the weights make no difference")
	}
	if got, want := sel.inputPenalty(), math.Log(3)/50; math.Abs(got/want-1) > 0.01 {
		t.Errorf("the penalty is %v, want that of 50 rows, %v", got, want)
	}
}

func TestThePageAgreesWithWeightedScoresAndCosts(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 1))
	text := "w,x,y\n"
	for range 300 {
		x := rnd.Float64()
		text += fmt.Sprintf("%v,%v,%t\n", 1e307*rnd.ExpFloat64(), x, rnd.Float64() < x*x)
	}
	f := must(Run(t.Context(), heldOut(parse("t", text, byWeight), trainers.Config{Hidden: []int{0}, Costs: map[string]float64{"true": 5}})))
	var page bytes.Buffer
	html := must(&page, f.WriteReport(t.Context(), &page)).String()
	for _, want := range []string{
		fmt.Sprintf("true (%.3f)", f.Test[eval.AUC]), "For the weighted test rows", "whatever its weight", "least expected cost",
	} {
		if !strings.Contains(html, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	for _, row := range predictionsOf(f)[1:] {
		var score float64
		must(fmt.Sscan(row[5], &score))
		if row[3] != fmt.Sprint(score > 1.0/6) {
			t.Errorf("the decision does not follow the costs in %q", row)
		}
	}
}
