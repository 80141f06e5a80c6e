package trainers_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

const quadraticSurface = "a quadratic response surface"

// tabulate returns a regression of f on so many rows of uniform inputs in [−1, 1], with normal noise.
func tabulate(rows, inputs int, noise float64, f func(x []float64) float64) *datasets.Dataset {
	rnd := rand.New(rand.NewPCG(uint64(rows), uint64(inputs)))
	x, y := make([][]float64, rows), make([]float64, rows)
	for i := range x {
		for range inputs {
			x[i] = append(x[i], 2*rnd.Float64()-1)
		}
		y[i] = f(x[i]) + noise*rnd.NormFloat64()
	}
	return must(datasets.FromRows(x, y, datasets.Regress))
}

func dome(x []float64) float64 { return 3 + x[0] - 2*x[0]*x[0] + x[0]*x[1] - x[1]*x[1] }

func isNetwork(m *trainers.Model) bool { return strings.Contains(m.Describe(), "multilayer") }

func TestAnExactQuadraticIsFoundWithAndWithoutFolds(t *testing.T) {
	for _, rows := range []int{9, 15, 40} {
		m := must(trainers.Fit(t.Context(), tabulate(rows, 2, 0, dome), trainers.Config{}))
		isChosenQuadratic := func(c trainers.Candidate) bool { return c.Chosen && c.Quadratic }
		if m.Describe() != quadraticSurface || !slices.ContainsFunc(m.Training().Candidates, isChosenQuadratic) {
			t.Fatalf("%d rows: got %s, from %+v", rows, m.Describe(), m.Training().Candidates)
		}
		loaded := must(trainers.Read(strings.NewReader(saved(m))))
		far, got := []float64{3, -4}, []float64{0}
		must(loaded.PredictRow(got, far))
		if math.Abs(got[0]-dome(far)) > 1e-6 {
			t.Errorf("%d rows: got %v, want %v", rows, got[0], dome(far))
		}
		again := must(trainers.Fit(t.Context(), tabulate(30, 2, 0.01, dome), trainers.Config{Init: loaded}))
		if r2 := must(eval.Score(again, tabulate(50, 2, 0, dome)))[eval.R2]; again.Describe() != quadraticSurface || r2 < 0.999 {
			t.Errorf("%d rows, trained further: got %s with an R² of %v", rows, again.Describe(), r2)
		}
	}
}

// The doses are so far apart that the default encoding would compress them.
func TestASurfaceHasTheTermsThatItsFactorsAllow(t *testing.T) {
	text := "block,dose,stirred,y,z\n"
	for i := range 36 {
		block, dose, stirred := i%3, []float64{0, 1, 2, 3, 4, 100}[i/6], float64(i/3%2)
		text += fmt.Sprintf("%c,%v,%v,%v,%v\n", 'a'+block, dose, stirred, 9*float64(block)+dose*dose/100, dose*stirred+0.5)
	}
	d := parse(text, datasets.Options{Targets: []string{"y", "z"}})
	m := must(trainers.Fit(t.Context(), d, trainers.Config{}))
	const dose, stirred = 3, 4 // after the blocks
	if got, want := m.Encoder().Derived.Products, [][2]int{{dose, stirred}, {dose, dose}}; !slices.Equal(got, want) {
		t.Errorf("got the products %v, want %v", got, want)
	}
	if rmse := must(eval.Score(m, d))[eval.RMSE]; rmse > 1e-6 {
		t.Errorf("the RMSE is %v", rmse)
	}
}

func TestRulesCanBeStackedOnASurface(t *testing.T) {
	m := must(trainers.Fit(t.Context(), tabulate(150, 2, 0.01, dome), trainers.Config{Boost: 20}))
	if derived := m.Encoder().Derived; len(derived.Products) == 0 || derived.Rules == nil {
		t.Fatalf("got %s, from %+v", m.Describe(), m.Training().Candidates)
	}
	if r2 := must(eval.Score(m, tabulate(50, 2, 0, dome)))[eval.R2]; r2 < 0.98 {
		t.Errorf("the R² is %v", r2)
	}
}

func TestALongTailGetsNoSurface(t *testing.T) {
	x, y := make([][]float64, 40), make([]float64, 40)
	for i := range x {
		x[i] = []float64{1 / float64(i+1), math.Sin(float64(i))}
		y[i] = dome(x[i])
	}
	d := must(datasets.FromRows(x, y, datasets.Regress))
	if m := must(trainers.Fit(t.Context(), d, trainers.Config{})); m.Describe() == quadraticSurface {
		t.Error("got a surface")
	}
}

func TestFewRowsOfAnotherFunctionGetANetwork(t *testing.T) {
	for name, d := range map[string]*datasets.Dataset{
		"a growth":  tabulate(8, 1, 0, func(x []float64) float64 { return math.Exp(2 * x[0]) }),
		"four rows": tabulate(4, 1, 0, func(x []float64) float64 { return math.Exp(x[0]) }),
		"a wave":    tabulate(15, 1, 0, func(x []float64) float64 { return math.Sin(4 * x[0]) }),
		"a plateau": tabulate(17, 4, 0, func(x []float64) float64 { return math.Tanh(2*x[0] - 3*x[1] + 2*x[2] + x[3]) }),
	} {
		if m := must(trainers.Fit(t.Context(), d, trainers.Config{})); !isNetwork(m) {
			t.Errorf("%s: got %s", name, m.Describe())
		}
	}
}

func TestAThreeLevelDesignKeepsItsSurface(t *testing.T) {
	var x [][]float64
	var y []float64
	for i := range 18 {
		a, b, c := float64(i%3), float64(i/3%3), float64(i/9)
		x = append(x, []float64{a, b, c})
		y = append(y, math.Tanh(a+b+c-2))
	}
	if m := must(trainers.Fit(t.Context(), must(datasets.FromRows(x, y, datasets.Regress)), trainers.Config{})); isNetwork(m) {
		t.Errorf("got %s", m.Describe())
	}
}

func TestFewRowsOfANoisyPlaneGetNoNetwork(t *testing.T) {
	for rows := 12; rows < 20; rows++ {
		d := tabulate(rows, 5, 0.3, func(x []float64) float64 { return x[0] - x[1] + x[2] - x[3] + x[4] })
		if m := must(trainers.Fit(t.Context(), d, trainers.Config{})); isNetwork(m) {
			t.Errorf("%d rows: got %s", rows, m.Describe())
		}
	}
}

func TestATruthTableOfNumbersKeepsItsNetwork(t *testing.T) {
	for name, c := range map[string]struct {
		inputs int
		output func(row uint) int
	}{
		"XOR":         {2, func(row uint) int { return bits.OnesCount(row) % 2 }},
		"majority":    {4, func(row uint) int { return bits.OnesCount(row) / 3 }},
		"a Gray code": {3, func(row uint) int { return int(row ^ row>>1 + row/7) }},
	} {
		x, y := make([][]float64, 1<<c.inputs), make([]float64, 1<<c.inputs)
		for row := range x {
			for j := range c.inputs {
				x[row] = append(x[row], float64(row>>j&1))
			}
			y[row] = float64(c.output(uint(row)))
		}
		d := must(datasets.FromRows(x, y, datasets.Regress))
		m := must(trainers.Fit(t.Context(), d, trainers.Config{}))
		if r2 := must(eval.Score(m, d))[eval.R2]; !isNetwork(m) || len(x) < 10 && r2 < 0.999 {
			t.Errorf("%s: %s has an R² of %v", name, m.Describe(), r2)
		}
	}
}

func TestExplicitSettingsAndOlderDefaultsGetNoSurface(t *testing.T) {
	for _, rows := range []int{15, 40} {
		for name, c := range map[string]trainers.Config{
			"one network": {Ensemble: 1}, "a width": {Hidden: []int{0}}, "a penalty": {L2: new(0.01)}, "a loss": {Loss: trainers.MAE},
			"a budget": {Search: budget(300)}, "a plain encoding": {PlainEncoding: true}, "version 2": {Defaults: 2},
		} {
			if m := must(trainers.Fit(t.Context(), tabulate(rows, 2, 0, dome), c)); len(m.Encoder().Derived.Products) > 0 {
				t.Errorf("%s, %d rows: got %s", name, rows, m.Describe())
			}
		}
	}
}

func TestAQuadraticThatLostNeedsANewerFileToo(t *testing.T) {
	m := must(trainers.Fit(t.Context(), tabulate(15, 2, 0, func(x []float64) float64 { return x[0] - x[1] }), trainers.Config{}))
	if file := saved(m); m.Describe() == quadraticSurface || !strings.Contains(file, `"version": 3`) {
		t.Errorf("got %s in\n%.80s", m.Describe(), file)
	}
}

func TestASurfaceIsTheSameAfterAnInterruptionAndForAnyWorkers(t *testing.T) {
	for _, rows := range []int{15, 40} {
		d := tabulate(rows, 2, 0.05, dome)
		whole := must(trainers.Fit(t.Context(), d, trainers.Config{Search: metaheur.Settings{Workers: 1}}))
		for _, left := range []int{whole.Training().Evaluations / 2, 6, 1} {
			c := trainers.Config{Search: metaheur.Settings{Workers: 3}}
			c.Search.Checkpoint.Path = filepath.Join(t.TempDir(), "run")
			ctx, cancel := context.WithCancel(t.Context())
			c.Search.Observer = func(now metaheur.Progress) {
				if now.Evaluations >= whole.Training().Evaluations-left {
					cancel()
				}
			}
			if m, err := trainers.Fit(ctx, d, c); m == nil || err != nil && !errors.Is(err, context.Canceled) {
				t.Fatalf("%d rows, %d evaluations before the end: got no model, or %v", rows, left, err)
			}
			cancel()
			if saved(must(trainers.Fit(t.Context(), d, c))) != saved(whole) {
				t.Errorf("%d rows, %d evaluations before the end: resumed to another model", rows, left)
			}
		}
	}
}
