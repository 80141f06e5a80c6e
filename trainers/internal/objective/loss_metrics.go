package objective

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A metricLoss is 1 less a classification metric, from 0 to 1. It counts rows by their weights, and so has no gradient.
type metricLoss func(e *Evaluator, outputs []float64) float64

// The losses that count rows. They must not be changed.
var (
	ErrorRate Loss = metricLoss((*Evaluator).errorRate)
	F1        Loss = metricLoss((*Evaluator).f1Loss)
	AUC       Loss = metricLoss((*Evaluator).aucLoss)
)

func (share metricLoss) sum(e *Evaluator, outputs []float64) float64 {
	return float64(e.rows.n) * share(e, outputs)
}

// predictedClass reads the outputs of one row.
func (s *Spec) predictedClass(out []float64) int {
	if len(out) > 1 {
		return floats.MaxIdx(out)
	}
	boundary := 0.5
	if s.Logits {
		boundary = 0
	}
	if out[0] > boundary {
		return 1
	}
	return 0
}

// tally counts each class's rows, the rows that are predicted as it, and those that are both.
func (e *Evaluator) tally(outputs []float64) (actual, predicted, hits []float64) {
	classes, n := e.spec.Classes, e.spec.Program.Outputs
	e.scratch.counts = numeric.Resize(e.scratch.counts, 3*classes)
	counts := e.scratch.counts
	clear(counts)
	actual, predicted, hits = counts[:classes], counts[classes:2*classes], counts[2*classes:]
	for i, row := range e.rows.labels {
		guess := e.spec.predictedClass(outputs[i*n:][:n])
		actual[row.class] += row.weight
		predicted[guess] += row.weight
		if guess == row.class {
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
	var sum, classes float64
	for k := range hits {
		matters := len(hits) > 2 || k == e.spec.Positive
		occurs := actual[k]+predicted[k] > 0
		if matters && occurs {
			sum += 2 * hits[k] / (actual[k] + predicted[k])
			classes++
		}
	}
	return 1 - sum/max(classes, 1)
}

// A rankedRow is a row's score for one class, with its weight as a member of that class or of the rest.
type rankedRow struct{ score, positive, negative float64 }

// aucLoss is 1 − AUC, averaged over each class against the rest.
func (e *Evaluator) aucLoss(outputs []float64) float64 {
	n := e.spec.Program.Outputs
	if n > 1 && e.spec.Logits {
		for row := range slices.Chunk(outputs, n) {
			floats.AddConst(-floats.LogSumExp(row), row) // rows rank by probability
		}
	}
	e.scratch.ranked = numeric.Resize(e.scratch.ranked, e.rows.n)
	ranked := e.scratch.ranked
	implied := e.spec.Classes - n // 1 when two classes share an output
	var sum, classes float64
	for k := range n {
		for i, row := range e.rows.labels {
			if row.class == implied+k {
				ranked[i] = rankedRow{score: outputs[i*n+k], positive: row.weight}
			} else {
				ranked[i] = rankedRow{score: outputs[i*n+k], negative: row.weight}
			}
		}
		area := areaUnderCurve(ranked)
		if !math.IsNaN(area) {
			sum += area
			classes++
		}
	}
	return 1 - sum/max(classes, 1)
}

// areaUnderCurve sorts the rows, and is NaN unless both kinds occur.
func areaUnderCurve(rows []rankedRow) float64 {
	slices.SortFunc(rows, func(a, b rankedRow) int { return cmp.Compare(a.score, b.score) })
	var area float64
	var below, tied rankedRow // the weights of the rows with a lower score, and with this one
	for i, row := range rows {
		tied.positive += row.positive
		tied.negative += row.negative
		lastOfTie := i == len(rows)-1 || rows[i+1].score != row.score
		if lastOfTie {
			area += tied.positive * (below.negative + tied.negative/2)
			below.positive += tied.positive
			below.negative += tied.negative
			tied = rankedRow{}
		}
	}
	return area / (below.positive * below.negative)
}
