package study_test

import (
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/study"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// A process makes rows whose target is the first input times a slope, with noise. For classes it is whether that exceeds 1.
type process struct {
	task         datasets.Task
	slope, noise float64
}

func (p process) rows(t *testing.T, seed uint64, n int) *datasets.Dataset {
	t.Helper()
	r := rand.New(rand.NewPCG(seed, 7))
	x, y := make([][]float64, n), make([]float64, n)
	for i := range x {
		x[i] = []float64{r.NormFloat64(), r.NormFloat64()}
		v := p.slope*x[i][0] + p.noise*r.NormFloat64()
		switch {
		case p.task == datasets.Regress:
			y[i] = v
		case v > 1:
			y[i] = 1
		}
	}
	d, err := datasets.FromRows(x, y, p.task)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func runLinear(t *testing.T, p study.Plan) *study.Findings {
	t.Helper()
	if p.Config.Init == nil {
		p.Config.Hidden = []int{0}
	}
	f, err := study.Run(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func reviewWarnings(t *testing.T, m *trainers.Model, d *datasets.Dataset) string {
	t.Helper()
	r, err := eval.Monitor(m, d)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(warning.Texts(r.Warnings), "\n")
}

func TestTheModelThatIsHandedOverHasItsScores(t *testing.T) {
	p := process{datasets.Regress, 1, 1}
	for testRows, plan := range map[int]study.Plan{0: {}, 40: {Test: p.rows(t, 2, 40)}, 100: {Folds: 4}} {
		var saved *trainers.Model
		plan.Train = p.rows(t, 1, 100)
		plan.Fitted = func(m *trainers.Model) { saved = m }
		f := runLinear(t, plan)
		s, _ := saved.Scores()
		if saved != f.Model || s.TestRows != testRows || s.Folds != plan.Folds {
			t.Errorf("%d test rows: the record is %+v", testRows, s)
		}
		r, err := eval.Monitor(saved, plan.Train)
		if err != nil || !maps.Equal(r.RecordedTest, f.Test) || !maps.Equal(r.RecordedTrain, f.Train) || !maps.Equal(r.Test, f.Train) {
			t.Errorf("%d test rows: %+v, %v", testRows, r, err)
		}
	}
}

func TestMonitorWarnsOfADeclineBeyondChance(t *testing.T) {
	for task, metric := range map[datasets.Task]string{datasets.Regress: "RMSE rose", datasets.Classify: "AUC fell"} {
		p := process{task, 1, 0.5}
		m := runLinear(t, study.Plan{Train: p.rows(t, 1, 500), Test: p.rows(t, 2, 500)}).Model
		if got := reviewWarnings(t, m, p.rows(t, 3, 500)); got != "" {
			t.Errorf("%v, unchanged: %s", task, got)
		}
		noisier := reviewWarnings(t, m, process{task, 1, 1.2}.rows(t, 3, 1000))
		if !strings.Contains(noisier, metric) || strings.Contains(noisier, "no better") {
			t.Errorf("%v, with more noise: %s", task, noisier)
		}
		if got := reviewWarnings(t, m, process{task, 0, 1}.rows(t, 3, 500)); !strings.Contains(got, "than a constant guess") {
			t.Errorf("%v, with noise alone: %s", task, got)
		}
	}
}

func TestMonitorWarnsOfWorseProbabilitiesThatRankAsWell(t *testing.T) {
	p := process{datasets.Classify, 1, 0.5}
	m := runLinear(t, study.Plan{Train: p.rows(t, 1, 500), Test: p.rows(t, 2, 500)}).Model
	if got := reviewWarnings(t, m, process{datasets.Classify, 10, 1}.rows(t, 3, 500)); !strings.Contains(got, "log loss rose") {
		t.Errorf("the warnings are: %s", got)
	}
}

func TestMonitorAllowsForASmallTestAtTraining(t *testing.T) {
	for _, task := range []datasets.Task{datasets.Regress, datasets.Classify} {
		p := process{task, 3, 1.5}
		train, fresh := p.rows(t, 100, 200), p.rows(t, 101, 1000)
		alarms := 0
		for seed := range uint64(15) {
			m := runLinear(t, study.Plan{Train: train, Test: p.rows(t, seed, 30)}).Model
			if strings.Contains(reviewWarnings(t, m, fresh), "worse") {
				alarms++
			}
		}
		if alarms > 1 {
			t.Errorf("%v: %d false alarms in 15", task, alarms)
		}
	}
}

func TestTheStartingModelIsScoredBesideTheResult(t *testing.T) {
	for _, task := range []datasets.Task{datasets.Regress, datasets.Classify} {
		right, wrong := process{task, 1, 0.5}, process{task, -1, 0.5}
		test := right.rows(t, 1, 300)
		for name, c := range map[string]struct {
			first, then process
			warns       bool
		}{"spoilt": {right, wrong, true}, "mended": {wrong, right, false}, "level": {right, right, false}} {
			start := runLinear(t, study.Plan{Train: c.first.rows(t, 2, 2000)}).Model
			f := runLinear(t, study.Plan{Train: c.then.rows(t, 3, 2000), Test: test, Config: trainers.Config{Init: start}})
			want, err := eval.Score(start, test)
			if err != nil || !maps.Equal(f.Initial.Test, want) {
				t.Errorf("%v, %s: the starting model has %v, want %v (%v)", task, name, f.Initial.Test, want, err)
			}
			warned := strings.Contains(strings.Join(f.Warnings, "\n"), "the starting model was better")
			if warned != c.warns || warned != (len(f.Diagnostics) == 1) {
				t.Errorf("%v, %s: the warnings are %q", task, name, f.Warnings)
			}
		}
	}
}

func TestTheStartingModelUnderCrossValidationAndWithoutTestRows(t *testing.T) {
	p := process{datasets.Regress, 1, 0.5}
	start := runLinear(t, study.Plan{Train: p.rows(t, 1, 100)}).Model
	plan := study.Plan{Train: p.rows(t, 2, 90), Config: trainers.Config{Init: start}}
	if f := runLinear(t, plan); f.Initial != nil {
		t.Errorf("without test rows it has %v", f.Initial.Test)
	}
	plan.Folds = 3
	folds, err := plan.Train.Folds(plan.Folds, plan.Config.Search.Seed)
	if err != nil {
		t.Fatal(err)
	}
	var each []eval.Scores
	for _, fold := range folds {
		scores, _ := eval.Score(start, fold.Test)
		each = append(each, scores)
	}
	want, _ := eval.Average(each)
	if got := runLinear(t, plan).Initial.Test; !maps.Equal(got, want) {
		t.Errorf("it has %v, want the means %v", got, want)
	}
}
