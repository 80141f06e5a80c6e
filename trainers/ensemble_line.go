package trainers

import (
	"cmp"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// This file holds the linear model's part in a race.

// tuneLine makes the line's penalty stronger for as long as that gains, or else weaker.
func (e *ensemble) tuneLine(line *entry) *entry {
	if e.config.L2 != nil {
		return line
	}
	for _, step := range []float64{linePenaltyStep, 1 / linePenaltyStep} {
		best := line
		for range mostLineSteps {
			r := best.recipe
			r.penalty *= step
			tried := e.heat(e.runner.share, lineFolds(e.folds), r)
			if !tried.beats(best, 1) {
				break
			}
			best = tried
		}
		if best != line {
			return best
		}
	}
	return line
}

// lineRecipe is for a linear or logistic regression with a ridge.
func (e *ensemble) lineRecipe() recipe {
	c := e.config
	t := e.whole.task
	c.Hidden = []int{0}
	c.Scope = Whole
	c.Linear = SearchLinear
	c.Loss = e.whole.goal.loss
	c.Algorithm = metaheur.DFGN{}
	c.Validation = cmp.Or(c.Validation, new(0.0))
	if c.L2 == nil {
		c.L2 = new(lineRidge(t))
	}
	if encodesRobustly(c) {
		t = t.straightened()
	}
	return recipe{config: c.withBudget(lineBudget(t)), task: t, penalty: 1}
}

// straightened returns t as a line needs it. A line through a tail that is drawn in would not be straight, so such a column is
// merely standardised. And since a line follows an input without end, each number gets a horizon against wild cells in new data.
func (t *task) straightened() *task {
	const farEnough = 100
	standard, err := datasets.NewEncoder(t.data, datasets.Standard)
	if err != nil {
		return t
	}
	reach := t.reaches()
	straighten := func(tamed *datasets.Encoder) *datasets.Encoder {
		enc := *tamed
		enc.Inputs = slices.Clone(enc.Inputs)
		for j := range enc.Inputs {
			f := &enc.Inputs[j]
			if f.Spread > 0 {
				*f = standard.Inputs[j]
			}
			if len(f.Categories) == 0 && f.Limit == 0 {
				f.Horizon = min(farEnough*reach[j], math.MaxFloat64)
			}
		}
		return &enc
	}
	line := *t
	line.encoder = straighten(t.encoder)
	line.byPart = nil
	for _, enc := range t.byPart {
		line.byPart = append(line.byPart, straighten(enc))
	}
	return &line
}

// reaches returns the farthest that each input lies from its median.
func (t *task) reaches() []float64 {
	reach := make([]float64, len(t.encoder.Inputs))
	raw := make([]float64, len(reach))
	for i := range t.rows {
		t.data.Row(raw, i)
		for j, v := range raw {
			if !math.IsNaN(v) {
				reach[j] = max(reach[j], math.Abs(v-t.encoder.Inputs[j].Fill))
			}
		}
	}
	return reach
}
