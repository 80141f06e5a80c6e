package trainers

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// A goal is the part of a plan that says what to minimise, and how the outputs are found and read.
type goal struct {
	loss         Loss           // AutoLoss for a loss or a cost of the caller's own
	compute      objective.Loss // nil for such a cost
	scope        Scope
	linear       Linear
	link         link
	classWeights []float64 // of a row of each class
}

func planGoal(c Config, t *task) (goal, error) {
	scope := cmp.Or(c.Scope, defaultScopeOn(c, t))
	linear := cmp.Or(c.Linear, defaultLinear(c, scope))
	loss := c.Loss
	if loss == AutoLoss && c.LossFunc == nil {
		loss = defaultLoss(c, t, scope, linear)
	}
	entry := losses[loss]
	if entry.classesOnly && t.classes == 0 {
		return goal{}, option.Errorf("Config.Loss",
			"the loss %v is for classes, and the task is regression (Config.Loss, Options.Task)", loss)
	}
	scores := direct
	if entry.logits && t.classes > 0 {
		scores = logistic
	}
	compute := entry.compute
	if c.LossFunc != nil {
		compute = c.LossFunc.onOutputs(t, scores)
	}
	weights, err := classWeights(c, t, c.BalanceClasses || entry.balanced)
	if err != nil {
		return goal{}, err
	}
	return goal{loss: loss, compute: compute, scope: scope, linear: linear, link: scores, classWeights: weights}, nil
}

// solvesEachPoint reports whether the linear part is left out of the search's points, and solved for at each.
func (g goal) solvesEachPoint() bool { return g.scope == Whole && g.linear == SolveLinear }

// classWeights returns the weight of a row of each class, scaled so that the rows' mean is 1.
func classWeights(c Config, t *task, balance bool) ([]float64, error) {
	const field = "Config.ClassWeights"
	weighted := balance || len(c.ClassWeights) > 0
	switch {
	case weighted && t.classes == 0:
		return nil, option.Errorf(field, "class weights are for classes, and the task is regression (Config.ClassWeights, Options.Task)")
	case weighted && c.LossFunc != nil:
		return nil, option.Errorf(field, "class weights do not apply to a LossFunc, which can weigh the rows itself")
	}
	weights := slices.Repeat([]float64{1}, t.classes)
	for _, label := range slices.Sorted(maps.Keys(c.ClassWeights)) {
		class := slices.Index(t.encoder.Classes, label)
		if class < 0 {
			return nil, option.Errorf(field, "%s: %w", field, suggest.Unknown("class", label, t.encoder.Classes))
		}
		w := c.ClassWeights[label]
		if !(w > 0) || math.IsInf(w, 0) {
			return nil, option.Errorf(field, "the weight %v of %q is not a finite number above 0", w, label)
		}
		weights[class] = w
	}
	total := 0.0
	for class, count := range t.counts {
		if balance {
			weights[class] /= float64(max(count, 1))
		}
		total += weights[class] * float64(count)
	}
	for class := range weights {
		weights[class] /= total / float64(t.rows)
	}
	return weights, nil
}
