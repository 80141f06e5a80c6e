package boost

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
)

// A ramp is a condition whose ends are knots of its input.
type ramp struct{ Input, From, To int32 }

// A step is one rule that has been added. The names of its fields, and of theirs, are part of the checkpoint format.
type step struct {
	Ramps []ramp
	// Change holds, for each output, what is added to its sum as a function of the rule's strength.
	Change []kernel.Affine
}

// A booster grows the rules of one fold. Its columns hold the training rows, and then the test rows.
type booster struct {
	*table
	fold       Fold
	trainTiles int
	x, y       [][]kernel.Line
	weight     []kernel.Line
	ones       []kernel.Line

	intercepts []float32
	steps      []step
	sums       [][]kernel.Line

	// The rest is scratch space. The first three are those of iteratively reweighted least squares.
	predicted, residuals, variances [][]kernel.Line
	strength, total                 []kernel.Line
	search                          *search
	stream                          stream
	affine                          kernel.Affine
}

func newBooster(t *table, f Fold, random stream, tuner Tuner) *booster {
	b := &booster{table: t, fold: f, trainTiles: tiles(len(f.Train)), weight: gather(t.weights, f), stream: random}
	for _, column := range t.inputs {
		b.x = append(b.x, gather(column, f))
	}
	for _, column := range t.targets {
		b.y = append(b.y, gather(column, f))
	}
	all := len(b.weight)
	b.ones, b.strength, b.total = make([]kernel.Line, all), make([]kernel.Line, all), make([]kernel.Line, b.trainTiles)
	kernel.AddAffine(b.ones, b.ones, &kernel.Affine{0, 1})
	b.sums = newMatrix[kernel.Line](t.Outputs, all)
	b.residuals = newMatrix[kernel.Line](t.Outputs, b.trainTiles)
	b.predicted, b.variances = b.sums, slices.Repeat([][]kernel.Line{b.weight}, t.Outputs)
	if t.Logits {
		b.predicted, b.variances = newMatrix[kernel.Line](t.Outputs, b.trainTiles), newMatrix[kernel.Line](t.Outputs, b.trainTiles)
	}
	for k, sums := range b.sums {
		b.intercepts = append(b.intercepts, b.bestConstant(k))
		kernel.AddAffine(sums, b.ones, &kernel.Affine{0, b.intercepts[k]})
	}
	b.search = newSearch(b, tuner)
	return b
}

// bestConstant returns the mean of an output's target, or the logit that gives its share of the rows.
func (b *booster) bestConstant(k int) float32 {
	var sum, weight float64
	for _, row := range b.fold.Train {
		sum += float64(b.weights[row]) * float64(b.targets[k][row])
		weight += float64(b.weights[row])
	}
	const unseen = 0.5 // a class that these rows lack still has a finite logit
	switch {
	case !b.Logits:
		return float32(sum / weight)
	case b.Outputs == 1:
		return float32(math.Log((sum + unseen) / (weight - sum + unseen)))
	}
	return float32(math.Log((sum + unseen) / weight))
}

// grow adds a rule, which is found for each output in turn and then weighted for all.
func (b *booster) grow(rate float32) error {
	b.updateResiduals()
	ramps, err := b.search.find(len(b.steps) % b.Outputs)
	if err != nil {
		return err
	}
	b.computeStrength(ramps)
	s := step{Ramps: slices.Clone(ramps)}
	for k := range b.Outputs {
		s.Change = append(s.Change, b.newtonStep(k, rate))
	}
	b.add(s)
	return nil
}

// replay adds a rule that was found before.
func (b *booster) replay(s step) {
	b.computeStrength(s.Ramps)
	b.add(s)
}

// add is for a rule whose strength has been computed.
func (b *booster) add(s step) {
	for k, sums := range b.sums {
		kernel.AddAffine(sums, b.strength, &s.Change[k])
	}
	b.steps = append(b.steps, s)
}

func (b *booster) computeStrength(ramps []ramp) {
	if len(ramps) == 0 {
		copy(b.strength, b.ones)
	}
	from := b.ones
	for _, r := range ramps {
		kernel.Restrict(b.strength, from, b.x[r.Input], b.shortfall(r))
		from = b.strength
	}
}

// shortfall returns that of r, which is valid until the next call.
func (b *booster) shortfall(r ramp) *kernel.Affine {
	knots := b.knots[r.Input]
	b.affine = shortfall(knots[r.From], knots[r.To])
	return &b.affine
}

// shortfall returns 1 less the degree of a condition, where that is between 0 and 1.
func shortfall(from, to float32) kernel.Affine {
	slope := 1 / (from - to)
	return kernel.Affine{slope, -slope * to}
}

// noCondition is the shortfall of one that always holds.
var noCondition kernel.Affine

func (b *booster) updateResiduals() {
	if b.Logits {
		b.updateProbabilities()
	}
	for k, residuals := range b.residuals {
		kernel.WeightedResiduals(residuals, b.predicted[k], b.y[k], b.weight)
	}
}

func (b *booster) updateProbabilities() {
	for k, p := range b.predicted {
		copy(p, b.sums[k])
	}
	if b.Outputs == 1 {
		kernel.Sigmoid(b.predicted[0])
	} else {
		clear(b.total)
		for _, p := range b.predicted {
			kernel.Exp(p)
			kernel.AddAffine(b.total, p, &kernel.Affine{1, 0})
		}
		for _, p := range b.predicted {
			kernel.Divide(p, b.total)
		}
	}
	for k, p := range b.predicted {
		kernel.WeightedVariances(b.variances[k], p, b.weight)
	}
}
