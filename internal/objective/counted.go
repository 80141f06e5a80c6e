package objective

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// This file holds the losses that count rows, and so have no gradient. Each is
// returned as a share, and rows count by their weights.

// predictedClass reads the outputs of one row.
func (s *Spec) predictedClass(out []float64) int {
	switch {
	case len(out) > 1:
		return floats.MaxIdx(out)
	case s.Logits && out[0] > 0, !s.Logits && out[0] > 0.5:
		return 1
	}
	return 0
}

// tally counts each class's rows, the rows that are predicted as it, and those that are both.
func (e *Evaluator) tally(outputs []float64) (actual, predicted, hits []float64) {
	classes, n := e.spec.Classes, e.spec.Program.Outputs
	e.whole.counts = sized(e.whole.counts, 3*classes)
	clear(e.whole.counts)
	actual, predicted, hits = e.whole.counts[:classes], e.whole.counts[classes:2*classes], e.whole.counts[2*classes:]
	for i, row := range e.rows.labels {
		guess := e.spec.predictedClass(outputs[i*n:][:n])
		actual[row.class] += row.weight
		if predicted[guess] += row.weight; guess == row.class {
			hits[guess] += row.weight
		}
	}
	return actual, predicted, hits
}

func (e *Evaluator) errorRate(outputs []float64) float64 {
	actual, _, hits := e.tally(outputs)
	return 1 - floats.Sum(hits)/floats.Sum(actual)
}

// f1Loss is 1 − F1: of the positive class if there are two, and otherwise the mean over the classes that occur.
func (e *Evaluator) f1Loss(outputs []float64) float64 {
	actual, predicted, hits := e.tally(outputs)
	sum, classes := 0.0, 0.0
	for k := range hits {
		if (len(hits) > 2 || k == e.spec.Positive) && actual[k]+predicted[k] > 0 {
			sum, classes = sum+2*hits[k]/(actual[k]+predicted[k]), classes+1
		}
	}
	return 1 - sum/max(classes, 1)
}

type rankedRow struct{ score, positive, negative float64 }

// aucLoss is 1 − AUC, averaged over each class against the rest.
func (e *Evaluator) aucLoss(outputs []float64) float64 {
	n := e.spec.Program.Outputs
	if n > 1 && e.spec.Logits {
		for row := range slices.Chunk(outputs, n) {
			floats.AddConst(-floats.LogSumExp(row), row) // rows rank by probability
		}
	}
	e.whole.ranked = sized(e.whole.ranked, e.rows.n)
	sum, classes := 0.0, 0.0
	for k := range n {
		for i, row := range e.rows.labels {
			if e.whole.ranked[i] = (rankedRow{outputs[i*n+k], 0, row.weight}); row.class == k+e.spec.Classes-n {
				e.whole.ranked[i] = rankedRow{outputs[i*n+k], row.weight, 0}
			}
		}
		if area := areaUnderCurve(e.whole.ranked); !math.IsNaN(area) {
			sum, classes = sum+area, classes+1
		}
	}
	return 1 - sum/max(classes, 1)
}

// areaUnderCurve sorts the rows, and is NaN unless both kinds occur.
func areaUnderCurve(rows []rankedRow) float64 {
	slices.SortFunc(rows, func(a, b rankedRow) int { return cmp.Compare(a.score, b.score) })
	var area float64
	var below, tied rankedRow
	for i, row := range rows {
		tied.positive, tied.negative = tied.positive+row.positive, tied.negative+row.negative
		if i == len(rows)-1 || rows[i+1].score != row.score {
			area += tied.positive * (below.negative + tied.negative/2)
			below, tied = rankedRow{0, below.positive + tied.positive, below.negative + tied.negative}, rankedRow{}
		}
	}
	return area / (below.positive * below.negative)
}

// customLoss hands the targets and the outputs to the user's function.
func (e *Evaluator) customLoss(outputs []float64) float64 {
	if e.whole.custom == nil {
		e.whole.custom = e.spec.NewCustom()
	}
	r := e.rows
	e.whole.targets = sized(e.whole.targets, r.n*r.targets)
	for i := range e.whole.targets {
		e.whole.targets[i] = r.target(i/r.targets, i%r.targets)
	}
	return e.whole.custom(e.whole.targets, outputs)
}
