package metaheur_test

import (
	"math"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

type idler struct{}

func (idler) Start(*metaheur.Run) (metaheur.Search, error) { return idler{}, nil }
func (idler) Step(*metaheur.Run)                           {}

func TestBadInputIsNamed(t *testing.T) {
	type call struct {
		metaheur.Problem
		metaheur.Algorithm
		metaheur.Settings
	}
	for want, spoil := range map[string]func(*call){
		"exactly one of Func":         func(c *call) { c.Func = nil },
		"5 lower and 4 upper":         func(c *call) { c.Upper = c.Upper[1:] },
		"coordinate 2: the bounds":    func(c *call) { c.Upper[2] = -9 },
		"coordinate 3: the bounds":    func(c *call) { c.Upper[3] = math.Inf(1) },
		"no algorithm":                func(c *call) { c.Algorithm = nil },
		"-1 evaluations":              func(c *call) { c.Evaluations = -1 },
		"starting point has 1":        func(c *call) { c.Settings.Start = []float64{1} },
		"past the limit":              func(c *call) { c.Population = 1e9 },
		"clbgwo: a pack of 7":         func(c *call) { c.Algorithm, c.Population = metaheur.ClbGWO{}, 7 },
		"parameter f: 3 is outside":   func(c *call) { c.Algorithm = metaheur.MRGWO{Scale: new(3.0)} },
		"without evaluating anything": func(c *call) { c.Algorithm = idler{} },
	} {
		c := call{Problem: newWitness(-5, 5).problem(), Algorithm: metaheur.GWO{}}
		spoil(&c)
		if _, err := metaheur.Minimize(t.Context(), c.Problem, c.Algorithm, c.Settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestParse(t *testing.T) {
	for spec, want := range map[string]string{
		"MRGWO:diagonal=1:f=0.70": "mrgwo:f=0.7:diagonal=true",
		"mrgwo:f=0.5":             "mrgwo",
		"mrgwo:mutation=0":        "mrgwo:mutation=0",
		"clbgow":                  `unknown algorithm "clbgow" (did you mean "clbgwo"?)`,
		"mrgwo:diagnal=true":      `mrgwo: unknown parameter "diagnal" (did you mean "diagonal"?)`,
		"mrgwo:f=x":               `mrgwo: parameter f: "x" is not a number`,
		"clbgwo:failures=2.5":     `clbgwo: parameter failures: "2.5" is not a whole number`,
		"gwo:f":                   `gwo: parameter "f" is not of the form name=value`,
	} {
		var got string
		if a, err := metaheur.Parse(spec); err != nil {
			got = err.Error()
		} else {
			got = metaheur.Name(a)
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", spec, got, want)
		}
	}
}

func TestNaNRanksBelowInfinity(t *testing.T) {
	p := newWitness(-1, 1).problem()
	p.Func = func(x []float64) float64 {
		if x[0] > 0.5 {
			return math.Inf(1)
		}
		return math.NaN()
	}
	if res := minimize(t, p, metaheur.GWO{}, metaheur.Settings{Evaluations: 100, Start: make([]float64, witnessDim)}); !math.IsInf(res.Value, 1) {
		t.Errorf("got %v", res.Value)
	}
}

func TestStepperClosedEarlyKeepsWhatItWasTold(t *testing.T) {
	stepper, err := metaheur.NewStepper(metaheur.Problem{Lower: []float64{0}, Upper: []float64{1}}, metaheur.GWO{}, metaheur.Settings{Population: 3})
	if err != nil {
		t.Fatal(err)
	}
	if stepper.Tell(nil) == nil {
		t.Error("Tell before Ask gave no error")
	}
	second := stepper.Ask()[1][0]
	if stepper.Tell([]float64{1}) == nil {
		t.Error("too few values gave no error")
	}
	if err := stepper.Tell([]float64{3, 1, 2}); err != nil {
		t.Fatal(err)
	}
	if res, err := stepper.Close(); err != nil || res.Value != 1 || res.X[0] != second || res.Evaluations != 3 || res.Stop != metaheur.Interrupted {
		t.Errorf("got %+v, %v", res, err)
	}
}
