package forecast

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// table has monthly series of one length, named s0, s1 and so on. Any price is nil, or has the same shape as y.
func table(y, price [][]float64) *datasets.Table {
	var names []string
	var months []time.Time
	for s := range y {
		for t := range y[s] {
			names = append(names, fmt.Sprint("s", s))
			months = append(months, time.Date(2000, time.Month(1+t), 1, 0, 0, 0, 0, time.UTC))
		}
	}
	columns := []datasets.Column{datasets.TextColumn("name", names), datasets.TimeColumn("month", months)}
	if price != nil {
		columns = append(columns, datasets.Column{Name: "price", Values: slices.Concat(price...)})
	}
	return &datasets.Table{Name: "t", Columns: append(columns, datasets.Column{Name: "y", Values: slices.Concat(y...)})}
}

func panel(y, price [][]float64) *datasets.Panel {
	return must(datasets.NewPanel(table(y, price), datasets.Options{Group: "name"}))
}

func fit(t *testing.T, p *datasets.Panel, c Config) (*Model, *Backtest) {
	t.Helper()
	m, b, err := Fit(t.Context(), p, c)
	if err != nil {
		t.Fatal(err)
	}
	return m, b
}

// cycles returns series of very different sizes, with a season, and with a noisy cycle that only a network can follow.
func cycles(count, length int, seed uint64) (y [][]float64) {
	random := rand.New(rand.NewPCG(seed, 1))
	for range count {
		size, phase := math.Exp(3*random.NormFloat64()), 7*random.Float64()
		values := make([]float64, length)
		var last, before float64
		for t := range values {
			last, before = 1.5*last-0.9*before+0.03*random.NormFloat64(), last
			values[t] = size * math.Exp(last+0.2*math.Sin(math.Pi*float64(t)/6+phase))
		}
		y = append(y, values)
	}
	return y
}

func heads(y [][]float64, n int) (first [][]float64) {
	for _, values := range y {
		first = append(first, slices.Clone(values[:n]))
	}
	return first
}

func TestOneNetworkServesNewSeries(t *testing.T) {
	const past, steps = 72, 4
	m, b := fit(t, panel(cycles(40, past, 1), nil), Config{Ahead: steps})
	if own, theta := b.Model.Overall.MASE, b.Theta.Overall.MASE; own > 0.8*theta || len(b.Model.BySteps) != steps {
		t.Errorf("the MASE is %.3f over %d steps, and Theta's %.3f", own, len(b.Model.BySteps), theta)
	}
	others := cycles(300, past+steps, 2)
	unseen := table(heads(others, past), nil)
	for i := range unseen.Columns[0].Categories {
		unseen.Columns[0].Categories[i] += "-new"
	}
	r := must(m.Forecast(Query{Data: must(m.Panel().Match(unseen)), Level: 0.8}))
	var own, naive, inside float64
	for s, f := range r.Forecasts {
		for h, actual := range others[s][past:] {
			own += math.Abs(f.Values[h]-actual) / actual
			naive += math.Abs(others[s][past+h-12]-actual) / actual
			if f.Lower[h] <= actual && actual <= f.Upper[h] {
				inside += 1.0 / (300 * steps)
			}
		}
	}
	if own > 0.6*naive || inside < 0.73 || inside > 0.88 {
		t.Errorf("the error is %.2f times the seasonal naive one, and 80%% intervals hold %.2f", own/naive, inside)
	}
	if got := r.Forecasts[7].Time(1).Format(time.DateOnly); got != "2006-02-01" {
		t.Errorf("the second step is on %s", got)
	}
}

// Whatever comes after an origin, the window, its seasonal indices and its scale are the same, and so is all else that is made there.
func TestNoLaterValueReachesAForecast(t *testing.T) {
	const length, steps = 80, 3
	y := cycles(4, length, 3)
	price := cycles(4, length, 4)
	for s := range y {
		floats.Div(y[s], price[s])
		y[s][20], y[s][62], y[s][63] = math.NaN(), math.NaN(), math.NaN()
	}
	c := Config{Ahead: steps, Network: trainers.Config{Search: metaheur.Settings{Evaluations: 600}}}
	// run scrambles the values from a step on, and makes some negative, which would end the logs.
	run := func(from int) (method, []track, []trial) {
		changed := heads(y, length)
		for s := range changed {
			for t := from; t < length; t++ {
				changed[s][t] *= float64(t%5*100 - 150)
			}
		}
		p := panel(changed, price)
		all := tracksOf(p)
		m, trials, err := backtest(t.Context(), all, p.Clock, c)
		if err != nil {
			t.Fatal(err)
		}
		return m, all, trials
	}
	m, tracks, trials := run(length)
	for _, from := range []int{60, 64, 71} {
		other, _, otherTrials := run(from)
		if !slices.Equal(m.Network.Params(), other.Network.Params()) {
			t.Errorf("the values from %d on reached the network", from)
		}
		compared := 0
		for i, a := range trials {
			b := otherTrials[i]
			isSame := reflect.DeepEqual(a.outlook, b.outlook) && a.scale == b.scale && slices.Equal(a.rivalTheta, b.rivalTheta)
			if isEarlier := len(a.track.values) <= from; isSame != isEarlier {
				t.Errorf("with other values from %d on, the forecast from %d is the same: %v", from, len(a.track.values), isSame)
			} else if isEarlier {
				compared++
			}
		}
		if compared == 0 {
			t.Errorf("no forecast is from before %d", from)
		}
	}
	// A training window does not see its own targets either.
	_, otherTracks, _ := run(40)
	inputs, targets := m.example(tracks[0], 40)
	otherInputs, otherTargets := m.example(otherTracks[0], 40)
	if inputs == nil || !slices.Equal(inputs, otherInputs) || slices.Equal(targets, otherTargets) {
		t.Errorf("the windows are %v and %v", inputs, otherInputs)
	}
}

func TestScoresAreThoseOfTheirFormulas(t *testing.T) {
	// The naive forecast of 0, 2, 4, ... misses by 2h, and by 2 within the past.
	p := must(datasets.NewPanel(&datasets.Table{Columns: []datasets.Column{{Name: "y", Values: floats.Span(make([]float64, 8), 0, 14)}}},
		datasets.Options{}))
	_, b := fit(t, p, Config{Ahead: 2})
	want := []Scores{{MASE: 1, SMAPE: (400.0/22 + 400.0/26) / 2, MAE: 2}, {MASE: 2, SMAPE: 800.0 / 24, MAE: 4}}
	if got := fmt.Sprintf("%.6f %.6f", b.Naive.BySteps, b.Naive.Overall.MASE); got != fmt.Sprintf("%.6f %.6f", want, 1.5) {
		t.Errorf("got %s, want %v", got, want)
	}
}

func TestPlannedInputs(t *testing.T) {
	const past, steps = 90, 3
	for name, effect := range map[string]func(base, price float64) float64{
		"added":      func(base, price float64) float64 { return base - 30*price },
		"multiplied": func(base, price float64) float64 { return base * math.Exp(-price) },
	} {
		random := rand.New(rand.NewPCG(7, 8))
		var y, price []float64
		for t := range past + steps {
			price = append(price, 1+2*random.Float64())
			y = append(y, effect(200+float64(t)+20*math.Sin(math.Pi*float64(t)/6)+random.NormFloat64(), price[t]))
		}
		planned := slices.Concat(y[:past], slices.Repeat([]float64{math.NaN()}, steps))
		m, b := fit(t, panel([][]float64{planned}, [][]float64{price}), Config{Ahead: steps})
		r := must(m.Forecast(Query{}))
		for h, v := range r.Forecasts[0].Values {
			if math.Abs(v/y[past+h]-1) > 0.04 || len(r.Warnings) > 0 {
				t.Errorf("%s: got %.1f for %.1f, with the warnings %v", name, v, y[past+h], r.Warnings)
			}
		}
		if b.Unplanned.Overall.MAE < 3*b.Model.Overall.MAE {
			t.Errorf("%s: the MAE is %.2f with the plan, and %.2f without", name, b.Model.Overall.MAE, b.Unplanned.Overall.MAE)
		}
		withoutPlan := must(m.Panel().Match(table([][]float64{y}, [][]float64{price})))
		if r := must(m.Forecast(Query{Data: withoutPlan})); !strings.Contains(fmt.Sprint(r.Warnings), `holds "price"`) {
			t.Errorf("%s: without a plan the warnings are %v", name, r.Warnings)
		}
	}
}

func TestOddSeriesGetSaneForecasts(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	shapes := []func(t float64) float64{
		func(float64) float64 { return 0 },
		func(float64) float64 { return -3 },
		func(t float64) float64 { return max(50-2*t, 0) },
		func(t float64) float64 { return math.Pow(1.5, t) },
		func(float64) float64 { return math.Floor(1.2 * random.Float64()) },
		func(float64) float64 { return math.Exp(20 * random.NormFloat64()) },
		func(float64) float64 { return 1e150 * random.NormFloat64() },
		func(float64) float64 { return 1e-200 * random.Float64() },
		func(t float64) float64 { return []float64{t, math.NaN()}[int(t)%3%2] },
	}
	var y [][]float64
	for _, shape := range shapes {
		for _, length := range []int{1, 2, 5, 40} {
			values := make([]float64, length)
			for t := range values {
				values[t] = shape(float64(t))
			}
			y = append(y, values)
		}
	}
	panels := []*datasets.Panel{panel(y, nil)}
	for _, values := range y {
		panels = append(panels, panel([][]float64{values}, nil))
	}
	for _, p := range panels {
		m, _ := fit(t, p, Config{Ahead: 4, Network: trainers.Config{Search: metaheur.Settings{Evaluations: 300}}})
		m = must(Read(bytes.NewReader(written(m))))
		for _, f := range must(m.Forecast(Query{Level: 0.999})).Forecasts {
			present := slices.DeleteFunc(slices.Clone(f.Past), math.IsNaN)
			low, high := slices.Min(present), slices.Max(present)
			for h, v := range f.Values {
				isOrdered := f.Lower[h] <= v && v <= f.Upper[h] && !math.IsInf(f.Upper[h], 0)
				isNear := len(f.Past) < 40 || 2*low-high <= v && v <= 2*high-low
				if !isOrdered || !isNear || low >= 0 && f.Lower[h] < 0 || low == high && math.Abs(v-low) > 1e-9*math.Abs(low) {
					t.Fatalf("%v goes on with %v, from %v to %v", f.Past, f.Values, f.Lower, f.Upper)
				}
			}
		}
	}
}

func written(m *Model) []byte {
	var b bytes.Buffer
	if err := m.Write(&b); err != nil {
		panic(err)
	}
	return b.Bytes()
}

func TestAnyTrainerAndNetworkServes(t *testing.T) {
	p := panel(cycles(5, 60, 5), nil)
	for _, c := range []trainers.Config{
		{Algorithm: metaheur.ClbGWO{}}, {Algorithm: must(metaheur.Parse("adam"))}, {Net: trainers.RBF}, {Net: trainers.TSK}, {Hidden: []int{0}},
	} {
		c.Search.Evaluations = 900
		m, _ := fit(t, p, Config{Ahead: 2, Network: c})
		if net := m.Network(); net.Kind() != c.Net || c.Algorithm != nil && net.Training().Algorithm != metaheur.Name(c.Algorithm) {
			t.Errorf("%+v gave %s by %s", c, net.Describe(), net.Training().Algorithm)
		}
	}
}

func TestAFileGivesTheSameForecasts(t *testing.T) {
	p := panel(cycles(2, 1100, 6), nil)
	c := Config{Ahead: 2, Network: trainers.Config{Search: metaheur.Settings{Evaluations: 300, Workers: 1}}}
	m, _ := fit(t, p, c)
	file := written(m)
	want := must(m.Forecast(Query{Data: p, Level: 0.9})).Forecasts[1]
	got := must(must(Read(bytes.NewReader(file))).Forecast(Query{Level: 0.9})).Forecasts[1]
	if !slices.Equal(got.Upper, want.Upper) || !got.Time(0).Equal(want.Time(0)) || len(got.Past) != 1000 {
		t.Errorf("got %v on %v from %d values, want %v on %v", got.Upper, got.Time(0), len(got.Past), want.Upper, want.Time(0))
	}
	for want, damaged := range map[string][]byte{
		"cut off":  file[:len(file)/2],
		"checksum": bytes.Replace(file, []byte(`"s1"`), []byte(`"s2"`), 1),
		"newer":    bytes.Replace(file, []byte(`"version":1`), []byte(`"version":2`), 1),
		"window":   bytes.Replace(file, []byte(`"window":12`), []byte(`"window":11`), 1),
	} {
		if _, err := Read(bytes.NewReader(damaged)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := trainers.Read(bytes.NewReader(file)); err == nil || !strings.Contains(err.Error(), "model for forecasts") {
		t.Errorf("as a model of a table: %v", err)
	}
}

func TestMisuseIsAnError(t *testing.T) {
	p := panel(cycles(1, 30, 7), nil)
	m, _ := fit(t, p, Config{Ahead: 2})
	errorOf := func(_ *Result, err error) error { return err }
	_, _, nilErr := Fit(t.Context(), nil, Config{})
	_, _, longErr := Fit(t.Context(), p, Config{Ahead: 1001})
	_, scoreErr := m.Score(p)
	for i, err := range []error{
		nilErr, longErr, scoreErr, new(Model).Write(&bytes.Buffer{}), errorOf(new(Model).Forecast(Query{})),
		errorOf(m.Forecast(Query{Steps: 3})), errorOf(m.Forecast(Query{Level: 1})), errorOf(m.Forecast(Query{Data: &datasets.Panel{}})),
	} {
		if err == nil {
			t.Errorf("case %d has no error", i)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if m, _, err := Fit(ctx, p, Config{Ahead: 2}); !errors.Is(err, context.Canceled) || m == nil {
		t.Errorf("an interrupted fit gave %v, %v", m, err)
	}
}

func TestAnOutlierIsNoSeasonButAYearlyPeakIs(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	for _, odd := range []float64{1, 1e4} {
		once, yearly := make([]float64, 60), make([]float64, 60)
		for t := range once {
			once[t] = 100 + 2*random.NormFloat64()
			yearly[t] = once[t]
			if t%12 == 2 {
				yearly[t] *= odd / 100
			}
		}
		once[50] = odd
		m, _ := fit(t, panel([][]float64{once, yearly}, nil), Config{Ahead: 4})
		for s, want := range [][]float64{{100, 100, 100, 100}, {100, 100, odd, 100}} {
			if got := must(m.Forecast(Query{})).Forecasts[s].Values; !floats.EqualApprox(got, want, 0.06) {
				t.Errorf("got %.1f, want %v", got, want)
			}
		}
	}
}

func TestAPlanThatBreaksItsSeasonIsWarnedOf(t *testing.T) {
	y, promotion := cycles(1, 50, 8)[0], make([]float64, 50)
	for t := 0; t < 48; t += 12 {
		promotion[t] = 1
	}
	y[48], y[49] = math.NaN(), math.NaN()
	for month, warns := range map[int]bool{48: false, 49: true} {
		plan := slices.Clone(promotion)
		plan[month] = 1
		m, _ := fit(t, panel([][]float64{y}, [][]float64{plan}), Config{Ahead: 2})
		if got := fmt.Sprint(must(m.Forecast(Query{})).Warnings); strings.Contains(got, "seasonal pattern") != warns {
			t.Errorf("for month %d the warnings are %s", month, got)
		}
	}
}

// The backtest of so short a series has no network. A damped drift stands in for it there, and beats Theta on steady growth.
func TestANetworkThatWasNotTestedKeepsItsShare(t *testing.T) {
	y := make([]float64, 16)
	for i := range y {
		y[i] = 100 * math.Pow(1.05, float64(i))
	}
	m, _ := fit(t, panel([][]float64{y}, nil), Config{Ahead: 1})
	if share := m.Design().Share; m.Network() == nil || share <= 0 || share > 0.2 {
		t.Errorf("the network %v has a share of %v", m.Network().Describe(), share)
	}
}
