package study

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func TestNoRowBothCalibratesAndIsMeasured(t *testing.T) {
	t.Parallel()
	noisyLine := func(rows int) *datasets.Dataset {
		return generate(rows, 2, datasets.Regress, func(x []float64, rnd *rand.Rand) float64 { return x[0] + rnd.NormFloat64() })
	}
	single := trainers.Config{Hidden: []int{0}, Validation: new(0.0)}
	validated := trainers.Config{Hidden: []int{2}, Validation: new(0.5), Search: brief.Search}
	ensemble := trainers.Config{Hidden: []int{2}, Ensemble: 3, Search: brief.Search}
	for name, test := range map[string]struct {
		plan                 Plan
		source               string
		calibrating, covered int
	}{
		"halves of the test rows": {heldOut(noisyLine(4000), single), "test", 500, 500},
		"few test rows":           {heldOut(noisyLine(100), single), "test", 25, 0},
		"validation rows":         {heldOut(noisyLine(2000), validated), "validation", 750, 500},
		"ensemble":                {heldOut(noisyLine(2000), ensemble), "out-of-fold", 1500, 500},
		"cross-validation":        {Plan{Train: noisyLine(600), Folds: 3, Config: single}, "out-of-fold", 600, 600},
		"no test rows":            {Plan{Train: noisyLine(600), Config: ensemble}, "out-of-fold", 600, 0},
	} {
		var saved *trainers.Model
		test.plan.Fitted = func(m *trainers.Model) { saved = m }
		f := must(Run(t.Context(), test.plan))
		got := f.Intervals
		if got.Source != test.source || got.Rows != test.calibrating || saved.CalibrationRows() != got.Rows {
			t.Errorf("%s: got %+v, and the saved model has %d rows", name, got, saved.CalibrationRows())
		}
		if test.covered == 0 {
			if got.Scores != nil {
				t.Errorf("%s: got the scores %+v", name, got.Scores)
			}
			continue
		}
		// A 90% interval of standard normal noise is 3.29 wide.
		if s := got.Scores[0]; s.Rows != test.covered || s.Coverage < 0.85 || s.Coverage > 0.95 || s.Width < 3 || s.Width > 3.6 {
			t.Errorf("%s: got %+v", name, s)
		}
	}
	if f := must(Run(t.Context(), Plan{Train: noisyLine(100), Config: single})); f.Intervals != nil {
		t.Errorf("got %+v without any held-out row", f.Intervals)
	}
	if page := pageOf(t, must(Run(t.Context(), heldOut(noisyLine(400), single)))); !strings.Contains(page, "mean width") {
		t.Error("the page lacks the intervals")
	}
}

// The last quarter of the rows is a hundred times as noisy. Intervals that had seen it would cover it.
func TestCoverageIsOfRowsThatDidNotCalibrate(t *testing.T) {
	t.Parallel()
	rnd := rand.New(rand.NewPCG(1, 0))
	text := "quarter,x,y\n"
	for i := range 800 {
		text += fmt.Sprintf("%d,%v,%v\n", i/200, rnd.Float64(), rnd.NormFloat64()*float64(1+99*(i/600)))
	}
	single := trainers.Config{Hidden: []int{0}, Validation: new(0.0)}
	train, test, _ := parse("time", text, datasets.Options{Split: datasets.SplitByTime, Drop: []string{"quarter"}}).Split(0.5, 0)
	inTime := must(Run(t.Context(), Plan{Train: train, Test: test, Config: single}))
	if got := inTime.Intervals.Scores[0].Coverage; got > 0.1 || !strings.Contains(fmt.Sprint(inTime.Warnings), "cover only") {
		t.Errorf("in time the coverage is %v, with the warnings %q", got, inTime.Warnings)
	}
	groups := parse("groups", text, datasets.Options{Group: "quarter"})
	byGroup := must(Run(t.Context(), Plan{Train: groups, Folds: 4, Config: single}))
	if got := byGroup.Intervals.Scores[0].Coverage; got > 0.8 {
		t.Errorf("by group the coverage is %v", got)
	}
	if got := must(Run(t.Context(), Plan{Train: groups, Folds: 4, Config: trainers.Config{Init: byGroup.Model}})).Intervals; got != nil {
		t.Errorf("the starting model had seen the rows of %+v", got)
	}
}
