package study

import (
	"fmt"
	"io"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func TestCrossValidationScoresAsEvalDoes(t *testing.T) {
	d := loads(datasets.Options{Lags: 1})
	var tests []eval.Scores
	for _, trial := range must(eval.CrossValidate(t.Context(), d, 3, brief)) {
		tests = append(tests, trial.Test)
	}
	mean, deviation := eval.Average(tests)
	f := must(Run(t.Context(), Plan{Train: d, Folds: 3, Config: brief}))
	if !maps.Equal(f.Test, mean) || !maps.Equal(f.TestSD, deviation) || len(f.LastValue) == 0 || f.Model.Training().Rows != d.Len() {
		t.Errorf("got %v ± %v, want %v ± %v", f.Test, f.TestSD, mean, deviation)
	}
}

// Shuffling a term of a sum adds twice its variance to the squared error. These terms have 16, 4, 1 and 0 parts in 21.
func TestImportanceOfASumIsTwiceEachTermsShare(t *testing.T) {
	d := generate(4000, 4, datasets.Regress, func(x []float64, _ *rand.Rand) float64 { return 1e200 * (x[0] - 4*x[2] + 2*x[3]) })
	line := trainers.Config{Hidden: []int{0}}
	for name, p := range map[string]Plan{"held out": heldOut(d, line), "folds": {Train: d, Folds: 3, Config: line}} {
		got := must(must(Run(t.Context(), p)).Importance())
		for i, want := range []Importance{{"x3", 32. / 21, 0}, {"x4", 8. / 21, 0}, {"x1", 2. / 21, 0}, {"x2", 0, 0}} {
			near := math.Abs(got[i].Mean-want.Mean) < 0.1*want.Mean+1e-3
			if got[i].Input != want.Input || !near || got[i].Deviation > 0.1*want.Mean+1e-3 || got[0].Deviation == 0 {
				t.Errorf("%s: got %v, want %v", name, got[i], want)
			}
		}
	}
}

func TestImportanceIsByColumnAndOnUnseenRows(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 1))
	text := "noise,colour,kind\n"
	for i := range 40 {
		text += fmt.Sprintf("%v,%c,%c\n", rnd.Float64(), "rgby"[i%4], "aabc"[i%4])
	}
	d := parse("t", text, datasets.Options{})
	// Folds of one row leave nothing to shuffle among themselves.
	got := must(must(Run(t.Context(), Plan{Train: d, Folds: d.Len(), Config: brief})).Importance())
	if len(got) != 2 || got[0].Input != "colour" || got[0].Mean < 1 || got[1].Mean > 0.1 {
		t.Errorf("got %v", got)
	}
	// Where the test rows have the colours the wrong way round, shuffling helps.
	swapped := parse("u", strings.NewReplacer(",r,", ",b,", ",b,", ",r,", ",g,", ",y,", ",y,", ",g,").Replace(text), datasets.Options{})
	got = must(must(Run(t.Context(), Plan{Train: d, Test: swapped, Config: brief})).Importance())
	if got[1].Input != "colour" || got[1].Mean > -0.5 {
		t.Errorf("on swapped colours, got %v", got)
	}
	if _, err := must(Run(t.Context(), Plan{Train: d, Config: brief})).Importance(); err == nil {
		t.Error("importance was measured without test rows")
	}
}

// numbered has the number of its line as the target of each row, and lines that are no rows.
func numbered(name string, rows int, o datasets.Options) *datasets.Dataset {
	text := "# a comment\nx,y\n"
	for line := 3; line < 3+rows; line++ {
		if line%10 == 0 {
			text += "0.5,\n"
		} else {
			text += fmt.Sprintf("%v,%d\n", math.Sqrt(float64(line)), line)
		}
	}
	return parse(name, text, o)
}

func TestPredictionsNameEachRowsLineAndPart(t *testing.T) {
	d := numbered("t", 40, datasets.Options{})
	for want, p := range map[string]Plan{
		"map[test:9 train:27]":                 heldOut(d, brief),
		"map[train:36]":                        {Train: d, Config: brief},
		"map[fold 1:12 fold 2:12 fold 3:12]":   {Train: d, Folds: 3, Config: brief},
		"map[fold 1:12 fold 2:12 train:12]":    {Train: numbered("t", 40, datasets.Options{Split: datasets.SplitByTime}), Folds: 2, Config: brief},
		"map[test:5 train:36] from two tables": {Train: d, Test: numbered("t", 5, datasets.Options{}), Config: brief},
	} {
		f := must(Run(t.Context(), p))
		records := predictionsOf(f)
		models := map[string]*trainers.Model{"train": f.Model, "test": f.Model}
		for i, r := range f.folds {
			models[fmt.Sprint("fold ", i+1)] = r.Model
		}
		counts := map[string]int{}
		var lines []int
		for _, record := range records[1:] {
			line := must(strconv.Atoi(record[0]))
			lines = append(lines, line)
			counts[record[1]]++
			own := must(models[record[1]].PredictRows([][]float64{{math.Sqrt(float64(line))}})).Values.At(0, 0)
			if record[2] != record[0] || record[3] != fmt.Sprint(own) {
				t.Errorf("%s: got %v, and its model predicts %v", want, record, own)
			}
		}
		got := fmt.Sprint(counts)
		if !slices.IsSorted(lines) && records[len(records)-1][1] == "test" {
			got += " from two tables"
		}
		if got != want || strings.Join(records[0], ",") != "line,part,y_actual,y_predicted" {
			t.Errorf("got %s under %v, want %s", got, records[0], want)
		}
	}
}

func TestPredictedLabelsStayText(t *testing.T) {
	train := parse("t", "x,@y\n"+strings.Repeat("1,=a\n2,=a\n8,b\n9,b\n", 5), datasets.Options{})
	test := parse("u", "x,@y\n1,+new\n9,b\n", datasets.Options{})
	records := predictionsOf(must(Run(t.Context(), Plan{Train: train, Test: test, Config: brief})))
	got := fmt.Sprint(records[0], records[21][:4])
	if want := "[line part '@y_actual '@y_predicted score_=a score_b] [2 test '+new '=a]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestBadPlansAndEmptyFindings(t *testing.T) {
	d := loads(datasets.Options{})
	model := must(trainers.Fit(t.Context(), d, brief))
	for i, p := range []Plan{
		{}, {Train: d, Test: d, Folds: 2}, {Train: d, Folds: -1}, {Train: d, Select: true, Config: trainers.Config{Init: model}},
	} {
		if f, err := Run(t.Context(), p); f != nil || err == nil {
			t.Errorf("plan %d gives %v, %v", i, f, err)
		}
	}
	for _, f := range []*Findings{nil, {}} {
		_, err := f.Importance()
		if err == nil || f.WritePredictions(io.Discard) == nil || f.WriteReport(t.Context(), io.Discard) == nil {
			t.Errorf("%v gives no error", f)
		}
	}
}

func TestTheModelIsHandedOverBeforeRunReturns(t *testing.T) {
	var fitted []*trainers.Model
	plan := Plan{Train: must(datasets.Load("iris", datasets.Options{})), Folds: 2, Config: trainers.Config{Hidden: []int{2}}}
	plan.Fitted = func(m *trainers.Model) { fitted = append(fitted, m) }
	if f := must(Run(t.Context(), plan)); !slices.Equal(fitted, []*trainers.Model{f.Model}) {
		t.Errorf("Fitted was given %d models, and should have been given the final one alone", len(fitted))
	}
}
