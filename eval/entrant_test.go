package eval_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// packed has a parameter with the name of an entrant's setting.
type packed struct {
	metaheur.GWO
	Pop  int
	Rate float32
}

func TestParseEntrants(t *testing.T) {
	own := metaheur.Catalog{"mine": packed{Rate: 0.1}}
	for _, c := range []struct {
		spec   string
		params []string
		want   string
	}{
		{"GWO:pop=2e1:hidden=8x4", nil, "gwo:hidden=8x4:pop=20"},
		{"mrgwo:f=0.3/0.5:pop=10/20", nil, "mrgwo:f=0.3:pop=10 mrgwo:f=0.3:pop=20 mrgwo:pop=10 mrgwo:pop=20"},
		{"de:pop=9", []string{"cr=0/1", "pop=7"}, "de:cr=0:pop=7 de:cr=1:pop=7"},
		{"gwo:evals=1e+3+de:f=0.7:search=neurons", nil, "gwo+de:f=0.7:search=neurons:evals=1000"},
		{"de:net=mlp/rbf:l2=0:loss=mae:linear=solve:ensemble=2", nil,
			"de:net=mlp:linear=solve:ensemble=2:loss=mae:l2=0 de:net=rbf:linear=solve:ensemble=2:loss=mae:l2=0"},
		{"Linear:l2=0/1", nil, "linear:l2=0 linear:l2=1"},
		{"mine:evals=5:rate=0.1/0.2:pop=3", nil, "mine:pop=3:evals=5 mine:pop=3:rate=0.2:evals=5"},
	} {
		var names []string
		for _, e := range must(eval.ParseEntrants(own, c.spec, c.params...)) {
			names = append(names, e.String())
			if again := must(eval.ParseEntrants(own, e.String()))[0]; again.String() != e.String() {
				t.Errorf("%v parses as %v", e, again)
			}
			if strings.HasPrefix(c.spec, "mine") && e.Population != 0 {
				t.Errorf("%v took the algorithm's parameter for its population", e)
			}
		}
		if got := strings.Join(names, " "); got != c.want {
			t.Errorf("%s: got %s, want %s", c.spec, got, c.want)
		}
	}
	for spec, want := range map[string]string{
		"gwo:pop=0":                            `gwo: setting pop: "0" is not a whole number`,
		"gwo:pop=10/":                          `"" is not a whole number`,
		"gwo:hidden=8-4":                       "such as 8x4",
		"gwo:net=rfb":                          `did you mean "rbf"`,
		"gwo:l2=nan":                           "at least 0",
		"mine:rate=quick":                      `"quick" is no value of type float32`,
		"gwo" + strings.Repeat(":pop=1/2", 40): "past the limit",
	} {
		if _, err := eval.ParseEntrants(own, spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", spec, err, want)
		}
	}
}

func TestAnEntrantsRunIsAFitWithItsSettings(t *testing.T) {
	iris := must(datasets.Load("iris", datasets.Options{}))
	train, test, err := iris.Split(0.3, 5)
	if err != nil {
		t.Fatal(err)
	}
	shared := trainers.Config{Net: trainers.RBF, Hidden: []int{9}, Search: metaheur.Settings{Evaluations: 50, Population: 30}}
	entrant := must(eval.ParseEntrants(nil, "de:net=mlp:hidden=3:activation=relu:search=neurons:loss=mse:l2=0.5:pop=7:evals=400"))[0]
	record := must(eval.Campaign{
		Problems:   []eval.Problem{must(eval.DataProblem("iris", train, eval.Protocol{Config: shared, Test: test}))},
		Algorithms: []metaheur.Algorithm{entrant}, Runs: 1, Seed: 3,
	}.Run(t.Context())).Records[0]

	model := must(trainers.Fit(t.Context(), train, trainers.Config{
		Algorithm: metaheur.DE{}, Hidden: []int{3}, Activation: new(nn.ReLU), Scope: trainers.Neurons, Loss: trainers.MSE, L2: new(0.5),
		Search: metaheur.Settings{Evaluations: 400, Population: 7, Seed: 3},
	}))
	got := []float64{record.Best, record.Score, *record.Guess}
	want := []float64{model.Training().Best, must(eval.Score(model, test))[eval.Accuracy], 1.0 / 3}
	if !slices.Equal(got, want) || !strings.HasPrefix(record.Network, fmt.Sprint(model.Network())) {
		t.Errorf("got %v of %s, want %v of %v", got, record.Network, want, model.Network())
	}
}
