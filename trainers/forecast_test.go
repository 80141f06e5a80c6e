package trainers_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/metrics"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// monthly draws a series with a trend, a season and noise.
func monthly(months int, seed uint64) []float64 {
	rnd := rand.New(rand.NewPCG(seed, 0))
	y := make([]float64, months)
	for i := range y {
		y[i] = 100 + 0.5*float64(i) + 10*math.Sin(2*math.Pi*float64(i)/12) + 2*rnd.NormFloat64()
	}
	return y
}

func withMonths(y []float64) string {
	text := "month,sales\n"
	for i, v := range y {
		text += fmt.Sprintf("%d-%02d,%v\n", 2000+i/12, 1+i%12, v)
	}
	return text
}

func holdOut(d *datasets.Dataset) (train, test *datasets.Dataset) {
	train, test, err := d.Split(0.25, 1)
	return must(train, err), test
}

func TestLagsBeatTheNaiveForecasts(t *testing.T) {
	if testing.Short() {
		t.Skip("trains to full accuracy")
	}
	for seed := range uint64(3) {
		y := monthly(180, seed)
		for _, drop := range [][]string{nil, {"month"}} {
			train, test := holdOut(parse(withMonths(y), datasets.Options{Lags: 12, Drop: drop}))
			from := len(y) - test.Len()
			lastMonth, lastYear := metrics.RMSE(y[from:], y[from-1:len(y)-1]), metrics.RMSE(y[from:], y[from-12:len(y)-12])
			for _, c := range []trainers.Config{{}, {Algorithm: metaheur.ClbGWO{}}} {
				m := must(trainers.Fit(t.Context(), train, c))
				got, guess := must(eval.Score(m, test))[eval.RMSE], must(eval.LastValue(m, test))[eval.RMSE]
				if got >= min(lastMonth, lastYear) || math.Abs(guess-lastMonth) > 1e-12 {
					t.Errorf("seed %d, %v: %v, against %v (reported as %v) and %v", seed, c.Algorithm, got, lastMonth, guess, lastYear)
				}
			}
		}
	}
}

// If a later value had a say in anything that is learnt, changing it would change the model.
func TestNoLaterValueReachesTheModel(t *testing.T) {
	y := monthly(120, 1)
	changed := slices.Clone(y)
	train, _ := holdOut(parse(withMonths(y), datasets.Options{Lags: 12}))
	floats.Scale(-1000, changed[12+train.Len():])
	other, otherTest := holdOut(parse(withMonths(changed), datasets.Options{Lags: 12}))
	for _, c := range []trainers.Config{{}, {Hidden: []int{3}, Validation: new(0.2), Search: budget(500)}} {
		a, b := must(trainers.Fit(t.Context(), train, c)), must(trainers.Fit(t.Context(), other, c))
		if !slices.Equal(a.Params(), b.Params()) || fmt.Sprint(a.Encoder().Inputs, a.Encoder().Targets) != fmt.Sprint(b.Encoder().Inputs, b.Encoder().Targets) {
			t.Errorf("%v has learnt from the test rows", a.Network())
		}
	}
	raw := make([]float64, 13)
	otherTest.Row(raw, 0)
	if slices.Min(raw) < 0 {
		t.Errorf("the first test row has a test value among its inputs: %v", raw)
	}
}

// A loss of the caller's own sees the rows of each search, and those that it stops early on.
func TestInnerSplitsKeepToTimeAndToGroups(t *testing.T) {
	text := "g,x,y\n"
	for i := range 100 {
		text += fmt.Sprintf("g%d,%d,%d\n", i%10, i%7, 1000*(i%10)+i)
	}
	seenBy := func(o datasets.Options, c trainers.Config) (sets [][]int) {
		c.Hidden, c.Search = []int{1}, metaheur.Settings{Evaluations: 200, Workers: 1}
		c.LossFunc = func(truth, predicted []float64) float64 {
			var rows []int
			for _, v := range truth {
				rows = append(rows, int(math.Round(v))%1000)
			}
			if !slices.ContainsFunc(sets, func(s []int) bool { return slices.Equal(s, rows) }) {
				sets = append(sets, rows)
			}
			return metrics.MSE(truth, predicted)
		}
		o.Task = datasets.Regress
		must(trainers.Fit(t.Context(), parse(text, o), c))
		if len(sets) < 2 {
			t.Fatalf("%+v: the loss saw only %v", o, sets)
		}
		return sets
	}
	for _, c := range []trainers.Config{{Validation: new(0.2)}, {Ensemble: 4}} {
		for _, rows := range seenBy(datasets.Options{Split: datasets.SplitByTime}, c) {
			if slices.Max(rows)-slices.Min(rows) != len(rows)-1 || rows[0] > 0 && len(rows) > 20 {
				t.Errorf("by time, a part has the rows %v", rows)
			}
		}
		for _, rows := range seenBy(datasets.Options{Group: "g"}, c) {
			lacksMate := func(row int) bool { return !slices.Contains(rows, (row+10)%100) }
			if slices.ContainsFunc(rows, lacksMate) {
				t.Errorf("by group, a part has the rows %v", rows)
			}
		}
	}
}

func TestFewGroupsGiveASmallerEnsemble(t *testing.T) {
	for groups, want := range map[int]int{1: 0, 3: 3} {
		text := "g,x,y\n"
		for i := range 60 {
			text += fmt.Sprintf("g%d,%d,%v\n", i%groups, i%20, math.Abs(float64(i%20)-9.5))
		}
		m := must(trainers.Fit(t.Context(), parse(text, datasets.Options{Group: "g"}), trainers.Config{}))
		if got := m.Training().Ensemble; got != want {
			t.Errorf("%d groups give %d members, want %d", groups, got, want)
		}
	}
}

func TestForecastFeedsBackItsPredictions(t *testing.T) {
	// A line and a wave obey a recurrence of order four, so a linear model of four lags is exact.
	wave := func(i int) float64 { return 0.5*float64(i) + 10*math.Sin(float64(i)) }
	y := make([]float64, 66)
	for i := range y {
		y[i] = wave(i)
	}
	d := parse(withMonths(y[:60]), datasets.Options{Lags: 4})
	train, _ := holdOut(d)
	fitted := must(trainers.Fit(t.Context(), train, trainers.Config{Hidden: []int{0}, L2: new(0.0), Validation: new(0.0)}))
	m := must(trainers.Read(strings.NewReader(saved(fitted))))

	p := must(m.Forecast(nil, 6))
	got := p.Values.RawMatrix().Data
	if !floats.EqualApprox(got, y[60:], 1e-3) || p.Dates[5].Format("2006-01-02") != "2005-06-01" {
		t.Errorf("got %v on %v, want %v", got, p.Dates, y[60:])
	}
	var months []map[string]string
	for i := range 6 {
		months = append(months, map[string]string{"month": fmt.Sprintf("2005-%02d", i+1)})
	}
	for way, p := range map[string]*trainers.Predictions{"from data": must(m.Forecast(d, 6)), "named": must(m.PredictNamed(months...))} {
		if !slices.Equal(p.Values.RawMatrix().Data, got) {
			t.Errorf("%s: got %v, want %v", way, p.Values.RawMatrix().Data, got)
		}
	}

	longer := parse(withMonths(y), datasets.Options{Lags: 4})
	goneOn := must(trainers.Fit(t.Context(), longer, trainers.Config{Init: m, Search: budget(1)}))
	if next := must(goneOn.Forecast(nil, 1)); next.Dates[0].Format("2006-01") != "2005-07" {
		t.Errorf("after more training the forecast starts on %v", next.Dates[0])
	}
}

func TestVersion2SeriesStillForecasts(t *testing.T) {
	var want []float64
	if err := json.Unmarshal(must(os.ReadFile("../testdata/series-v2/answers.json")), &want); err != nil {
		t.Fatal(err)
	}
	got := must(must(trainers.Load("../testdata/series-v2/model.json")).Forecast(nil, len(want))).Values.RawMatrix().Data
	if !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCodesInTimeAreLearntFromEarlierRows(t *testing.T) {
	// Each shop opens on a day of its own and then closes, so an honest code is 0 throughout and tells nothing.
	rnd := rand.New(rand.NewPCG(1, 1))
	text := "day,shop,y\n"
	for shop := range 120 {
		level := rnd.NormFloat64()
		for range 6 {
			text += fmt.Sprintf("%d-01-01,s%d,%v\n", 1900+shop, shop, level)
		}
	}
	c := trainers.Config{Hidden: []int{0}, Validation: new(0.0)}
	for _, o := range []datasets.Options{{Split: datasets.SplitAtRandom}, {Split: datasets.SplitByTime}, {Group: "day"}} {
		m := must(trainers.Fit(t.Context(), parse(text, o), c))
		if peeked := m.Training().Best < 0.5; peeked != (o.Split == datasets.SplitAtRandom) {
			t.Errorf("split %v, group %q: the loss is %v", o.Split, o.Group, m.Training().Best)
		}
	}
}
