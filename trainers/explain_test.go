package trainers_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// mixedColumns has a category, a date and a number with gaps, then so many further numbers, and targets of each kind.
func mixedColumns(further int, targets ...string) *datasets.Dataset {
	rnd := rand.New(rand.NewPCG(1, 1))
	var text strings.Builder
	for j := range further {
		fmt.Fprintf(&text, "x%d,", j)
	}
	text.WriteString("shop,day,gappy,y,z,two,three\n")
	for range 120 {
		y := 1.0
		for range further {
			x := rnd.Float64()
			y = y/2 + 2*x*min(y, 2)
			fmt.Fprintf(&text, "%.4f,", x)
		}
		shop, month, gappy := rnd.IntN(4), 1+rnd.IntN(12), rnd.NormFloat64()
		y += float64(shop*month)/10 + gappy*float64(shop)
		cell := fmt.Sprintf("%.4f", gappy)
		if rnd.IntN(5) == 0 {
			cell = ""
		}
		fmt.Fprintf(&text, "%s,%d-%02d-15,%s,", []string{"north", "south", "west", ""}[shop], 2020+rnd.IntN(4), month, cell)
		fmt.Fprintf(&text, "%.4f,%.4f,%t,grade %d\n", 100*y, y*y, y > 3, int(min(max(y/2, 0), 2)))
	}
	unused := slices.DeleteFunc([]string{"y", "z", "two", "three"}, func(name string) bool { return slices.Contains(targets, name) })
	return parse(text.String(), datasets.Options{Targets: targets, Drop: unused})
}

func randomWalk() *datasets.Dataset {
	rnd := rand.New(rand.NewPCG(1, 1))
	text, level := "push,level\n", 0.0
	for range 150 {
		push := rnd.NormFloat64()
		level += 1 + push
		text += fmt.Sprintf("%.3f,%.3f\n", push, level)
	}
	return parse(text, datasets.Options{Lags: 3})
}

// storedBackground reads it from the model's file.
func storedBackground(m *trainers.Model) (rows [][]float64) {
	var file struct {
		Profile struct{ Background [][]*float64 }
	}
	must(0, json.Unmarshal(must(json.Marshal(m)), &file))
	for _, cells := range file.Profile.Background {
		row := slices.Repeat([]float64{math.NaN()}, len(cells))
		for j, cell := range cells {
			if cell != nil {
				row[j] = *cell
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// meanAnswer returns the mean prediction of target k, or the mean log-odds of the class of output k.
func meanAnswer(m *trainers.Model, rows [][]float64, k int) (mean float64) {
	values := must(m.PredictRows(rows)).Values
	classes := len(m.Encoder().Classes)
	if classes == 2 {
		k = 1
	}
	for i := range rows {
		answer := values.At(i, k)
		if classes > 0 {
			others := slices.Delete(mat.Row(nil, i, values), k, k+1)
			answer = math.Log(answer / floats.Sum(others))
		}
		mean += answer / float64(len(rows))
	}
	return mean
}

// bruteForce follows the definition of the Shapley value.
func bruteForce(m *trainers.Model, background [][]float64, row []float64, k int) (base float64, effects []float64) {
	n := len(row)
	worth := make([]float64, 1<<n)
	for coalition := range worth {
		var mixtures [][]float64
		for _, other := range background {
			mixture := slices.Clone(other)
			for j := range n {
				if coalition>>j&1 == 1 {
					mixture[j] = row[j]
				}
			}
			mixtures = append(mixtures, mixture)
		}
		worth[coalition] = meanAnswer(m, mixtures, k)
	}
	factorial := func(n int) float64 { return math.Gamma(float64(n + 1)) }
	effects = make([]float64, n)
	for j := range n {
		for coalition := range worth {
			if size := bits.OnesCount(uint(coalition)); coalition>>j&1 == 0 {
				effects[j] += factorial(size) * factorial(n-size-1) / factorial(n) * (worth[coalition|1<<j] - worth[coalition])
			}
		}
	}
	return worth[0], effects
}

func firstInputRows(m *trainers.Model, d *datasets.Dataset, n int) *mat.Dense {
	return must(m.InputMatrix(d)).Slice(0, n, 0, len(m.Encoder().Inputs)).(*mat.Dense)
}

func smallNet(net trainers.Kind) trainers.Config {
	return trainers.Config{Net: net, Hidden: []int{3}, Search: budget(300)}
}

func TestExplanationsAreTheShapleyValuesOfTheDefinition(t *testing.T) {
	boosted := smallNet(trainers.MLP)
	boosted.Boost = 20
	logistic := smallNet(trainers.RBF)
	logistic.Loss = trainers.CrossEntropy
	for name, c := range map[string]struct {
		d       *datasets.Dataset
		config  trainers.Config
		outputs string
	}{
		"mlp":         {mixedColumns(2, "y", "z"), smallNet(trainers.MLP), "y,z"},
		"rbf":         {mixedColumns(2, "two"), logistic, "true"},
		"tsk":         {mixedColumns(2, "y"), smallNet(trainers.TSK), "y"},
		"classes":     {mixedColumns(1, "three"), smallNet(trainers.MLP), "grade 0,grade 1,grade 2"},
		"rules":       {mixedColumns(2, "y"), boosted, "y"},
		"default":     {mixedColumns(1, "y"), trainers.Config{}, "y"},
		"ten inputs":  {mixedColumns(7, "y"), smallNet(trainers.MLP), "y"},
		"differenced": {randomWalk(), smallNet(trainers.MLP), "level"},
	} {
		m := must(trainers.Fit(t.Context(), c.d, c.config))
		if name == "rules" && ruleCount(m) == 0 || name == "differenced" && m.Encoder().Targets[0].From == 0 {
			t.Fatalf("%s: the model is not of that kind", name)
		}
		x := firstInputRows(m, c.d, 3)
		x.Set(0, len(m.Encoder().Inputs)-1, math.NaN())
		x.Set(1, 1, math.NaN())
		e := must(m.Explain(x))
		if !e.Exact || e.Warnings != nil || strings.Join(e.Outputs, ",") != c.outputs || !slices.Equal(e.Inputs, c.d.Inputs()) {
			t.Errorf("%s: %+v", name, e)
		}
		for k := range e.Outputs {
			for i := range 3 {
				base, want := bruteForce(m, storedBackground(m), x.RawRowView(i), k)
				if got := e.Effects[k].RawRowView(i); !(floats.Distance(got, want, 1)+math.Abs(base-e.Base[k]) < 1e-8) {
					t.Errorf("%s, output %d, row %d: got %v and %v, want %v and %v", name, k, i, e.Base[k], got, base, want)
				}
			}
		}
	}
}

func TestSampledEffectsAddUpAndAreNearTheExactOnes(t *testing.T) {
	d := mixedColumns(8, "y", "z")
	for _, net := range []trainers.Kind{trainers.MLP, trainers.RBF, trainers.TSK} {
		m := must(trainers.Fit(t.Context(), d, smallNet(net)))
		x := firstInputRows(m, d, 10)
		x.Set(1, 0, 1e50) // past float32
		e := must(m.Explain(x))
		for k := range e.Outputs {
			for i := range 10 {
				want := meanAnswer(m, [][]float64{x.RawRowView(i)}, k)
				if got := e.Base[k] + floats.Sum(e.Effects[k].RawRowView(i)); !(math.Abs(got-want) < 1e-11*(1+math.Abs(want))) {
					t.Errorf("%v, output %d: row %d adds up to %v, and not to %v", net, k, i, got, want)
				}
			}
		}
		_, want := bruteForce(m, storedBackground(m), x.RawRowView(0), 1)
		if got := e.Effects[1].RawRowView(0); e.Exact || floats.Distance(got, want, 2) > 0.15*floats.Norm(want, 2) {
			t.Errorf("%v: got %v, want about %v", net, got, want)
		}
	}
}

func TestARowsEffectsDependOnItAlone(t *testing.T) {
	d := mixedColumns(12, "three")
	c := smallNet(trainers.MLP)
	c.Boost = 20
	m := must(trainers.Fit(t.Context(), d, c))
	x := firstInputRows(m, d, 20)
	together := must(m.Explain(x))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	loaded := must(trainers.Read(bytes.NewReader(must(json.Marshal(m)))))
	for i := range 20 {
		alone := must(loaded.Explain(x.RowView(i).T()))
		for k := range alone.Outputs {
			if !slices.Equal(alone.Effects[k].RawRowView(0), together.Effects[k].RawRowView(i)) || alone.Base[k] != together.Base[k] {
				t.Errorf("row %d, output %d differs", i, k)
			}
		}
	}
}

func TestALinearEffectIsTheWeightTimesTheDistanceFromTheMean(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 1))
	weights := []float64{3, -2, 1}
	var rows [][]float64
	var y []float64
	for i := range 3000 { // sorted by one input, and skewed in another
		row := []float64{float64(i) / 1000, rnd.ExpFloat64(), rnd.NormFloat64()}
		rows, y = append(rows, row), append(y, floats.Dot(weights, row))
	}
	d := must(datasets.FromRows(rows, y, datasets.Regress))
	m := must(trainers.Fit(t.Context(), d, trainers.Config{Hidden: []int{0}}))
	x := must(m.InputMatrix(d))
	e := must(m.Explain(x.RowView(0).T()))
	for j, weight := range weights {
		mean, deviation := stat.MeanStdDev(mat.Col(nil, j, x), nil)
		if got, want := e.Effects[0].At(0, j), weight*(rows[0][j]-mean); math.Abs(got-want) > 0.07*math.Abs(weight)*deviation {
			t.Errorf("input %d has the effect %v, want about %v", j, got, want)
		}
	}
}

func TestAReleasedModelIsExplainedFromItsFillValues(t *testing.T) {
	m := must(trainers.Load("../testdata/models-v1/mlp-price.json"))
	var reference []float64
	for _, f := range m.Encoder().Inputs {
		reference = append(reference, f.Fill)
		if f.Categories != nil {
			reference[len(reference)-1] = math.NaN()
		}
	}
	row := slices.Repeat([]float64{1}, len(reference))
	e := must(m.Explain(mat.NewDense(1, len(row), row)))
	_, want := bruteForce(m, [][]float64{reference}, row, 0)
	if !floats.EqualApprox(e.Effects[0].RawRowView(0), want, 1e-9) || !strings.Contains(fmt.Sprint(e.Warnings), "training it again") {
		t.Errorf("got %v with the warnings %q, want %v", e.Effects[0].RawRowView(0), e.Warnings, want)
	}
}

func TestScoresThatAreNoProbabilitiesAreExplainedUnclipped(t *testing.T) {
	d := mixedColumns(1, "two")
	m := must(trainers.Fit(t.Context(), d, trainers.Config{Hidden: []int{0}, Loss: trainers.MSE}))
	x := must(m.InputMatrix(d))
	e, scores := must(m.Explain(x)), must(m.PredictMatrix(x)).Values
	clipped := 0
	for i := range d.Len() {
		sum := e.Base[0] + floats.Sum(e.Effects[0].RawRowView(i))
		if math.Abs(min(max(sum, 0), 1)-scores.At(i, 1)) > 1e-12 {
			t.Errorf("row %d adds up to %v, and its score is %v", i, sum, scores.At(i, 1))
		}
		if sum < 0 || sum > 1 {
			clipped++
		}
	}
	if clipped == 0 || !strings.Contains(fmt.Sprint(e.Warnings), "not probabilities") {
		t.Errorf("%d scores were clipped, and the warnings are %q", clipped, e.Warnings)
	}
}

func TestExplainRefusesBadRowsAndSurvivesJSON(t *testing.T) {
	d := mixedColumns(1, "y", "z")
	m := must(trainers.Fit(t.Context(), d, smallNet(trainers.MLP)))
	for _, x := range []mat.Matrix{firstInputRows(m, d, 3), &mat.Dense{}} {
		e := must(m.Explain(x))
		var read trainers.Explanation
		if err := json.Unmarshal(must(json.Marshal(*e)), &read); err != nil || !reflect.DeepEqual(*e, read) {
			t.Errorf("%+v came back as %+v: %v", e, read, err)
		}
	}
	if json.Unmarshal([]byte(`{"Inputs":["a"],"Effects":[[[1],[1,2]]]}`), new(trainers.Explanation)) == nil {
		t.Error("ragged effects were read")
	}
	infinite := firstInputRows(m, d, 3)
	infinite.Set(1, 3, math.Inf(1))
	for want, x := range map[string]mat.Matrix{"nil": nil, "2 columns": mat.NewDense(1, 2, nil), "row 2": infinite, "gappy": infinite} {
		if _, err := m.Explain(x); !strings.Contains(fmt.Sprint(err), want) || err == nil {
			t.Errorf("the error %v lacks %q", err, want)
		}
	}
}

func TestAnInputTooLargeForFloat32LeavesTheOtherLinearEffects(t *testing.T) {
	d := mixedColumns(12, "y")
	m := must(trainers.Fit(t.Context(), d, trainers.Config{Hidden: []int{0}}))
	x := firstInputRows(m, d, 1)
	want := must(m.Explain(x)).Effects[0].RawRowView(0)[1:]
	x.Set(0, 0, 1e10)
	if got := must(m.Explain(x)).Effects[0].RawRowView(0)[1:]; !floats.EqualApprox(got, want, 1e-3) {
		t.Errorf("got %v, want %v", got, want)
	}
}
