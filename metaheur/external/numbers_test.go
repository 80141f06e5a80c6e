package external

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

func TestAnswersAreReadAsEachLanguagePrintsThem(t *testing.T) {
	reader := answerReader{objectives: 1}
	for want, lines := range map[string][]string{
		"100":        {"1.0D+02", "1.0d2", "1.D2", " 0.1000Q+03", ".1d3", "[1] 100", "ans = 100", "0x1.9p+6"},
		"-6.25e-100": {"-6.25-100", "-0.625D-99"},
		"6.25e+100":  {"6.25+100", "0.625+101"},
		"NaN":        {"NA", "[1] NA", "NaN", "-nan", "-nan(ind)", "nan(snan)", "-1.#IND", "-1.#IND00", "1.#QNAN", "1.#QNAN0e+000", "***"},
		"+Inf":       {"Inf", "Infinity", "1.#INF", "1.#INF00", "1.0+999"},
		"-Inf":       {"-Inf", "-1.#INF00e+000"},
		"refused": {
			"2024-12", "3-5", "3-100", "1.5-2", "1.5-20", "1.5-020", "2024.12-100", "1d5", "1_000", "1.0_8", "0x1F", "1,5", "1.#IO",
			"*", "N/A", "[2] 1", "[1]", `[1] "1"`, "x = 3", "ans =", "ans = 1 + 2i", "1.0D", "nano", "1.0D+02x",
		},
	} {
		for _, line := range lines {
			got := "refused"
			if a, failed := reader.parse(line); failed == nil {
				got = fmt.Sprint(a.numbers[0])
			}
			if got != want {
				t.Errorf("%q: got %s, want %s", line, got, want)
			}
		}
	}
}

func TestFortransSpellingsReadBackToTheBit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := math.Ldexp(rapid.Float64Range(-1, 1).Draw(t, "fraction"), rapid.IntRange(-1000, 1000).Draw(t, "power"))
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(want, 'e', 16, 64), "e")
		word := mantissa + "D" + exponent
		if len(exponent) > len("+99") {
			word = mantissa + exponent
		}
		if got, ok := parseNumber(word); !ok || got != want {
			t.Fatalf("%s: got %v, want %v", word, got, want)
		}
	})
}

func TestLastWordsAreAnAnswerOnlyInTheProgramsOwnStyle(t *testing.T) {
	reader := answerReader{objectives: 1}
	if reader.isAnswer("ans = 0") || reader.isAnswer("*****") || !reader.isAnswer("0") {
		t.Error("only a plain number is like the answers so far")
	}
	a, _ := reader.parse("ans = 2")
	reader.note([]float64{0}, a)
	if !reader.isAnswer("ans = 0") {
		t.Error("the answers have labels too")
	}
}

func TestTiesAreBlamedOnRoundingOnlyWhereItStalledTheSearch(t *testing.T) {
	share := func(rows float64) func(float64) float64 {
		return func(v float64) float64 { return math.Floor(rows*(0.03+v/60)) / rows }
	}
	plus := func(offset float64) func(float64) float64 { return func(v float64) float64 { return v + offset } }
	for name, c := range map[string]struct {
		format string
		value  func(squares float64) float64
		budget int
		warns  bool
	}{
		"R":                 {"[1] %.7g", plus(1), 600, true},
		"C's %g":            {"%.6g", plus(-1234.5), 600, true},
		"C's %f":            {"%f", plus(0), 600, true},
		"Fortran":           {"%.4E", plus(3), 600, true},
		"all digits":        {"%.17g", plus(1), 3000, false},
		"enough digits":     {"%.12g", plus(1), 3000, false},
		"a floating point":  {"%.7g", plus(0), 600, false},
		"a short run":       {"%.7g", plus(1), 100, false},
		"a count":           {"%.1f", func(v float64) float64 { return 12345 + math.Floor(10*v) }, 600, false},
		"a count by %f":     {"%f", func(v float64) float64 { return math.Floor(10 * v) }, 600, false},
		"an error rate":     {"%.7g", share(150), 600, false},
		"one of many rows":  {"%f", share(10_000), 600, false},
		"one of few digits": {"%.4f", share(10_000), 600, false},
		"a floor":           {"%.6g", func(v float64) float64 { return max(v, 1) }, 600, false},
	} {
		reader := answerReader{objectives: 1}
		p := metaheur.Problem{Lower: []float64{-5, -5}, Upper: []float64{4, 6}, Func: func(x []float64) float64 {
			a, _ := reader.parse(fmt.Sprintf(c.format, c.value(x[0]*x[0]+x[1]*x[1])))
			reader.note(x, a)
			return a.numbers[0]
		}}
		if _, err := metaheur.Minimize(t.Context(), p, metaheur.CMAES{}, metaheur.Settings{Evaluations: c.budget, Workers: 1}); err != nil {
			t.Fatal(err)
		}
		if got := reader.warnings(false); (len(got) > 0) != c.warns {
			t.Errorf("%s: got %v, with %d ties and the values %v", name, got, len(reader.best.tied), reader.best.values)
		}
	}
}
