package expression

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func regression() (*Names, []float64) {
	names := &Names{Targets: []string{"y"}}
	for _, name := range []string{"a", "b", "fly ash", "in", "max", "len", "and", "true", "Sepal.Length", "a-b (%)", "größe"} {
		names.Inputs = append(names.Inputs, Input{Name: name})
	}
	names.Inputs = append(names.Inputs, Input{Name: "cat", Categories: []string{"b", "x y", "-1", "2.50"}})
	names.Inputs = append(names.Inputs, Input{Name: "k", IsFixed: true, Value: 4})
	return names, []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 1, 4, 40, 38, 43}
}

func TestValues(t *testing.T) {
	names, values := regression()
	for text, want := range map[string]float64{
		"7/2": 3.5, "-b^2": -4, "b**3^2": 512, "b^-1": 0.5, "a - b - 1": -2, "+a * (b + .5e1)": 7, "010": 10,
		"fly ash": 3, " a-b (%) ": 10, "`fly ash` + 'fly ash' + \"a-b (%)\"": 16, "a-b": -1,
		"in + max(max, len, 1) * and": 46, "true - Sepal.Length + größe": 10,
		"abs(y - 45) + min(a, b)": 6, "sqrt(in) + log(exp(b)) + log10(100)": 6,
		"upper(y) - lower('y')": 5, "y_upper - lower": 5,
	} {
		e, err := Compile(text, names)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := e.Value(values); math.Abs(got-want) > 1e-12 || math.IsNaN(got) {
			t.Errorf("%s is %v, want %v", text, got, want)
		}
	}
	for _, text := range []string{"1/(a-1)", "min(1/(a-1), 3)", "log(a-1)", "sqrt(-a)^0", "exp(1000*a)"} {
		e, err := Compile(text, names)
		if err != nil || !math.IsNaN(e.Value(values)) {
			t.Errorf("%s has a value, or the error %v", text, err)
		}
	}
}

func TestClasses(t *testing.T) {
	names := &Names{Inputs: []Input{{Name: "no"}}, Targets: []string{"label"}, Classes: []string{"yes", "no", "not sure", "-1"}}
	values := []float64{9, 0.1, 0.2, 0.3, 0.4}
	for text, want := range map[string]float64{"p(yes)": 0.1, "yes": 0.1, "no": 9, "p(no)": 0.2, `p("not sure")`: 0.3, "p(-1.0)": 0.4} {
		if e, err := Compile(text, names); err != nil || e.Value(values) != want {
			t.Errorf("%s is not %v: %v", text, want, err)
		}
	}
	for text, want := range map[string]string{"label": `p(CLASS), of "yes"`, "p(yse)": `did you mean "yes"`, "lower(label)": "classifier"} {
		if _, err := Compile(text, names); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestBadExpressionsAreExplained(t *testing.T) {
	names, _ := regression()
	for text, want := range map[string]string{
		" ": "empty", "a +": "ends too soon", "(a": "closing bracket", "a)": `unexpected ")"`, "2a": `missing before "a"`,
		"a // 2": `unexpected "/"`, "a % 2": "not allowed", "a ? 1 : 2": "not allowed", "[a]": "not allowed", "0,5": `unexpected ","`,
		"a < b": "comparison", "len(a)": "unknown function", "abs(a, b)": "one argument", "max(a)": "two or more", "'a": "not closed",
		"Sepal.Lngth": `did you mean "Sepal.Length"`, "2*fly ash": `"fly ash" in quotes`, "cat + 1": "is a category",
		"p(y)": "predicts numbers", "lower(a)": `unknown target "a"`, "1e999": "too large", "'a'(1)": "missing before a bracket",
	} {
		_, err := Compile(text, names)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	names, values := regression()
	for text, want := range map[string][]bool{
		"a <= 1": {true}, "a < 1": {false}, "3 > b": {true}, "b = 2": {true}, "a ≥ b": {false}, "1/(a-1) > 0": {false},
		"0 <= a <= 0.5": {true, false}, "and > 9 and in == 4 && y >= 40": {false, true, true},
		`cat == "x y"`: {true}, "cat != b": {true}, "cat == -1": {false}, "2.5 != cat": {true}, "cat != 'x y'": {false},
	} {
		comparisons, err := CompileLimit(text, names)
		var got []bool
		for _, c := range comparisons {
			_, holds := c.Gap(values)
			got = append(got, holds)
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v, want %v", text, got, err, want)
		}
	}
	for text, want := range map[string]string{
		"a": "needs a comparison", "a != 1": "for categories", "a < 1 or b > 2": "every limit", "cat == c": "unknown category",
		"cat < 2": "is a category", "a == b == 1": "comparison", "a => 1": `unexpected ">"`,
	} {
		if _, err := CompileLimit(text, names); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestLinearForms(t *testing.T) {
	names, _ := regression()
	for text, want := range map[string][]float64{ // the weights of a and b, and the constant
		"a + b == 100": {1, 1, -100}, "2*(a - b/4) <= -b + sqrt(9)": {2, 0.5, -3}, "k*a == b*2^2": {4, -4, 0}, "a/b == 0.5": {1, -0.5, 0},
		"a/b <= 0.5": nil, "a*b == 1": nil, "abs(a) == 1": nil, "y == 1": nil, "a/0 == 1": nil,
	} {
		comparisons, err := CompileLimit(text, names)
		if err != nil {
			t.Fatal(err)
		}
		var got []float64
		if l := comparisons[0].Linear(); l != nil {
			got = []float64{l.Weights[0], l.Weights[1], l.Constant}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestAnyTextCompilesOrIsRefused(t *testing.T) {
	names, values := regression()
	pieces := strings.Fields("a y cat 1 2.5 ( ( ) ) + - * / ^ , < == and max abs p lower 'a' \" _0 . not nil")
	rapid.Check(t, func(t *rapid.T) {
		for _, tokens := range rapid.SliceOfN(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 7), 30, 30).Draw(t, "texts") {
			text := strings.Join(tokens, " ")
			if e, err := Compile(text, names); err == nil && math.IsInf(e.Value(values), 0) {
				t.Errorf("%s is infinite", text)
			}
			_, _ = CompileLimit(text, names)
		}
	})
}
