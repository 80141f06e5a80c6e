package trainers

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

func readWeighted(t *testing.T, text string, o datasets.Options) *datasets.Dataset {
	t.Helper()
	table, err := datasets.Read(strings.NewReader(text), "f.csv", o)
	if err != nil {
		t.Fatal(err)
	}
	d, err := datasets.New(table, o)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func fitWeighted(t *testing.T, d *datasets.Dataset, c Config) *Model {
	t.Helper()
	m, err := Fit(t.Context(), d, c)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// twinTables returns a table with weights of 0 to 7 units, and one with each row that many times. Classes is 0 for regression.
// The weights depend on the target, so that with two classes the commoner by rows is the rarer by weight.
func twinTables(t *testing.T, classes int, unit float64) (weighted, repeated *datasets.Dataset) {
	rnd := rand.New(rand.NewPCG(1, uint64(classes)))
	var once, often strings.Builder
	once.WriteString("a,b,y,w\n")
	often.WriteString("a,b,y\n")
	for i := range 90 {
		a, b := rnd.NormFloat64(), math.Exp(2*rnd.NormFloat64())
		y := a + math.Log(b)/2 + rnd.NormFloat64()
		copies := rnd.IntN(3)
		if y > 0.8 {
			copies += 5
		}
		cells := []string{fmt.Sprint(a), fmt.Sprint(b), fmt.Sprint(y)}
		if classes > 0 {
			cells[2] = fmt.Sprint("c", min(max(int(y+0.2), 0), classes-1))
		}
		if i%10 == 0 {
			cells[0] = ""
		}
		row := strings.Join(cells, ",")
		fmt.Fprintf(&once, "%s,%v\n", row, float64(copies)*unit)
		often.WriteString(strings.Repeat(row+"\n", copies))
	}
	return readWeighted(t, once.String(), datasets.Options{Weight: "w"}), readWeighted(t, often.String(), datasets.Options{})
}

// firstLoss returns the loss on the rows whose first input is above 0, at fixed parameters.
func firstLoss(t *testing.T, d *datasets.Dataset, c Config) float64 {
	t.Helper()
	p, err := plan.New(t.Context(), c.request(nil), d)
	if err != nil {
		t.Fatal(err)
	}
	rnd := rand.New(rand.NewPCG(2, 2))
	params := make([]float64, p.Network.Shape().NumParams())
	for i := range params {
		params[i] = rnd.NormFloat64()
	}
	var chosen []int
	raw := make([]float64, 2)
	for i := range d.Len() {
		if d.Row(raw, i); raw[0] > 0 {
			chosen = append(chosen, i)
		}
	}
	rows, _ := p.Data.Table.Subset(chosen)
	return p.Scorer(rows)(params)
}

func TestWeightsGiveTheLossOfRepeatedRows(t *testing.T) {
	everyLoss(t, func(t *testing.T, loss Loss, entry *plan.Loss) {
		for i, unit := range []float64{1, 1e-30, 1e30, 1e307, 1e-310, 0.1} {
			classes := []int{2, 3, 0}[i%3]
			if classes == 0 && entry.ClassesOnly {
				continue
			}
			weighted, repeated := twinTables(t, classes, unit)
			configs := []Config{{}, {Net: RBF}, {Net: TSK}}
			if classes > 0 {
				configs = append(configs, Config{BalanceClasses: true}, Config{ClassWeights: map[string]float64{"c1": 4}})
			}
			for _, c := range configs {
				for is64, tolerance := range map[bool]float64{false: 1e-5, true: 1e-9} {
					c.Loss, c.Hidden, c.Float64 = loss, []int{3}, is64
					got, want := firstLoss(t, weighted, c), firstLoss(t, repeated, c)
					if !scalar.EqualWithinRel(got, want, tolerance) {
						t.Errorf("%d classes, unit %v, %+v: the loss is %v, and %v on repeated rows", classes, unit, c, got, want)
					}
				}
			}
		}
	})
}

// From one start, a search that sees the same losses makes the same moves, until rounding parts them.
func TestWeightsGiveTheSearchOfRepeatedRows(t *testing.T) {
	for name, c := range map[string]Config{
		"dfgn":            {Scope: Whole},
		"mae":             {Scope: Whole, Loss: MAE},
		"gradient":        {Algorithm: metaheur.LBFGS{}},
		"solved":          {Scope: Whole, Linear: SolveLinear, Loss: MSE},
		"one unit a time": {Scope: Neurons},
		"rbf":             {Net: RBF, Scope: Neurons},
		"tsk":             {Net: TSK, Scope: Whole},
	} {
		for _, classes := range []int{0, 3} {
			weighted, repeated := twinTables(t, classes, 1e-20)
			c.Init = fitWeighted(t, repeated, Config{Net: c.Net, Hidden: []int{2}, Search: metaheur.Settings{Evaluations: 1}})
			c.L2, c.Validation, c.Search.Evaluations = new(0.01), new(0.0), 40
			for is64, tolerance := range map[bool]float64{false: 2e-3, true: 1e-4} {
				c.Float64 = is64
				got, want := fitWeighted(t, weighted, c).Training().Best, fitWeighted(t, repeated, c).Training().Best
				if !scalar.EqualWithinRel(got, want, tolerance) {
					t.Errorf("%s, %d classes, float64 %t: reached %v, and %v on repeated rows", name, classes, is64, got, want)
				}
			}
		}
	}
}

func TestWeightsGiveTheLinearModelOfRepeatedRows(t *testing.T) {
	for _, classes := range []int{0, 2, 3} {
		for _, l2 := range []float64{0, 0.1} {
			weighted, repeated := twinTables(t, classes, 1)
			c := Config{Hidden: []int{0}, L2: &l2, Search: metaheur.Settings{Evaluations: 2000}}
			got := fitWeighted(t, weighted, c).Params()
			c.Validation = new(0.0) // which is the default with weights
			want := fitWeighted(t, repeated, c).Params()
			if classes == 3 { // the softmax leaves a sum free
				floats.Sub(got[:3], got[3:6])
				floats.Sub(want[:3], want[3:6])
				got, want = got[:3], want[:3]
			}
			if !floats.EqualApprox(got, want, 0.01) {
				t.Errorf("%d classes, L2 %v: got the parameters %v, and %v on repeated rows", classes, l2, got, want)
			}
		}
	}
}

// conflicting returns rows of which one in three follows f and has a large weight, while the others follow −f.
func conflicting(t *testing.T, rows int, f func(x float64) float64) *datasets.Dataset {
	rnd := rand.New(rand.NewPCG(3, 3))
	var text strings.Builder
	text.WriteString("x,y,w\n")
	for i := range rows {
		x := 2*rnd.Float64() - 1
		y, weight := -f(x), 1
		if i%3 == 0 {
			y, weight = f(x), 1000
		}
		fmt.Fprintf(&text, "%v,%v,%d\n", x, y+0.01*rnd.NormFloat64(), weight)
	}
	return readWeighted(t, text.String(), datasets.Options{Weight: "w"})
}

func TestTheModelFollowsTheHeavyRows(t *testing.T) {
	wave := func(x float64) float64 { return math.Sin(4 * x) }
	for name, c := range map[string]struct {
		rows   int
		f      func(x float64) float64
		config Config
	}{
		"default":        {600, wave, Config{}},
		"few rows":       {18, func(x float64) float64 { return x }, Config{}},
		"early stopping": {600, wave, Config{Hidden: []int{6}, Validation: new(0.3)}},
		"minibatches":    {600, wave, Config{Hidden: []int{6}, Batch: new(128)}},
		"adam":           {600, wave, Config{Hidden: []int{6}, Algorithm: metaheur.Adam{}}},
		"rbf":            {300, wave, Config{Net: RBF, Hidden: []int{6}}},
		"tsk":            {300, wave, Config{Net: TSK, Hidden: []int{4}}},
		"rules":          {600, wave, Config{Hidden: []int{0}, Boost: 100}},
	} {
		m := fitWeighted(t, conflicting(t, c.rows, c.f), c.config)
		for _, x := range []float64{-0.4, 0.1, 0.4} {
			p, err := m.PredictRows([][]float64{{x}})
			if err != nil {
				t.Fatal(err)
			}
			if got := p.Values.At(0, 0); math.Abs(got-c.f(x)) > 0.1 {
				t.Errorf("%s: predicted %.3f at %v, where the heavy rows have %.3f", name, got, x, c.f(x))
			}
		}
	}
}

func TestOneRowMayOutweighAllOthers(t *testing.T) {
	var text strings.Builder
	text.WriteString("x,z,y,w\n0.5,3,7.5,1e300\n")
	for i := range 60 {
		fmt.Fprintf(&text, "%v,%d,%v,1e-300\n", math.Sin(float64(i)), i%7, math.Cos(float64(i)))
	}
	d := readWeighted(t, text.String(), datasets.Options{Weight: "w"})
	for _, c := range []Config{{}, {Net: RBF}, {Net: TSK}, {Boost: 20}} {
		p, err := fitWeighted(t, d, c).Predict(d)
		if err != nil || !(math.Abs(p.Values.At(0, 0)-7.5) < 0.01) {
			t.Errorf("%+v: predicted %v for the heavy row, with the error %v", c, p.Values.At(0, 0), err)
		}
	}
}

func TestEqualWeightsChangeNothing(t *testing.T) {
	text := "x,y,w\n"
	for i := range 40 {
		text += fmt.Sprintf("%v,%v,3\n", math.Sin(float64(i)), math.Cos(float64(i*i)))
	}
	c := Config{Hidden: []int{0}, Algorithm: metaheur.LBFGS{}, Float64: true}
	got := fitWeighted(t, readWeighted(t, text, datasets.Options{Weight: "w"}), c).Params()
	want := fitWeighted(t, readWeighted(t, text, datasets.Options{Drop: []string{"w"}}), c).Params()
	if !floats.EqualApprox(got, want, 1e-9) {
		t.Errorf("got the parameters %v, and %v without weights", got, want)
	}
}

func TestALossFuncRefusesWeights(t *testing.T) {
	weighted, _ := twinTables(t, 0, 1)
	_, err := Fit(t.Context(), weighted, Config{LossFunc: func(_, _ []float64) float64 { return 0 }})
	if err == nil || !strings.Contains(err.Error(), "Config.LossFunc") || !strings.Contains(err.Error(), "Options.Weight") {
		t.Errorf("got the error %v", err)
	}
}

func TestAWarmStartHasItsOwnWeights(t *testing.T) {
	weighted, repeated := twinTables(t, 0, 1)
	search := metaheur.Settings{Evaluations: 20}
	first := fitWeighted(t, weighted, Config{Search: search})
	second := fitWeighted(t, repeated, Config{Init: first, Search: search})
	third := fitWeighted(t, weighted, Config{Init: second, Search: search})
	got := []string{first.Encoder().Weight, second.Encoder().Weight, third.Encoder().Weight}
	if !slices.Equal(got, []string{"w", "", "w"}) {
		t.Errorf("the models have the weights %q", got)
	}
	if texts := strings.Join(warning.Texts(second.Training().Warnings), "\n"); !strings.Contains(texts, `weights in column "w"`) {
		t.Errorf("the end of the weighting got the warnings %q", texts)
	}
}
