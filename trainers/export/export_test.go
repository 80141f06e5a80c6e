package export_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/export"
)

// must returns v. Its panic fails the test with the caller in the trace.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Names and labels that would be code, a wildcard or a number if they did not stay text.
const oddName = `size */ #error "/*" ??/`

var (
	colours = []string{"=1+1", "r*", "red", "01", `a\`, "_x0041_"}
	kinds   = []string{"=SUM(A1)", "*/ x", "温度"}
)

// shop has a date, categories, a target-encoded column, one with an outlier, one with a heavy tail, gaps, and four possible targets.
func shop(targets ...string) *datasets.Dataset {
	rnd := rand.New(rand.NewPCG(1, 1))
	records := [][]string{{oddName, "colour", "sold", "town", "h1", "price", "cost", "two", "three"}}
	for i := range 600 {
		size, colour, pay := 100+20*rnd.Float64(), rnd.IntN(len(colours)), math.Exp(2.5*rnd.NormFloat64())
		sold := time.Date(2020, 1, 1, rnd.IntN(20_000), 0, 0, 0, time.UTC)
		price := 10*math.Sin(size/4) + 4*float64(colour+i%120%3+int(sold.Weekday())) + math.Log(pay)
		record := []string{
			fmt.Sprint(size), colours[colour], sold.Format(time.DateTime), fmt.Sprint("t", i%120), fmt.Sprint(pay),
			fmt.Sprint(price), fmt.Sprint(size - price), fmt.Sprint(price > 25), kinds[int(size-100)/7],
		}
		if i%20 == 1 {
			record[rnd.IntN(5)] = ""
		}
		records = append(records, record)
	}
	records[1][0] = "999999"
	o := datasets.Options{Targets: targets}
	o.Drop = slices.DeleteFunc(slices.Clone(records[0][5:]), func(name string) bool { return slices.Contains(targets, name) })
	return load(records, o)
}

func load(records [][]string, o datasets.Options) *datasets.Dataset {
	var text bytes.Buffer
	return must(datasets.New(must(datasets.Read(must(&text, csv.NewWriter(&text).WriteAll(records)), "t", o)), o))
}

// trending is a series whose model works on changes.
func trending() *datasets.Dataset {
	records := [][]string{{"day", "load"}}
	for i := range 200 {
		day := time.Date(2020, 1, 1+i, 0, 0, 0, 0, time.UTC)
		records = append(records, []string{day.Format(time.DateOnly), fmt.Sprint(0.5*float64(i) + math.Sin(float64(i)))})
	}
	return load(records, datasets.Options{Lags: 2})
}

// plane is so simple that the default model is linear.
func plane() *datasets.Dataset {
	var x [][]float64
	var y []float64
	for i := range 60 {
		year, depth := float64(1990+i%17), math.Sin(float64(i))
		x = append(x, []float64{year, depth})
		y = append(y, 3+0.5*year-2*depth)
	}
	return must(datasets.FromRows(x, y, datasets.Regress))
}

// surface is an exact quadratic in two numbers far from 0 and a category, so the default model is that.
func surface() *datasets.Dataset {
	records := [][]string{{"year", "catalyst", "depth", "y"}}
	for i := range 18 {
		year, depth, catalyst := float64(1990+5*(i%3)), float64(10+i/3%3), i/9
		y := (year-1994)*(year-1994)/8 - (year-1995)*depth/4 + depth*depth*2 + float64(catalyst)*depth
		records = append(records, []string{fmt.Sprint(year), []string{"Pd", "Pt"}[catalyst], fmt.Sprint(depth), fmt.Sprint(y)})
	}
	return load(records, datasets.Options{Task: datasets.Regress})
}

// A sample is a model with rows to try it on: complete ones first, then each column missing in turn, and last a far one.
type sample struct {
	*trainers.Model
	rows [][]float64
}

const completeRows = 2

func newSample(d *datasets.Dataset, c trainers.Config) sample {
	if len(c.Hidden) > 0 {
		c.Search = metaheur.Settings{Evaluations: 600}
	}
	s := sample{Model: must(trainers.Fit(context.Background(), d, c))}
	if _, rules := s.BoostedRules(0); c.Boost > 0 && rules == 0 {
		panic("the sample lacks its rules")
	}
	d = must(s.Encoder().Align(d))
	width := len(d.Inputs())
	for i := 2; len(s.rows) <= completeRows+width; i++ {
		row := make([]float64, width)
		d.Row(row, i)
		if gap := len(s.rows) - completeRows; gap == width {
			row[width-1] *= 1e4
		} else if gap >= 0 {
			row[gap] = math.NaN()
		}
		s.rows = append(s.rows, row)
	}
	return s
}

// costlySamples have logits or plain scores, of two classes or three.
var costlySamples = sync.OnceValue(func() (all []sample) {
	for _, net := range []trainers.Kind{trainers.MLP, trainers.RBF} {
		all = append(all,
			newSample(shop("two"), trainers.Config{Net: net, Hidden: []int{3}, Costs: map[string]float64{"false": 30}}),
			newSample(shop("three"), trainers.Config{Net: net, Hidden: []int{3}, Costs: map[string]float64{kinds[1]: 1e4, kinds[2]: 0.5}}))
	}
	return all
})

var samples = sync.OnceValue(func() (all []sample) {
	for _, net := range []trainers.Kind{trainers.MLP, trainers.RBF, trainers.TSK} {
		for _, d := range []*datasets.Dataset{shop("price", "cost"), shop("two"), shop("three"), trending()} {
			all = append(all, newSample(d, trainers.Config{Net: net, Hidden: []int{3}}))
		}
	}
	return append(append(all, costlySamples()...),
		newSample(shop("price"), trainers.Config{Hidden: []int{4, 3}, Activation: new(nn.ReLU), Ensemble: 2}),
		newSample(shop("two"), trainers.Config{Hidden: []int{3}, Activation: new(nn.Step)}),
		newSample(shop("price"), trainers.Config{Hidden: []int{3}, Paper: true}),
		newSample(shop("price"), trainers.Config{Boost: 300}),
		newSample(shop("three"), trainers.Config{Net: trainers.TSK, Hidden: []int{2}, Boost: 20}),
		newSample(surface(), trainers.Config{}),
		newSample(plane(), trainers.Config{}),
	)
})

func (s sample) write(format func(io.Writer, *trainers.Model) error) []byte {
	var b bytes.Buffer
	return must(&b, format(&b, s.Model)).Bytes()
}

// check compares an export's answer for row i with the model's own.
func (s sample) check(t *testing.T, i int, got []float64, tolerance float64) (class int) {
	t.Helper()
	want := make([]float64, s.Outputs())
	class = must(s.PredictRow(want, s.rows[i]))
	near := func(a, b float64) bool { return math.Abs(a-b) <= tolerance*max(1, math.Abs(b)) }
	if !slices.EqualFunc(got, want, near) {
		t.Errorf("%v on %v: got %v, want %v", s.Network(), s.rows[i], got, want)
	}
	return class
}

func TestTheSamplesHaveEveryEncoding(t *testing.T) {
	all := samples()
	in := all[0].Encoder().Inputs
	if in[0].Limit == 0 || len(in[1].Categories) != len(colours) || len(in[2].Cycles) != 3 || len(in[3].Codes) == 0 || in[4].Spread == 0 {
		t.Errorf("the shop is encoded as %+v", in)
	}
	if all[3].Encoder().Targets[0].From == 0 || all[len(all)-1].Encoder().Inputs[0].Horizon == 0 {
		t.Error("no sample is differenced, or none has an outlier threshold")
	}
}

func TestCostsDecideSomeRowOfEachCostlySample(t *testing.T) {
	for _, s := range costlySamples() {
		scores := make([]float64, s.Outputs())
		if !slices.ContainsFunc(s.rows, func(row []float64) bool { return must(s.PredictRow(scores, row)) != floats.MaxIdx(scores) }) {
			t.Errorf("%v with the costs %v predicts the likeliest class in every row", s.Network(), s.Costs())
		}
	}
}

func TestAModelThatIsTooLargeOrEmptyIsRefused(t *testing.T) {
	d := must(datasets.FromRows([][]float64{{0}, {1}, {2}}, []float64{0, 1, 4}, datasets.Regress))
	c := trainers.Config{Hidden: []int{100_001}, Algorithm: metaheur.Random{}, Search: metaheur.Settings{Evaluations: 1, Population: 1}}
	huge := must(trainers.Fit(t.Context(), d, c))
	for name, format := range map[string]func(io.Writer, *trainers.Model) error{
		"an equation": export.Text, "a workbook": export.Workbook, "a C function": export.C,
	} {
		var b bytes.Buffer
		if err := format(&b, huge); err == nil || !strings.Contains(err.Error(), "mlp 1-100001-1 (tanh) is too large for "+name) {
			t.Errorf("%s: got %v", name, err)
		}
		if format(&b, nil) == nil || format(&b, &trainers.Model{}) == nil || b.Len() > 0 {
			t.Errorf("%s: an empty model is not refused, or %d bytes were written", name, b.Len())
		}
	}
}
