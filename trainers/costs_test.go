package trainers_test

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// overlapping has classes that x tells apart only in part. Its first class is the commonest.
func overlapping(classes int, o datasets.Options) *datasets.Dataset {
	rnd := rand.New(rand.NewPCG(1, 1))
	text := "x,class\n"
	for range 300 {
		class := max(0, rnd.IntN(classes+2)-2)
		text += fmt.Sprintf("%v,%c\n", rnd.NormFloat64()+float64(class), 'a'+class)
	}
	return parse(text, o)
}

// checkDecisions holds the predictions of a model with costs to those of the same model without.
func checkDecisions(t *testing.T, got, plain *trainers.Predictions, costs []float64) {
	t.Helper()
	if !mat.Equal(got.Values, plain.Values) {
		t.Error("costs change the scores")
	}
	if slices.Equal(got.Classes, plain.Classes) {
		t.Error("costs change no decision")
	}
	for i, class := range got.Classes {
		if want := floats.MaxIdx(floats.MulTo(slices.Clone(costs), costs, got.Values.RawRowView(i))); class != want {
			t.Fatalf("row %d has the scores %v, and the class %d", i, got.Values.RawRowView(i), class)
		}
	}
}

func TestCostsMoveTheDecisionAndNothingElse(t *testing.T) {
	for _, kind := range kinds {
		for classes := 2; classes <= 3; classes++ {
			d := overlapping(classes, datasets.Options{})
			c := trainers.Config{Net: kind, Hidden: []int{2}, Search: budget(600)}
			plain := must(trainers.Fit(t.Context(), d, c))
			c.Costs = map[string]float64{"b": 4}
			m := must(trainers.Read(strings.NewReader(saved(must(trainers.Fit(t.Context(), d, c))))))
			p := must(m.Predict(d))
			checkDecisions(t, p, must(plain.Predict(d)), []float64{1, 4, 1}[:classes])
			raw, scores := make([]float64, 1), make([]float64, classes)
			for i, want := range p.Classes {
				d.Row(raw, i)
				if got := must(m.PredictRow(scores, raw)); got != want {
					t.Fatalf("%v: PredictRow gives row %d the class %d, and Predict %d", kind, i, got, want)
				}
			}
		}
	}
}

func TestAForecastGoesOnFromTheLikeliestClass(t *testing.T) {
	d := parse("class\n"+strings.Repeat("a\na\nb\na\nb\nb\na\nb\n", 20), datasets.Options{Lags: 1})
	c := trainers.Config{Hidden: []int{0}}
	plain := must(trainers.Fit(t.Context(), d, c))
	c.Costs = map[string]float64{"b": 20}
	m := must(trainers.Fit(t.Context(), d, c))
	checkDecisions(t, must(m.Forecast(nil, 6)), must(plain.Forecast(nil, 6)), []float64{1, 20})
}

func TestBalancedCostsAndThoseOfAWarmStart(t *testing.T) {
	const text = "x,w,class\n1,1,a\n2,1,a\n3,2,a\n4,12,b\n"
	rows, weighted := parse(text, datasets.Options{Drop: []string{"w"}}), parse(text, datasets.Options{Weight: "w"})
	start := must(trainers.Fit(t.Context(), rows, trainers.Config{Costs: map[string]float64{"a": 3}, Search: budget(50)}))
	for _, test := range []struct {
		data   *datasets.Dataset
		config trainers.Config
		want   []float64
	}{
		{rows, trainers.Config{}, nil},
		{rows, trainers.Config{BalanceCosts: true}, []float64{2. / 3, 2}},
		{rows, trainers.Config{BalanceCosts: true, Costs: map[string]float64{"b": 5}}, []float64{2. / 3, 10}},
		{weighted, trainers.Config{BalanceCosts: true}, []float64{2, 2. / 3}},
		{rows, trainers.Config{Init: start}, []float64{3, 1}},
		{rows, trainers.Config{Init: start, Costs: map[string]float64{"b": 2}}, []float64{1, 2}},
		{must(rows.Subset([]int{0, 1})), trainers.Config{Init: start, BalanceCosts: true}, []float64{1, 1}},
	} {
		test.config.Search = budget(50)
		if got := must(trainers.Fit(t.Context(), test.data, test.config)).Costs(); !slices.Equal(got, test.want) {
			t.Errorf("%+v: got %v, want %v", test.config, got, test.want)
		}
	}
}

func TestABadCostIsNamed(t *testing.T) {
	for want, costs := range map[string]map[string]float64{
		`cost 0 of "setosa"`: {"setosa": 0}, `cost -1 of "setosa"`: {"setosa": -1}, `cost NaN of "setosa"`: {"setosa": math.NaN()},
		`cost +Inf of "setosa"`: {"setosa": math.Inf(1)}, `unknown class "daisy"`: {"daisy": 2},
	} {
		_, err := trainers.Fit(t.Context(), builtin("iris"), trainers.Config{Costs: costs})
		if e, ok := errors.AsType[*trainers.OptionError](err); !ok || e.Option != "Config.Costs" || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	_, err := trainers.Fit(t.Context(), builtin("sine"), trainers.Config{BalanceCosts: true})
	if !strings.Contains(fmt.Sprint(err), "regression") {
		t.Errorf("got %v", err)
	}
}

func TestAFileWithBadCostsIsRefused(t *testing.T) {
	c := trainers.Config{Costs: map[string]float64{"setosa": 2}, Search: budget(50)}
	good := string(must(must(trainers.Fit(t.Context(), builtin("iris"), c)).MarshalJSON()))
	for costs, want := range map[string]string{"[2,1]": "costs for 2", "[]": "costs for 0", "[2,0,1]": `0 of "versicolor"`} {
		text := strings.Replace(good, `"costs":[2,1,1]`, `"costs":`+costs, 1)
		if _, err := trainers.Read(strings.NewReader(text)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v", costs, err)
		}
	}
}

func TestCostsWarnOfScoresThatAreNoProbabilities(t *testing.T) {
	for _, test := range []struct {
		config trainers.Config
		want   string
	}{
		{trainers.Config{BalanceCosts: true}, ""},
		{trainers.Config{BalanceCosts: true, Loss: trainers.MSE}, ""},
		{trainers.Config{BalanceClasses: true, Loss: trainers.F1}, ""},
		{trainers.Config{BalanceCosts: true, BalanceClasses: true}, "counts twice"},
		{trainers.Config{BalanceCosts: true, Loss: trainers.AUC}, "the loss auc"},
	} {
		test.config.Search, test.config.Ensemble = budget(50), 1
		got := must(trainers.Fit(t.Context(), builtin("iris"), test.config)).Training().Warnings
		if (len(got) == 0) != (test.want == "") || !strings.Contains(fmt.Sprint(got), test.want) {
			t.Errorf("%+v: got %v", test.config, got)
		}
	}
}

func TestStoredSettingsTellCostsApart(t *testing.T) {
	var seen []map[string]string
	for _, c := range []trainers.Config{{}, {BalanceCosts: true}, {Costs: map[string]float64{"a": 2}}, {Costs: map[string]float64{"a": 3}}} {
		settings := c.Settings() //nolint:staticcheck // it is what is stored
		if slices.ContainsFunc(seen, func(other map[string]string) bool { return maps.Equal(other, settings) }) {
			t.Errorf("%+v has the settings of another", c)
		}
		seen = append(seen, settings)
	}
	if strings.Contains(fmt.Sprint(seen[0]), "costs") {
		t.Errorf("without costs, the settings are %v", seen[0])
	}
}
