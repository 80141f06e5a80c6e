package study

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers"
)

var equalWeights = slices.Repeat([]float64{1}, 200)

func linearReport(t *testing.T, d *datasets.Dataset) *report {
	linear := trainers.Config{Hidden: []int{0}}
	return must(must(Run(t.Context(), Plan{Train: d, Config: linear})).newReport(t.Context()))
}

func TestTheContoursAreOverTheLeadingInputs(t *testing.T) {
	r := linearReport(t, generate(200, 3, datasets.Regress, func(x []float64, _ *rand.Rand) float64 { return 2*x[0] + x[1] - 5*x[2] }))
	a := r.attributionOf(must(r.Model.Explain(must(r.Model.InputMatrix(r.plan.Train)))), 0, equalWeights)
	set := must(newEvalSet(r.Model, r.plan.Train, 200))
	sides := set.leadingSides(a)
	if !slices.Equal(a.leading, []int{2, 0, 1}) || len(sides) != 2 || sides[0].column != 2 || sides[1].column != 0 {
		t.Fatalf("the inputs are in the order %v, and the sides are %v", a.leading, sides)
	}
	z := must(set.surface(sides[0], sides[1], 0))
	if want := -5*sides[0].grid[3] + 2*sides[1].grid[20] + 0.5; math.Abs(z[3][20]-want) > 0.06 {
		t.Errorf("the surface is %v, want %v", z[3][20], want)
	}
}

func TestTheSummaryIsOfTheRarerClass(t *testing.T) {
	for rarer := range 2 {
		r := linearReport(t, generate(200, 2, datasets.Classify, func(x []float64, rnd *rand.Rand) float64 {
			if x[0]+0.1*rnd.NormFloat64() > 0.75 {
				return float64(rarer)
			}
			return float64(1 - rarer)
		}))
		x := must(r.Model.InputMatrix(r.plan.Train))
		a := r.attributionOf(must(r.Model.Explain(x)), r.explainedOutputs()[0], equalWeights)
		s := r.shapleySection()
		text := must(svgText(string(s.Figures[0].SVG)))
		if stat.Correlation(mat.Col(nil, 0, x), a.effects[0], nil) < 0.99 || !strings.Contains(text, "log-odds of "+r.enc.Classes[rarer]) {
			t.Errorf("a high x1 should raise the log-odds of class %d: %v", rarer, strings.Fields(text))
		}
		if saysSo := strings.Contains(strings.Join(s.Notes, " "), "opposite sign"); saysSo != (rarer == 0) {
			t.Errorf("class %d has the notes %q", rarer, s.Notes)
		}
	}
}

func TestCategoriesAndMissingValuesHaveNoShade(t *testing.T) {
	values, nan := []float64{4, math.NaN(), 0, 1}, math.NaN()
	if got := shadesOf(datasets.Feature{}, values); !floats.Same(got, []float64{1, nan, 0, 0.25}) {
		t.Errorf("a number has the shades %v", got)
	}
	if got := shadesOf(datasets.Feature{Categories: []string{"a"}}, values); !floats.Same(got, []float64{nan, nan, nan, nan}) {
		t.Errorf("a category has the shades %v", got)
	}
}
