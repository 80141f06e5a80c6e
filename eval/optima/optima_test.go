package optima

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/optimize"
)

// fit returns a linear model of y = 2a + b, plus 5 for the second kind. In its rows b stays near a. The header names a, b, kind and y.
func fit(t *testing.T, header string, kinds ...string) *trainers.Model {
	t.Helper()
	rnd := rand.New(rand.NewPCG(1, 2))
	text := header + "\n"
	for i := range 200 {
		a := 10 * rnd.Float64()
		b := a + rnd.Float64()
		text += fmt.Sprintf("%v,%v,%s,%v\n", a, b, kinds[i%2], 2*a+b+float64(5*(i%2))+0.01*rnd.NormFloat64())
	}
	table, err := datasets.Read(strings.NewReader(text), "t.csv", datasets.Options{})
	must(t, err)
	data, err := datasets.New(table, datasets.Options{})
	must(t, err)
	m, err := trainers.Fit(t.Context(), data, trainers.Config{Hidden: []int{0}, Search: metaheur.Settings{Workers: 1}})
	must(t, err)
	m, err = m.Calibrated(datasets.Fold{Test: data}, nil)
	must(t, err)
	return m
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// reportOf makes a front by hand, with a point for each value of a. Its goals are the target, and −a.
func reportOf(m *trainers.Model, as ...float64) *Report {
	enc := m.Encoder()
	res := &optimize.Result{Interval: 0.9, Compromise: len(as) / 2, Inputs: []optimize.Input{
		{Name: enc.Inputs[0].Name, High: 10},
		{Name: enc.Inputs[1].Name, High: 11},
		{Name: enc.Inputs[2].Name, Choices: enc.Inputs[2].Categories},
	}}
	res.Goals = []optimize.Column{{Kind: optimize.OutputColumn}, {Kind: optimize.Computed}}
	for _, a := range as {
		y := 3*a + 0.5
		res.Points = append(res.Points, optimize.Point{
			X:       []float64{a, a + 0.5, 0},
			Inputs:  []string{fmt.Sprint(a), fmt.Sprint(a + 0.5), enc.Inputs[2].Categories[0]},
			Outputs: []float64{y}, Lower: []float64{y - 1}, Upper: []float64{y + 2},
			Goals: []float64{y, -a},
		})
	}
	goals := []optimize.Goal{{Expression: enc.Targets[0].Name, Maximize: true}, {Expression: "-a", Maximize: true}}
	return &Report{Model: m, Query: optimize.Query{Goals: goals}, Result: res}
}

func csvOf(t *testing.T, r *Report) [][]string {
	t.Helper()
	var b strings.Builder
	must(t, r.WriteCSV(&b))
	rows, err := csv.NewReader(strings.NewReader(b.String())).ReadAll()
	must(t, err)
	return rows
}

func TestCSVKeepsTextAndDigits(t *testing.T) {
	got := csvOf(t, reportOf(fit(t, "a,=b,kind,y", "@x", "z"), 2, 0.1234567890123))
	want := [][]string{
		{"a", "'=b", "kind", "y", "lower", "upper", "'-a", "compromise"},
		{"2", "2.5", "'@x", "6.5", "5.5", "8.5", "-2", "false"},
	}
	if !slices.EqualFunc(got[:2], want, slices.Equal) || got[2][6] != "-0.1234567890123" || got[2][7] != "true" {
		t.Errorf("got %q", got)
	}
}

func TestCSVNamesDoNotClash(t *testing.T) {
	r := reportOf(fit(t, "lower,y_upper,compromise,y", "p", "q"), 1, 2)
	r.Query.Goals[1].Expression = "lower" // a name, but not that column's values
	want := []string{"lower", "y_upper", "compromise", "y", "y_lower", "y_upper_2", "lower_2", "compromise_2"}
	if got := csvOf(t, r)[0]; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestRounded(t *testing.T) {
	for _, c := range []struct {
		v, span float64
		want    string
	}{
		{81.23456, 40, "81.23"},
		{28, 364, "28.00"},
		{123456.7, 1e6, "123457"},
		{1000.2512, 1, "1000.25"},
		{0.00314159, 1, "0.003142"},
		{-3.14159e-7, 1, "-3.142e-07"},
		{math.Copysign(0, -1), 1, "0"},
		{2.5, 0, "2.500"},
		{math.NaN(), 1, "NaN"},
	} {
		if got := rounded(c.v, c.span); got != c.want {
			t.Errorf("rounded(%v, %v) = %s, want %s", c.v, c.span, got, c.want)
		}
	}
}

func TestRoundingLosesLittleOfTheValueOrTheSpan(t *testing.T) {
	rnd := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		v := rnd.NormFloat64() * math.Pow(10, 40*rnd.Float64()-20)
		span := math.Abs(v) * math.Pow(10, 10*rnd.Float64()-8)
		got, err := strconv.ParseFloat(rounded(v, span), 64)
		if err != nil || math.Abs(got-v) > min(math.Abs(v)/1000, span/100) {
			t.Fatalf("rounded(%v, %v) = %s", v, span, rounded(v, span))
		}
	}
}

func TestEdges(t *testing.T) {
	wide, plain := optimize.Input{Low: 1e-5, High: 1}, optimize.Input{High: 10}
	got := []string{edgeWords(wide, 1e-5), edgeWords(wide, 1e-4), edgeWords(plain, 1e-9), edgeWords(plain, 9.9), edgeWords(plain, 9.9999)}
	if want := []string{" (at the lower end)", "", " (at the lower end)", "", " (at the upper end)"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestShownPointsAreSpreadByDistanceAndNotByCount(t *testing.T) {
	as := []float64{10, 7.5, 5, 2.5}
	for i := range 60 {
		as = append(as, 0.059-float64(i)/1000)
	}
	r := reportOf(fit(t, "a,b,kind,y", "p", "q"), as...)
	if got, want := r.spreadPoints(6), []int{0, 1, 2, 3, r.Result.Compromise, 63}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAWideFrontGoesOnBelow(t *testing.T) {
	long := strings.Repeat("n", 50)
	var b strings.Builder
	must(t, reportOf(fit(t, long+"1,"+long+"2,ki\x1bnd,y", "p", "q"), 3, 2, 1).WriteText(&b))
	text := b.String()
	tooLong := slices.ContainsFunc(strings.Split(text, "\n"), func(line string) bool { return len(line) > lineWidth })
	if tooLong || strings.Count(text, "\n2 * ") < 2 || strings.Count(text, long+"2") != 2 || strings.Contains(text, "\x1b") {
		t.Error(text)
	}
}

func TestProfileFollowsTheProcess(t *testing.T) {
	r := reportOf(fit(t, "a,b,kind,y", "p", "q"), 4.01)
	p, err := r.profileOf(0)
	must(t, err)
	if p.xs[0] != 0 || p.xs[len(p.xs)-1] != 10 || p.xs[p.best] != 4.01 {
		t.Fatalf("the values are %v, and the best is number %d", p.xs, p.best)
	}
	for i, a := range p.xs {
		y := p.outputs.At(i, 0)
		if math.Abs(y-(2*a+4.51)) > 0.1 || p.intervals.Lower[i][0] >= y || p.intervals.Upper[i][0] <= y {
			t.Errorf("at %v the prediction is %v, within %v and %v", a, y, p.intervals.Lower[i], p.intervals.Upper[i])
		}
		gap := math.Abs(a - 4.01) // up to 0.5 in training
		if gap < 0.4 && p.outside[i] || gap > 1.5 && !p.outside[i] {
			t.Errorf("at %v, outside is %v", a, p.outside[i])
		}
	}
	p, err = r.profileOf(2)
	must(t, err)
	if step := p.outputs.At(1, 0) - p.outputs.At(0, 0); math.Abs(step-5) > 0.1 {
		t.Errorf("the second kind adds %v", step)
	}
}

func TestPageEscapesUsersText(t *testing.T) {
	m := fit(t, "<script>a,b,<script>kind,<script>y", "</svg><script>", "q")
	for _, r := range []*Report{reportOf(m, 3), reportOf(m, 3, 2, 1)} {
		r.Name, r.Command, r.Warnings, r.Query.Where = "<script>", "<script>", []string{"<script>doubt"}, []string{"<script>"}
		var b strings.Builder
		must(t, r.WriteHTML(&b))
		html := b.String()
		if strings.Contains(html, "<script") || !strings.Contains(html, "&lt;script&gt;doubt") || strings.Count(html, "<figure") < 3 {
			t.Errorf("the page of %d points is wrong", len(r.Result.Points))
		}
	}
}

func TestAnIncompleteReportIsAnError(t *testing.T) {
	mismatched := reportOf(fit(t, "a,b,kind,y", "p", "q"), 1)
	mismatched.Query.Goals = nil
	for _, r := range []*Report{{}, mismatched} {
		var b strings.Builder
		_, _, plotErr := r.Plot("a.svg")
		if plotErr == nil || r.WriteText(&b) == nil || r.WriteCSV(&b) == nil || r.WriteHTML(&b) == nil {
			t.Error("no error")
		}
	}
}

func TestAnInputIsShownAsZeroOnlyIfThatIsInItsRange(t *testing.T) {
	for high, want := range map[float64]string{0: "0", -1: "-1.000"} {
		r := Report{Result: &optimize.Result{Inputs: []optimize.Input{{Low: -1e7, High: high}}}}
		if got := r.inputText(optimize.Point{X: []float64{-1}}, 0); got != want {
			t.Errorf("up to %v, -1 is shown as %s", high, got)
		}
	}
}
