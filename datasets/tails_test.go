package datasets

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"
)

// oneInput returns a regression on x.
func oneInput(x []float64) *Dataset {
	y := make([]float64, len(x))
	for i := range y {
		y[i] = float64(i) + 0.5
	}
	table := &Table{Columns: []Column{{Name: "a", Values: x}, {Name: "y", Values: y}}}
	return must(New(table, Options{Keep: []string{"all"}}))
}

func encodeEach(e *Encoder, x ...float64) []float64 {
	encoded := make([]float64, len(x))
	for i := range x {
		e.Encode(encoded[i:], x[i:])
	}
	return encoded
}

func drawn(n int, draw func(*rand.Rand) float64) []float64 {
	rnd := rand.New(rand.NewPCG(1, 1))
	x := make([]float64, n)
	for i := range x {
		x[i] = draw(rnd)
	}
	return x
}

func TestRobustScalingLeavesOrdinaryColumnsAlone(t *testing.T) {
	for name, draw := range map[string]func(*rand.Rand) float64{
		"normal":        (*rand.Rand).NormFloat64,
		"exponential":   (*rand.Rand).ExpFloat64,
		"a rare flag":   func(r *rand.Rand) float64 { return math.Floor(r.Float64() + 0.02) },
		"serial number": func(r *rand.Rand) float64 { return 1e15 + float64(r.IntN(5)) },
		"tiny units":    func(r *rand.Rand) float64 { return 1e-30 * r.Float64() },
	} {
		d := oneInput(drawn(2000, draw))
		got := must(NewEncoder(d, Robust)).Inputs[0]
		want := must(NewEncoder(d, Standard)).Inputs[0]
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
		if len(d.Summary().Warnings) > 0 {
			t.Errorf("%s: got the warnings %q", name, d.Summary().Warnings)
		}
	}
}

func TestAnOutlierLeavesTheOthersTheirSpread(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := drawn(rapid.IntRange(30, 300).Draw(t, "rows"), (*rand.Rand).NormFloat64)
		ordinary := slices.Clone(x[1:])
		x[0] = rapid.SampledFrom([]float64{-1, 1}).Draw(t, "sign") * math.Pow(10, rapid.Float64Range(3, 308).Draw(t, "size"))
		e := must(NewEncoder(oneInput(x), Robust))
		encoded := encodeEach(e, ordinary...)
		if spread := stat.StdDev(encoded, nil); spread < 0.8 || stat.Correlation(encoded, ordinary, nil) < 1-1e-12 {
			t.Fatalf("the others have the deviation %v, or are bent: %+v", spread, e.Inputs[0])
		}
		if outlier := encodeEach(e, x[0])[0]; math.Abs(outlier) > 5 || outlier*x[0] < 0 {
			t.Fatalf("the outlier becomes %v", outlier)
		}
	})
}

func TestAHeavyTailIsDrawnIn(t *testing.T) {
	x := drawn(1000, func(r *rand.Rand) float64 { return math.Exp(3 * r.NormFloat64()) })
	e := must(NewEncoder(oneInput(x), Robust))
	slices.Sort(x)
	encoded := encodeEach(e, x...)
	mean, deviation := stat.PopMeanStdDev(encoded, nil)
	if math.Abs(mean) > 1e-12 || math.Abs(deviation-1) > 1e-12 || !slices.IsSorted(encoded) {
		t.Errorf("the mean is %v and the deviation %v, or the order is lost", mean, deviation)
	}
	if middle := encoded[750] - encoded[250]; middle < 0.5 {
		t.Errorf("the middle half spans %v", middle)
	}
}

func TestEncodeFollowsTheFormulas(t *testing.T) {
	e := &Encoder{Inputs: []Feature{
		{Fill: 10, Limit: 6, Spread: 4, Offset: 1, Scale: 2},
		{Categories: []string{"p", "q"}, Codes: [][]float64{{1, 2}, {3, 4}}},
	}}
	for _, c := range []struct{ raw, want []float64 }{
		{[]float64{13, 1}, []float64{(math.Ln2 - 1) / 2, 3, 4}}, // asinh(3/4) is ln 2
		{[]float64{-99, 2}, []float64{(-math.Log(1.5+math.Sqrt(3.25)) - 1) / 2, 0, 0}},
		{[]float64{math.NaN(), math.NaN()}, []float64{-0.5, 0, 0}},
	} {
		got := slices.Repeat([]float64{9}, e.Width())
		e.Encode(got, c.raw)
		wantText(t, fmt.Sprintf("%.12f", got), fmt.Sprintf("%.12f", c.want))
	}
}

func TestAColumnThatVariesByRoundingIsConstant(t *testing.T) {
	for _, value := range []float64{0.3, -7e8 - 0.1} {
		d := oneInput(slices.Repeat([]float64{value, math.Nextafter(value, 1)}, 15))
		for _, v := range encodeEach(must(NewEncoder(d, Robust)), value, value*1.000001, 5) {
			if math.Abs(v) > 1e-15 {
				t.Errorf("near %v, a cell becomes %v", value, v)
			}
		}
		wantText(t, strings.Join(d.Summary().Warnings, "\n"), `column "a" is constant but for rounding`)
	}
}

func TestAWarningNamesTheOutlier(t *testing.T) {
	x := drawn(100, (*rand.Rand).NormFloat64)
	x[2], x[5], x[40] = math.NaN(), 999999, -999999
	wantText(t, strings.Join(oneInput(x).Summary().Warnings, "\n"), `data row 6, column "a": 999999 is far from the other values, `+
		`as with 1 later cell; if it marks a missing value, use Options.Missing`)
}

func TestValidateRefusesBadClippingAndTargetEncoding(t *testing.T) {
	for want, f := range map[string]Feature{
		"not negative":        {Scale: 1, Limit: -1},
		"must be finite":      {Scale: 1, Spread: math.NaN()},
		"1 codes for 2":       {Categories: []string{"p", "q"}, Codes: [][]float64{{1}}},
		"equally many":        {Categories: []string{"p", "q"}, Codes: [][]float64{{1}, {1, 2}}},
		"many finite numbers": {Categories: []string{"p"}, Codes: [][]float64{{}}},
	} {
		e := Encoder{Task: Regress, Columns: 2, Inputs: []Feature{f}, Targets: []Feature{{Name: "y", Position: 1, Scale: 1}}}
		if err := e.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
