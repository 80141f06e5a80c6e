package weighted

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// AUC returns the area under the ROC curve. A pair of rows counts as the product of their weights.
func AUC(positive []bool, scores, weights []float64) float64 {
	if !paired(len(positive), len(scores)) || slices.ContainsFunc(scores, math.IsNaN) {
		return math.NaN()
	}
	var pos, neg ranking
	for i, score := range scores {
		if positive[i] {
			pos.add(score, weights, i)
		} else {
			neg.add(score, weights, i)
		}
	}
	pos.sort()
	neg.sort()
	var wins float64
	var below, upTo int // negatives that score less than a positive, and no more than it
	var weightBelow, weightUpTo float64
	for i, score := range pos.scores {
		for ; below < len(neg.scores) && neg.scores[below] < score; below++ {
			weightBelow += weightAt(neg.weights, below)
		}
		for ; upTo < len(neg.scores) && neg.scores[upTo] <= score; upTo++ {
			weightUpTo += weightAt(neg.weights, upTo)
		}
		wins += weightAt(pos.weights, i) * (weightBelow + weightUpTo) / 2
	}
	return min(wins/(pos.total()*neg.total()), 1)
}

// A ranking holds the scores of some rows, and their weights if they have any.
type ranking struct{ scores, weights []float64 }

func (r *ranking) add(score float64, weights []float64, i int) {
	r.scores = append(r.scores, score)
	if weights != nil {
		r.weights = append(r.weights, weights[i])
	}
}

func (r *ranking) total() float64 { return totalWeight(r.weights, len(r.scores)) }

// sort puts the lowest score first.
func (r *ranking) sort() {
	if r.weights == nil { // plain numbers sort much faster
		slices.Sort(r.scores)
		return
	}
	stat.SortWeighted(r.scores, r.weights)
}

// MacroAUC returns the mean AUC of each class in truth against the rest, where scores[i][c] is the score of class c in row i.
func MacroAUC(truth []int, scores [][]float64, weights []float64) float64 {
	if !scored(truth, scores) {
		return math.NaN()
	}
	positive := make([]bool, len(truth))
	column := make([]float64, len(truth))
	classes := slices.Compact(slices.Sorted(slices.Values(truth)))
	var sum float64
	for _, c := range classes {
		for i, class := range truth {
			positive[i] = class == c
			column[i] = scores[i][c]
		}
		sum += AUC(positive, column, weights)
	}
	return sum / float64(len(classes))
}

// LogLoss returns the mean of −ln p, where p is the true class's share of scores[i].
func LogLoss(truth []int, scores [][]float64, weights []float64) float64 {
	const least = 0x1p-52
	if !paired(len(truth), len(scores)) || slices.Min(truth) < 0 {
		return math.NaN()
	}
	return mean(len(truth), weights, func(i int) float64 {
		own, total := least, 0.0
		for c, score := range scores[i] {
			score = min(max(score, least), 1-least)
			total += score
			if c == truth[i] {
				own = score
			}
		}
		return -math.Log(own / total)
	})
}

// Brier returns the mean squared error of the scores, summed over the classes. A class beyond the scores has a score of 0.
func Brier(truth []int, scores [][]float64, weights []float64) float64 {
	var squares float64
	for i, class := range truth {
		weight := weightAt(weights, i)
		if class >= len(scores[i]) {
			squares += weight
		}
		for k, v := range scores[i] {
			if k == class {
				v--
			}
			squares += weight * v * v
		}
	}
	return squares / totalWeight(weights, len(truth))
}

// scored reports whether scores is a matrix with a row for each of truth and a column for each class.
func scored(truth []int, scores [][]float64) bool {
	if !paired(len(truth), len(scores)) {
		return false
	}
	for i, class := range truth {
		hasColumn := class >= 0 && class < len(scores[i])
		if len(scores[i]) != len(scores[0]) || !hasColumn {
			return false
		}
	}
	return true
}
