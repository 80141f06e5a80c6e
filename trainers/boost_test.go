package trainers_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// tariff has a price with a sharp step for old smokers and a narrow band of incomes, noise of deviation 20, and a class made from it.
func tariff(rows int, seed uint64, o datasets.Options) *datasets.Dataset {
	rnd := rand.New(rand.NewPCG(seed, 1))
	var text strings.Builder
	text.WriteString("age,smoker,income,a,b,price,dear\n")
	for range rows {
		age, smokes, income := 20+rnd.IntN(50), rnd.IntN(3) == 0, 100*rnd.Float64()
		price := 20 * rnd.NormFloat64()
		if age > 44 && smokes {
			price += 500
		}
		if math.Mod(income, 25) < 5 {
			price += 150
		}
		smoker := map[bool]string{false: "no", true: "yes"}[smokes]
		fmt.Fprintf(&text, "%d,%s,%.2f,%.3f,%.3f,%.1f,%t\n", age, smoker, income, rnd.Float64(), rnd.Float64(), price, price > 75)
	}
	if len(o.Targets) == 0 {
		o.Targets = []string{"price"}
	}
	o.Drop = slices.DeleteFunc([]string{"price", "dear"}, func(name string) bool { return slices.Contains(o.Targets, name) })
	return parse(text.String(), o)
}

// runLong marks a test that would take minutes under the race detector or without vector code.
func runLong(t *testing.T) {
	if testing.Short() {
		t.Skip("it makes long fits")
	}
	t.Parallel()
}

func ruleCount(m *trainers.Model) int {
	_, total := m.BoostedRules(0)
	return total
}

func TestRulesLearnWhatIsTooSharpForTheNetwork(t *testing.T) {
	runLong(t)
	for _, c := range []struct {
		options datasets.Options
		metric  eval.Metric
	}{
		{datasets.Options{}, eval.RMSE},
		{datasets.Options{Split: datasets.SplitByTime}, eval.RMSE},
		{datasets.Options{Targets: []string{"dear"}}, eval.LogLoss},
	} {
		train, test := tariff(600, 1, c.options), tariff(1000, 2, c.options)
		with := must(trainers.Fit(t.Context(), train, trainers.Config{}))
		without := must(trainers.Fit(t.Context(), train, trainers.Config{Boost: trainers.NoBoost}))
		got, other := must(eval.Score(with, test))[c.metric], must(eval.Score(without, test))[c.metric]
		if !(got < 0.7*other) || ruleCount(without) > 0 {
			t.Errorf("%v is %v with rules, and %v with %d", c.metric, got, other, ruleCount(without))
		}
		candidates := with.Training().Candidates
		if last := candidates[len(candidates)-1]; !last.Chosen || last.Rules != ruleCount(with) {
			t.Errorf("the last candidate is %+v", last)
		}
	}
}

func TestTheStrongestRuleIsWordedInTheDatasUnits(t *testing.T) {
	t.Parallel()
	m := must(trainers.Fit(t.Context(), tariff(600, 1, datasets.Options{}), trainers.Config{Boost: 12, Hidden: []int{0}}))
	strongest, total := m.BoostedRules(1)
	var from, to, effect float64
	_, err := fmt.Sscanf(strongest[0].String(), "IF age is high (%g → %g) AND smoker is yes THEN price %g", &from, &to, &effect)
	if err != nil || total > 12 || from < 40 || to > 49 || effect < 400 || effect > 600 {
		t.Errorf("got %v of %d rules: %v", strongest[0], total, err)
	}
}

func TestModelSelectionLeavesRulesOutOfASmoothFit(t *testing.T) {
	runLong(t)
	rnd := rand.New(rand.NewPCG(1, 2))
	var x [][]float64
	var y []float64
	for range 300 {
		row := []float64{rnd.NormFloat64(), rnd.NormFloat64(), rnd.NormFloat64(), rnd.NormFloat64()}
		x, y = append(x, row), append(y, math.Tanh(floats.Sum(row))+0.01*rnd.NormFloat64())
	}
	d := must(datasets.FromRows(x, y, datasets.Regress))
	got := must(trainers.Fit(t.Context(), d, trainers.Config{}))
	without := must(trainers.Fit(t.Context(), d, trainers.Config{Boost: trainers.NoBoost}))
	if ruleCount(got) > 0 || !slices.Equal(got.Params(), without.Params()) {
		t.Errorf("the default has %d rules", ruleCount(got))
	}
	// Its candidates have keys that an earlier release would take for damage.
	if tried := got.Training().Candidates; tried[len(tried)-1].Rules == 0 || !strings.Contains(saved(got), `"version": 3`) {
		t.Errorf("the file has an older version, or the last candidate is %+v", tried[len(tried)-1])
	}
	named := must(trainers.Fit(t.Context(), d, trainers.Config{Boost: trainers.AutoBoost, Hidden: []int{4}}))
	if remarks := fmt.Sprint(named.Training().Remarks); ruleCount(named) > 0 || !strings.Contains(remarks, "no boosted rules") {
		t.Errorf("a given network has %d rules, and the remarks %s", ruleCount(named), remarks)
	}
}

// Rules can memorise noise. A network that saw their sums on their own training rows would trust them, and be sure and wrong.
func TestRulesAreCrossFitted(t *testing.T) {
	t.Parallel()
	draw := func(rows int, seed uint64) *datasets.Dataset {
		rnd := rand.New(rand.NewPCG(seed, 3))
		x, y := make([][]float64, rows), make([]float64, rows)
		for i := range x {
			x[i] = []float64{rnd.Float64(), rnd.Float64(), rnd.Float64(), rnd.Float64(), rnd.Float64(), rnd.Float64()}
			if rnd.Float64() < 0.25+0.5*math.Round(x[i][0]) {
				y[i] = 1
			}
		}
		return must(datasets.FromRows(x, y, datasets.Classify))
	}
	m := must(trainers.Fit(t.Context(), draw(300, 1), trainers.Config{Boost: 200, Hidden: []int{0}}))
	const best = 0.562 // the entropy of a probability of a quarter
	if loss := must(eval.Score(m, draw(4000, 2)))[eval.LogLoss]; ruleCount(m) == 0 || loss > 1.12*best {
		t.Errorf("%d rules give a log loss of %v", ruleCount(m), loss)
	}
	// The sum is a logit already. Only its own rows would make it seem to deserve more than its full weight.
	if weight := m.Params()[6]; weight > 1 {
		t.Errorf("the sum of the rules has the weight %v", weight)
	}
}

func TestEveryNetworkAndAlgorithmTakesRules(t *testing.T) {
	runLong(t)
	train, test := tariff(200, 1, datasets.Options{}), tariff(500, 2, datasets.Options{})
	configs := []trainers.Config{
		{Net: trainers.RBF}, {Net: trainers.TSK}, {Ensemble: 3, Hidden: []int{3}}, {Hidden: []int{4, 3}, Search: budget(3000)},
	}
	for _, a := range metaheur.Algorithms() {
		configs = append(configs, trainers.Config{Algorithm: must(metaheur.Parse(a.Name)), Hidden: []int{2}})
	}
	for _, c := range configs {
		c.Boost = 15
		m, err := trainers.Fit(t.Context(), train, c)
		if err != nil {
			t.Errorf("%+v: %v", c, err)
			continue
		}
		if n, r2 := ruleCount(m), must(eval.Score(m, test))[eval.R2]; n == 0 || n > 15 || r2 < 0.7 {
			t.Errorf("%v by %s: %d rules, and an R² of %v", m.Network(), m.Training().Algorithm, n, r2)
		}
	}
}

func TestANamedAlgorithmTunesTheRules(t *testing.T) {
	t.Parallel()
	rulesOf := func(a metaheur.Algorithm) string {
		m := must(trainers.Fit(t.Context(), tariff(200, 1, datasets.Options{}), trainers.Config{Boost: 10, Hidden: []int{0}, Algorithm: a}))
		strongest, _ := m.BoostedRules(10)
		return fmt.Sprint(strongest)
	}
	byMutation := rulesOf(nil)
	if rulesOf(metaheur.GWO{}) == byMutation || rulesOf(metaheur.LBFGS{}) != byMutation {
		t.Error("gwo should tune them, and lbfgs should not")
	}
}

func TestAllWaysToPredictAgreeOnRules(t *testing.T) {
	t.Parallel()
	d := tariff(150, 1, datasets.Options{})
	fitted := must(trainers.Fit(t.Context(), d, trainers.Config{}))
	m := must(trainers.Read(strings.NewReader(saved(fitted))))
	d = must(m.Encoder().Align(d))
	all := must(fitted.Predict(d)).Values.RawMatrix().Data
	raw, alone, batch := make([]float64, 5*d.Len()), make([]float64, d.Len()), make([]float64, d.Len())
	for i := range d.Len() {
		d.Row(raw[5*i:], i)
		must(m.PredictRow(alone[i:i+1], raw[5*i:][:5]))
	}
	if err := m.PredictBatch(batch, raw); err != nil {
		t.Fatal(err)
	}
	if ruleCount(m) == 0 || !slices.Equal(alone, all) || floats.Distance(batch, all, math.Inf(1)) > 0.01 {
		t.Errorf("with %d rules, they give %v, %v and %v", ruleCount(m), all[:3], alone[:3], batch[:3])
	}
}

func TestRulesEndWithTheSameBitsHoweverTheyAreStopped(t *testing.T) {
	t.Parallel()
	d := tariff(200, 1, datasets.Options{})
	for _, c := range []trainers.Config{
		{},
		{Boost: 40, Hidden: []int{2}, Algorithm: metaheur.GWO{}, Search: budget(200)},
		{Boost: trainers.AutoBoost, Hidden: []int{2}, Ensemble: 2, Search: budget(200)},
	} {
		c.Search.Workers = 3
		unbroken := must(trainers.Fit(t.Context(), d, c))
		c.Search.Workers = 1
		c.Search.Checkpoint.Path = filepath.Join(t.TempDir(), "run")
		if c.Boost == trainers.DefaultBoost { // the networks come first, and have their own tests
			ctx, cancel := context.WithCancel(t.Context())
			c.Search.Observer = func(p metaheur.Progress) {
				if p.Share > 0.601 {
					cancel()
				}
			}
			m, err := trainers.Fit(ctx, d, c)
			cancel()
			if !errors.Is(err, context.Canceled) || m.Training().Stop != metaheur.Interrupted || ruleCount(m) >= ruleCount(unbroken) {
				t.Errorf("an interruption gave %d rules and %v", ruleCount(m), err)
			}
		}
		// Each of these calls has time for one step, or for one block of rules.
		c.Search.Time = time.Nanosecond
		for range 7 {
			if m := must(trainers.Fit(t.Context(), d, c)); m.Training().Stop != metaheur.TimeUp {
				t.Errorf("-boost %v: a short call stopped by %v", c.Boost, m.Training().Stop)
			}
		}
		c.Search.Time = 0
		if m := must(trainers.Fit(t.Context(), d, c)); ruleCount(m) == 0 || saved(m) != saved(unbroken) {
			t.Errorf("-boost %v: resuming gave %d rules, and an unbroken run %d", c.Boost, ruleCount(m), ruleCount(unbroken))
		}
	}
}

func TestALongTableKeepsItsNetworkAndGainsRules(t *testing.T) {
	runLong(t)
	rnd := rand.New(rand.NewPCG(1, 5))
	x, y := make([][]float64, 54_000), make([]float64, 54_000)
	for i := range x {
		x[i] = []float64{float64(rnd.IntN(40)), rnd.Float64()}
		y[i] = math.Floor(math.Mod(x[i][0], 10)/8) + rnd.NormFloat64() // with four narrow peaks
	}
	train := must(datasets.FromRows(x, y, datasets.Regress))
	with := must(trainers.Fit(t.Context(), train, trainers.Config{}))
	without := must(trainers.Fit(t.Context(), train, trainers.Config{Boost: trainers.NoBoost}))
	if !slices.Equal(with.Params()[:2], without.Params()[:2]) || with.Training().Ensemble != 0 {
		t.Error("the network is another one")
	}
	peaks := must(with.PredictRows([][]float64{{17, 0.5}, {18, 0.5}, {29, 0.5}, {30, 0.5}})).Values.RawMatrix().Data
	if ruleCount(with) == 0 || !floats.EqualApprox(peaks, []float64{0, 1, 1, 0}, 0.15) {
		t.Errorf("%d rules predict %v", ruleCount(with), peaks)
	}
}

func TestRulesThatCannotBeHadAreRefusedOrWarnedOf(t *testing.T) {
	d := tariff(15, 1, datasets.Options{})
	few := must(trainers.Fit(t.Context(), d, trainers.Config{Boost: 5}))
	if warnings := fmt.Sprint(few.Training().Warnings); ruleCount(few) > 0 || !strings.Contains(warnings, "Config.Boost has no effect") {
		t.Errorf("15 rows gave the warnings %s", warnings)
	}
	for _, c := range []trainers.Config{{Boost: -3}, {Boost: 5, Init: few}} {
		_, err := trainers.Fit(t.Context(), d, c)
		if refusal, ok := errors.AsType[*trainers.OptionError](err); !ok || refusal.Option != "Config.Boost" {
			t.Errorf("-boost %v gave %v", c.Boost, err)
		}
	}
}

func TestAGapIsLearntFromItsIndicator(t *testing.T) {
	t.Parallel()
	rnd := rand.New(rand.NewPCG(1, 4))
	x, y := make([][]float64, 400), make([]float64, 400)
	for i := range x {
		x[i] = []float64{float64(rnd.IntN(3)), rnd.Float64()}
		if i%4 == 0 { // the median that fills the gap is a common value too
			x[i][0], y[i] = math.NaN(), 1
		}
	}
	d := must(datasets.FromRows(x, y, datasets.Classify))
	for _, c := range []trainers.Config{{Boost: trainers.NoBoost}, {Algorithm: metaheur.ClbGWO{}}, {Hidden: []int{4}}} {
		accuracy := must(eval.Score(must(trainers.Fit(t.Context(), d, c)), d))[eval.Accuracy]
		if hasIndicator := len(c.Hidden) == 0; (accuracy == 1) != hasIndicator {
			t.Errorf("%+v has an accuracy of %v", c, accuracy)
		}
	}
}

// A boostSample holds what testdata/boost-v3/model.json answers.
type boostSample struct {
	Rows    []map[string]string
	Answers []float64
}

func TestVersion3SamplesOpen(t *testing.T) {
	t.Parallel()
	const folder = "../testdata/boost-v3/"
	var sample boostSample
	if err := json.Unmarshal(must(os.ReadFile(folder+"answers.json")), &sample); err != nil {
		t.Fatal(err)
	}
	stored := must(trainers.Load(folder + "model.json"))
	if got := must(stored.PredictNamed(sample.Rows...)).Values.RawMatrix().Data; !floats.EqualApprox(got, sample.Answers, 1e-12) {
		t.Errorf("got %v, want %v", got, sample.Answers)
	}

	// The checkpoint has all the rules of that model, and the start of its network's search.
	c := trainers.Config{Boost: 30, Algorithm: metaheur.GWO{}, Scope: trainers.Neurons, Ensemble: 1}
	c.Search.Checkpoint.Path = filepath.Join(t.TempDir(), "run")
	if err := os.WriteFile(c.Search.Checkpoint.Path, must(os.ReadFile(folder+"checkpoint")), 0o644); err != nil {
		t.Fatal(err)
	}
	resumed := must(trainers.Fit(t.Context(), must(datasets.Load(folder+"data.csv", datasets.Options{})), c))
	if resumed.Training().Kernel == stored.Training().Kernel && saved(resumed.WithoutProfile()) != saved(stored) {
		t.Error("the checkpoint went on to another model")
	}
	got, _ := resumed.BoostedRules(3)
	if want, _ := stored.BoostedRules(3); fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got the rules %v, want %v", got, want)
	}
}
