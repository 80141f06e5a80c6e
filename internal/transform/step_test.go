package transform

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/formula/formulatest"
	"github.com/wolfnet-go/wolfnet/internal/rules"
)

// everyStep returns columns that use all the steps between them.
func everyStep() []Feature {
	abc := []string{"a", "b", "c"}
	return []Feature{
		{Name: "plain", Fill: 1, Offset: 2, Scale: 3},
		{Name: "bounded", Fill: 1, Offset: 2, Scale: 3, Horizon: 4},
		{Name: "clipped", Fill: -1, Offset: 0.5, Scale: 2, Limit: 3},
		{Name: "compressed", Fill: 2, Offset: 0.1, Scale: 0.7, Spread: 1.5},
		{Name: "both", Fill: 2, Offset: 0.1, Scale: 0.7, Limit: 6, Spread: 1.5},
		{Name: "date", Fill: 18_000, Offset: 18_002, Scale: 5, Date: true, Cycles: []float64{year, week, day}},
		{Name: "clipped date", Fill: 18_000, Offset: 1, Scale: 5, Limit: 4, Date: true},
		{Name: "one-hot", Categories: abc},
		{Name: "target encoded", Categories: abc, Codes: [][]float64{{1, 2}, {3, 4}, {5, 6}}},
		{Name: "y[t-1]", Fill: 3, Offset: 1, Scale: 2, Lag: 1},
		{Name: "y[t-2]", Fill: 0.5, Offset: 0.2, Scale: 2, Lag: 2, From: 10},
		{Name: "with gaps", Fill: 1, Offset: 2, Scale: 3, Indicator: true},
	}
}

// drawRow returns raw values, a share of which is missing. Categories may be unknown.
func drawRow(inputs []Feature, missing float64, rnd *rand.Rand) []float64 {
	raw := make([]float64, len(inputs))
	for j, f := range inputs {
		switch {
		case rnd.Float64() < missing:
			raw[j] = math.NaN()
		case isNumber(&f):
			raw[j] = f.Fill + 5*rnd.NormFloat64()
		default:
			raw[j] = float64(rnd.IntN(len(f.Categories)+2) - 1)
		}
	}
	return raw
}

// byFormulas encodes a row as an export does, whose dates count from origin.
func byFormulas(e Encoding, raw []float64, origin float64, forReading bool) []float64 {
	b := &formula.Builder{ForReading: forReading}
	e.Formulas(b, func(int) float64 { return origin })
	// A weighted sum makes up for the scaling that formulas for reading leave out.
	out := b.Step("out", "")
	for i := range b.Inputs.Values {
		weights := make([]float64, len(b.Inputs.Values))
		weights[i] = 1
		out.Values = append(out.Values, b.Line(b.Inputs, weights, 0))
	}
	raw = slices.Clone(raw)
	for j, f := range e.Columns {
		if f.Date {
			raw[j] -= origin
		}
	}
	return formulatest.Evaluate(&b.Model, raw)[out]
}

// withEveryCombination returns the encoding of some columns, at least one, with all the combinations.
func withEveryCombination(inputs []Feature) Encoding {
	last := Width(inputs) - 1
	set := &rules.Set{Intercepts: []float64{0.5, -1}}
	for j := range last + 1 {
		conditions := []rules.Condition{{Input: j, From: -1, To: 0.7}, {Input: last - j, From: 2, To: -0.5}}
		set.Rules = append(set.Rules, rules.Rule{Conditions: conditions[:1+j%2], Weights: []float64{1, float64(j)}})
	}
	return Encoding{Columns: inputs, Derived: Derived{Products: [][2]int{{0, 0}, {0, last}, {last / 2, last / 4}}, Rules: set}}
}

func encoded(e Encoding, raw []float64) []float64 {
	dst := slices.Repeat([]float64{99}, e.Width())
	e.Encode(dst, raw)
	return dst
}

func TestTheExamplesAreValidAndUseEveryStep(t *testing.T) {
	inputs := everyStep()
	for k, s := range slices.Collect(allSteps) {
		if !slices.ContainsFunc(inputs, func(f Feature) bool { return s.usedBy(&f) }) {
			t.Errorf("no column uses step %d", k)
		}
	}
	for _, f := range inputs {
		if err := Validate(&f); err != nil {
			t.Errorf("%s: %v", f.Name, err)
		}
	}
	e := withEveryCombination(inputs)
	if used := slices.Collect(e.combinations); len(used) != len(combinations) {
		t.Errorf("%d of %d combinations are used", len(used), len(combinations))
	}
	if err := e.ValidateDerived(); err != nil {
		t.Error(err)
	}
	if got := len(e.Variables()); got != e.Width() {
		t.Errorf("there are %d variables for %d inputs", got, e.Width())
	}
}

func TestPipelineAgreesWithEncode(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 2))
	affine := everyStep()[:1] // which has a faster way
	for _, e := range []Encoding{withEveryCombination(everyStep()), {Columns: affine}, withEveryCombination(affine)} {
		p := NewPipeline(e)
		for range 200 {
			raw := drawRow(e.Columns, 0.2, rnd)
			got := slices.Repeat([]float64{99}, e.Width())
			p.Encode(got, raw)
			if want := encoded(e, raw); !slices.Equal(got, want) {
				t.Fatalf("%v became\n%v, want\n%v", raw, got, want)
			}
		}
	}
}

func TestFormulasAgreeWithEncode(t *testing.T) {
	rnd := rand.New(rand.NewPCG(3, 4))
	inputs := everyStep()
	e := withEveryCombination(inputs)
	// C counts days from 1970, a workbook from 1899, and ONNX from the median.
	for _, origin := range []float64{0, -25569, 18_000} {
		for range 100 {
			raw := drawRow(inputs, 0.2, rnd)
			if got, want := byFormulas(e, raw, origin, false), encoded(e, raw); !floats.EqualApprox(got, want, 1e-9) {
				t.Fatalf("from day %v, %v became\n%v, want\n%v", origin, raw, got, want)
			}
		}
	}
}

func TestFormulasForReadingAgreeWhereNothingIsMissing(t *testing.T) {
	rnd := rand.New(rand.NewPCG(5, 6))
	inputs := everyStep()
	inputs[1].Horizon = 0 // a number beyond it is missing
	e := withEveryCombination(inputs)
	for range 100 {
		raw := drawRow(inputs, 0, rnd)
		if got, want := byFormulas(e, raw, 0, true), encoded(e, raw); !floats.EqualApprox(got, want, 1e-9) {
			t.Fatalf("%v became\n%v, want\n%v", raw, got, want)
		}
	}
}

func TestOnlyASeriesThatChangesSlowlyIsDifferenced(t *testing.T) {
	trend, zigzag := []float64{1, 2, 4, 5, 7, 8}, []float64{1, 9, 2, 8, 1, 9}
	if !ShouldDifference(trend[1:], trend[:5]) || ShouldDifference(zigzag[1:], zigzag[:5]) {
		t.Error("a trend should be differenced, and a zigzag should not")
	}
}

func TestABatchAgreesWithEncode(t *testing.T) {
	rnd := rand.New(rand.NewPCG(7, 8))
	e := withEveryCombination(everyStep())
	pipeline := NewPipeline(e)
	batch := pipeline.NewBatch()
	for _, rows := range []int{batch.Rows(), 1, 3, 4, 31} {
		got := make([]float64, rows*e.Width())
		var want []float64
		for row := range slices.Chunk(got, e.Width()) {
			raw := drawRow(e.Columns, 0.2, rnd)
			pipeline.EncodeColumns(row, raw)
			want = append(want, encoded(e, raw)...)
		}
		batch.Derive(got)
		if !slices.Equal(got, want) {
			t.Errorf("%d rows became\n%v, want\n%v", rows, got, want)
		}
	}
}

func TestConditionsAreWordedInTheUnitsOfTheData(t *testing.T) {
	e := Encoding{Columns: everyStep()}
	words := e.ConditionWords()
	for _, c := range []struct {
		column, input int // the second among the encoded ones
		from, to      float64
		want          string
	}{
		{0, 0, 40, 45.5, "plain is high (40 → 45.5)"},
		{0, 0, 2019.5, 2019.25, "plain is low (2019.5 → 2019.25)"},
		{2, 2, 0, 1.5, "clipped is high (0 → 1.5)"},
		{3, 3, 30_020, 2, "compressed is low (30000 → 0)"},
		{4, 4, -3, 7, "both is high (-3 → 7)"},
		{5, 5, 18_262, 18_293, "date is high (2020-01-01 → 2020-02-01)"},
		{5, 5, 18_262.5, 18_262.25, "date is low (2020-01-01 12:00:00 → 2020-01-01 06:00:00)"},
		{7, 14, 0, 1, "one-hot is b"},
		{7, 14, 1, 0, "one-hot is not b"},
		{10, 19, 1, 3, "(y[t-2] - y[t-1]) is high (1 → 3)"},
		{11, 21, 0, math.NaN(), "with gaps is missing"},
	} {
		at := func(value float64) float64 {
			raw := make([]float64, len(e.Columns))
			raw[c.column] = value
			return encoded(e, raw)[c.input]
		}
		if got := words(rules.Condition{Input: c.input, From: at(c.from), To: at(c.to)}); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
