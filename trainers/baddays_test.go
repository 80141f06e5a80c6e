package trainers_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// These tests are of tables on which a plain network does badly. Each target's noise says what the best score is.

// generated returns rows whose cells come from row, with the target last.
func generated(rows int, seed uint64, row func(r *rand.Rand) string) *datasets.Dataset {
	rnd := rand.New(rand.NewPCG(seed, 1))
	var text strings.Builder
	for range rows {
		text.WriteString(row(rnd) + "\n")
	}
	return parse(text.String(), datasets.Options{Header: datasets.NoHeader})
}

// normals returns n standard normal numbers, and their cells with a comma after each.
func normals(r *rand.Rand, n int) (x []float64, cells string) {
	for j := range n {
		x = append(x, r.NormFloat64())
		cells += fmt.Sprint(x[j], ",")
	}
	return x, cells
}

// freshScore returns the median, over three tables of so many rows, of the score on rows that are drawn anew.
func freshScore(t *testing.T, c trainers.Config, rows int, metric eval.Metric, row func(r *rand.Rand) string) float64 {
	t.Helper()
	if testing.Short() {
		t.Skip("trains to full accuracy")
	}
	var scores []float64
	for seed := range uint64(3) {
		m := must(trainers.Fit(t.Context(), generated(rows, seed, row), c))
		scores = append(scores, must(eval.Score(m, generated(2000, 100+seed, row)))[metric])
	}
	slices.Sort(scores)
	return median(scores)
}

func TestTheDefaultOnHardTables(t *testing.T) {
	for _, c := range []struct {
		name   string
		rows   int
		metric eval.Metric
		least  float64
		row    func(r *rand.Rand) string
	}{
		{"small and wide", 30, eval.R2, 0.8, func(r *rand.Rand) string {
			x, cells := normals(r, 10)
			return cells + fmt.Sprint(floats.Sum(x)+r.NormFloat64())
		}},
		{"classes that are noise", 200, eval.Accuracy, 0.68, func(r *rand.Rand) string {
			_, cells := normals(r, 3)
			return cells + fmt.Sprint(r.Float64() < 0.7)
		}},
		{"a line through a heavy tail", 300, eval.R2, 0.999, func(r *rand.Rand) string {
			x := math.Exp(2 * r.NormFloat64())
			return fmt.Sprint(x, ",", 3*x+0.1*r.NormFloat64())
		}},
		{"two inputs of twenty", 400, eval.R2, 0.75, func(r *rand.Rand) string {
			x, cells := normals(r, 20)
			return cells + fmt.Sprint(x[0]*x[1]+0.1*r.NormFloat64())
		}},
		{"one noisy input", 150, eval.R2, 0.55, func(r *rand.Rand) string {
			x, cells := normals(r, 1)
			return cells + fmt.Sprint(math.Sin(2*x[0])+0.5*r.NormFloat64())
		}},
		{"many classes", 1500, eval.Accuracy, 0.9, func(r *rand.Rand) string {
			x, y := 5*r.Float64(), 5*r.Float64()
			return fmt.Sprintf("%v,%v,k%d%d", x, y, int(x), int(y))
		}},
	} {
		if got := freshScore(t, trainers.Config{}, c.rows, c.metric, c.row); got < c.least {
			t.Errorf("%s: the %v is %v, want at least %v", c.name, c.metric, got, c.least)
		}
	}
}

// A ridge regression that is tuned by cross-validation loses about 0.05 of R² to the constant guess on such tables.
func TestOnNoiseTheDefaultIsNearTheConstantGuess(t *testing.T) {
	if testing.Short() {
		t.Skip("trains to full accuracy")
	}
	row := func(r *rand.Rand) string {
		_, cells := normals(r, 10)
		return cells + fmt.Sprint(r.NormFloat64())
	}
	const tables = 12
	fresh := generated(2000, 100, row)
	lost := 0.0
	for seed := range uint64(tables) {
		d := generated(40, seed, row)
		m := must(trainers.Fit(t.Context(), d, trainers.Config{}))
		lost += (must(eval.Baseline(d, fresh))[eval.R2] - must(eval.Score(m, fresh))[eval.R2]) / tables
	}
	if lost > 0.05 {
		t.Errorf("the R² is %v below the constant guess's", lost)
	}
}

func withWildCells(r *rand.Rand) string {
	a, b := r.NormFloat64(), r.NormFloat64()
	class := a+0.2*b > 0
	if r.IntN(50) == 0 {
		a = 999999
	}
	return fmt.Sprint(a, ",", b, ",", class)
}

func TestWildCellsRuinOnlyThePlainEncoding(t *testing.T) {
	for _, c := range []trainers.Config{{}, {Algorithm: metaheur.ClbGWO{}}, {Net: trainers.TSK}, {PlainEncoding: true}} {
		got := freshScore(t, c, 200, eval.Accuracy, withWildCells)
		if (got > 0.93) == c.PlainEncoding {
			t.Errorf("%+v: the accuracy is %v", c.Settings(), got)
		}
	}
}

func TestRoundingDoesNotMoveAPrediction(t *testing.T) {
	d := generated(60, 1, func(r *rand.Rand) string {
		a := r.NormFloat64()
		return fmt.Sprint([]string{"0.3", "0.30000000000000004"}[r.IntN(2)], ",", a, ",", 2*a)
	})
	p := must(must(trainers.Fit(t.Context(), d, trainers.Config{})).PredictRows([][]float64{{0.3, 1}, {0.3000001, 1}}))
	if got := p.Values.RawMatrix().Data; !floats.EqualApprox(got, []float64{2, 2}, 1e-3) {
		t.Errorf("predicts %v", got)
	}
}

func TestALineGoesOnBeyondItsRowsButNotToAWildCell(t *testing.T) {
	d := generated(60, 1, func(r *rand.Rand) string {
		x, cells := normals(r, 2)
		return cells + fmt.Sprint(x[0]+x[1])
	})
	m := must(trainers.Fit(t.Context(), d, trainers.Config{}))
	got := must(m.PredictRows([][]float64{{20, 1}, {999999, 1}, {math.NaN(), 1}})).Values.RawMatrix().Data
	if math.Abs(got[0]-21) > 0.01 || got[1] != got[2] {
		t.Errorf("%v predicts %v", m.Network(), got)
	}
}

// One input of six gets nearly all the weight, so a model that had lost the weights would see another frequency.
func TestInputWeightsAreFoldedIntoTheModel(t *testing.T) {
	row := func(r *rand.Rand) string {
		x, cells := normals(r, 6)
		return cells + fmt.Sprint(math.Sin(2*x[0]))
	}
	if got := freshScore(t, trainers.Config{}, 300, eval.R2, row); got < 0.9 {
		t.Errorf("the R² is %v", got)
	}
}

// withManyCategories has a column that matters and one that does not, each of 300 categories. The best R² is 0.94.
func withManyCategories(r *rand.Rand) string {
	level, x := r.IntN(300), r.NormFloat64()
	return fmt.Sprintf("v%d,w%d,%v,%v", level, r.IntN(300), x, 2.5*math.Sin(float64(level*level))+x+0.5*r.NormFloat64())
}

func TestManyCategoriesGetOneInputEach(t *testing.T) {
	c := trainers.Config{Hidden: []int{4}}
	if width := must(trainers.Fit(t.Context(), generated(2000, 1, withManyCategories), c)).Encoder().Width(); width != 3 {
		t.Errorf("the network has %d inputs", width)
	}
	if got := freshScore(t, c, 3000, eval.R2, withManyCategories); got < 0.92 {
		t.Errorf("the R² is %v", got)
	}
}

// With two rows to a category, a code that had seen a row's own target would make the folds' loss look far too good.
func TestCodesDoNotGiveTheTargetAway(t *testing.T) {
	d := generated(600, 1, func(r *rand.Rand) string {
		level := r.IntN(300)
		return fmt.Sprintf("v%d,%v", level, math.Sqrt2*math.Sin(float64(level*level))+r.NormFloat64())
	})
	for _, c := range must(trainers.Fit(t.Context(), d, trainers.Config{})).Training().Candidates {
		const noise = 0.5 // of the target's variance
		if c.Chosen && c.Loss < noise {
			t.Errorf("the loss on the folds is %v, which is less than the noise", c.Loss)
		}
	}
}

func TestACheckpointKeepsThePlainEncoding(t *testing.T) {
	d := generated(200, 1, withWildCells)
	c := trainers.Config{PlainEncoding: true, Hidden: []int{3}, Algorithm: metaheur.GWO{}, Search: budget(3000)}
	want := saved(must(trainers.Fit(t.Context(), d, c)))
	c.Search.Checkpoint.Path = filepath.Join(t.TempDir(), "run")
	cancelledAt(t, 500, d, c)
	c.PlainEncoding = false
	if saved(must(trainers.Fit(t.Context(), d, c))) != want {
		t.Error("the run went on with another encoding")
	}
}

// The sample is an ensemble with a limit, a spread and codes.
func TestVersion2ModelStillPredicts(t *testing.T) {
	m := must(trainers.Load("../testdata/ensemble-v2/model.json"))
	var sample struct {
		Rows    []map[string]string
		Answers []float64
	}
	if err := json.Unmarshal(must(os.ReadFile("../testdata/ensemble-v2/answers.json")), &sample); err != nil {
		t.Fatal(err)
	}
	got := must(m.PredictNamed(sample.Rows...)).Values.RawMatrix().Data
	if len(got) == 0 || !floats.EqualApprox(got, sample.Answers, 1e-12) {
		t.Errorf("got %v, want %v", got, sample.Answers)
	}
}

func TestRulesSpellOutATamedInput(t *testing.T) {
	d := generated(300, 1, func(r *rand.Rand) string {
		x := math.Exp(3 * r.NormFloat64())
		return fmt.Sprint(x, ",", math.Log1p(x))
	})
	m := must(trainers.Fit(t.Context(), d, trainers.Config{Net: trainers.TSK, Hidden: []int{1}}))
	base, _ := m.Rules()
	var shift, spread float64
	format := "asinh((" + m.Encoder().Inputs[0].Name + "%g)/%g)"
	if _, err := fmt.Sscanf(base.Inputs[0].Name, format, &shift, &spread); err != nil {
		t.Fatalf("the input is %q: %v", base.Inputs[0].Name, err)
	}
	line := base.Rules[0].Consequents
	got := line[0]*math.Asinh((50+shift)/spread) + line[1]
	if want := must(m.PredictRows([][]float64{{50}})).Values.At(0, 0); math.Abs(got-want) > 1e-9 {
		t.Errorf("the rule gives %v, and the model %v", got, want)
	}
}
