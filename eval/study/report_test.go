package study

import (
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// The expected values are scikit-learn's and SciPy's.
func TestCurves(t *testing.T) {
	cases := []binaryCase{{.9, true, 1}, {.1, false, 1}, {.9, false, 1}, {.8, true, 1}, {.6, true, 1}, {.6, false, 1}, {.4, false, 1}, {.3, true, 1}}
	roc := rocCurve(cases)
	if got := fmt.Sprint(roc); got != "{[0 0.25 0.25 0.5 0.75 0.75 1] [0 0.25 0.5 0.75 0.75 1 1] 0.625}" {
		t.Errorf("the ROC curve is %s", got)
	}
	if got := precisionCurve(cases).area; math.Abs(got-0.5845238095238094) > 1e-12 {
		t.Errorf("the average precision is %v", got)
	}
	b := calibrate([]binaryCase{{1, true, 1}, {.9, true, 1}, {.95, false, 1}, {.95, true, 1}})[0]
	if !floats.EqualApprox([]float64{b.score, b.share, b.low, b.high}, []float64{0.95, 0.75, 0.30064, 0.95441}, 1e-4) {
		t.Errorf("the bin is %+v", b)
	}
}

func TestTheEffectOfATermIsThatTerm(t *testing.T) {
	d := generate(300, 2, datasets.Regress, func(x []float64, _ *rand.Rand) float64 { return 3*x[0] - 2*x[1] })
	model := must(trainers.Fit(t.Context(), d, trainers.Config{Hidden: []int{0}}))
	e := must(must(newEvalSet(model, d, effectRows)).effectOf("x2"))
	for i, v := range e.values {
		if want := 1.5 - 2*v; math.Abs(e.means[0][i]-want) > 0.1 || len(e.values) != effectPoints {
			t.Errorf("at %v the mean is %v, want %v", v, e.means[0][i], want)
		}
	}
}

// The noise has a variance of 1, and the plane one of 13/12.
func TestTheLinearModelIsLeastSquares(t *testing.T) {
	d := generate(2000, 2, datasets.Regress, func(x []float64, rnd *rand.Rand) float64 { return 3*x[0] - 2*x[1] + rnd.NormFloat64() })
	crude := trainers.Config{Algorithm: metaheur.Random{}, Search: metaheur.Settings{Evaluations: 1}}
	scores := must(must(Run(t.Context(), Plan{Train: d, Folds: 2, Config: crude})).newReport(t.Context())).linear.Test
	if got := scores[eval.MSE]; math.Abs(got-1) > 0.1 {
		t.Errorf("its squared error is %v", got)
	}
}

func pageOf(t *testing.T, f *Findings) string {
	var b strings.Builder
	return must(&b, f.WriteReport(t.Context(), &b)).String()
}

func TestThePageHasEachTasksFiguresAndSaysWhatWasDone(t *testing.T) {
	iris := must(datasets.Load("iris", datasets.Options{}))
	tsk := trainers.Config{Net: trainers.TSK, Algorithm: metaheur.GGWO{}, BalanceClasses: true, Search: brief.Search}
	for _, c := range []struct {
		Plan
		figures string
		says    []string
	}{
		{
			heldOut(loads(datasets.Options{Lags: 2}), brief),
			"over-time residuals-over-time predicted residuals errors importance shapley contour effect-1-heat",
			[]string{"the first 88 rows in time, and tested on the last 30 rows", "last value", "2024-03", "MAPE"},
		},
		{
			Plan{Train: iris, Folds: 3, Config: tsk},
			"confusion roc precision-recall calibration importance shapley-class-1 shapley-class-2 shapley-class-3 " +
				"contour-class-1 contour-class-2 contour-class-3 effect-1-petal-",
			[]string{"3-fold cross-validation", "Rule 1", "10.1007/s00521-022-07356-5", "all classes counted the same", "300 evaluations"},
		},
		{
			Plan{Train: loads(datasets.Options{}), Select: true, Config: brief},
			"predicted residuals errors selection shapley effect-1-heat convergence",
			[]string{"No rows were held out", "1 of the 3 inputs: “heat”", "Neurocomputing"},
		},
	} {
		text := pageOf(t, must(Run(t.Context(), c.Plan)))
		var figures []string
		for _, match := range regexp.MustCompile(`download="([^"]*)\.pdf"`).FindAllStringSubmatch(text, -1) {
			figures = append(figures, match[1])
		}
		if got := strings.Join(figures, " "); !strings.HasPrefix(got, c.figures) || figures[len(figures)-1] != "convergence" {
			t.Errorf("the figures are %s, want %s", got, c.figures)
		}
		for _, words := range c.says {
			if !strings.Contains(text, words) {
				t.Errorf("the page with %s does not say %q", c.figures, words)
			}
		}
	}
}

func TestEveryMetricHasATitle(t *testing.T) {
	for m := eval.Accuracy; new(eval.Metric).UnmarshalText([]byte(m.String())) == nil; m++ {
		if metricTitles[m] == "" {
			t.Errorf("the metric %v has no title", m)
		}
	}
}

// svgText returns all the text of a file, or an error if it is no XML or has a coordinate that is no number.
func svgText(svg string) (text string, err error) {
	if regexp.MustCompile(` (d|x|y)="[^"]*(NaN|Inf)`).MatchString(svg) {
		return "", errors.New("a coordinate is no number")
	}
	decoder := xml.NewDecoder(strings.NewReader(svg))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text, nil
		}
		if err != nil {
			return "", err
		}
		if data, ok := token.(xml.CharData); ok {
			text += string(data)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	const input, category, class, command = "../<script>", "</svg>&", "<img src=x>", "train '</pre><script>'"
	rows := fmt.Sprintf("%s,%s\n温度,b\nc,d\n", category, class)
	f := must(Run(t.Context(), heldOut(parse("<script>", input+",<script>y\n"+strings.Repeat(rows, 12), datasets.Options{}), brief)))
	f.Command, f.Warnings = command, []string{"<script>"}
	dir := filepath.Join(t.TempDir(), "new")
	must(0, f.SaveReport(t.Context(), dir))
	page := string(must(os.ReadFile(filepath.Join(dir, "report.html"))))
	if strings.Contains(page, "<script") || strings.Contains(page, "<img") || !strings.Contains(html.UnescapeString(page), command) {
		t.Error("the page holds a tag of the user's, or lacks the command")
	}
	effect := must(svgText(string(must(os.ReadFile(filepath.Join(dir, "plots", "effect-1-script.svg"))))))
	for _, name := range []string{input, category, class, "温度"} {
		if !strings.Contains(effect, name) {
			t.Errorf("the effect lacks %q: %s", name, effect)
		}
	}
	pdfs := must(filepath.Glob(filepath.Join(dir, "plots", "*.pdf")))
	if len(pdfs) != 9 || slices.Contains(pdfs, filepath.Join(dir, "plots", "effect-1-script.pdf")) {
		t.Errorf("every figure but the one with 温度 should have a PDF: %v", pdfs)
	}
}

func TestAwkwardTablesGetAPage(t *testing.T) {
	cell := rapid.SampledFrom([]string{"0", "1", "1", "2.5", "-7", "", "1e150", "1e-300"})
	rapid.Check(t, func(rt *rapid.T) {
		targets := rapid.SampledFrom([][]string{
			{"a", "b"}, {"a", "a", "a", "b", "c"}, {"0.5", "0.5", "0.5", "1.5"}, {"0", "1e150", "-1e-9"},
		}).Draw(rt, "targets")
		text := "u,v,y\n"
		for i := range rapid.IntRange(5, 12).Draw(rt, "rows") {
			text += fmt.Sprintf("%s,%s,%s\n", cell.Draw(rt, "u"), cell.Draw(rt, "v"), targets[i%len(targets)])
		}
		o := datasets.Options{Header: datasets.WithHeader, Keep: []string{"all"}, Lags: rapid.IntRange(0, 1).Draw(rt, "lags")}
		c := trainers.Config{Net: trainers.Kind(rapid.IntRange(0, 2).Draw(rt, "net")), Hidden: []int{2}, Search: metaheur.Settings{Evaluations: 30}}
		d := parse("t", text, o)
		p := rapid.SampledFrom([]Plan{heldOut(d, c), {Train: d, Config: c}, {Train: d, Folds: 2, Config: c}}).Draw(rt, "plan")
		page, err := must(Run(t.Context(), p)).page(t.Context())
		if err != nil {
			rt.Fatal(err)
		}
		for _, s := range page.Sections {
			for _, f := range s.Figures {
				if _, err := svgText(string(f.SVG)); err != nil {
					rt.Errorf("%s: %v", f.Name, err)
				}
			}
		}
	})
}
