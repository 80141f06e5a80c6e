package metrics

import (
	"math"
	"slices"
)

// AUC returns the area under the ROC curve: the chance that a positive row scores higher than
// a negative one, with a tie counting half. It is NaN if either kind is absent or a score is NaN.
func AUC(positive []bool, scores []float64) float64 {
	if !paired(len(positive), len(scores)) || slices.ContainsFunc(scores, math.IsNaN) {
		return math.NaN()
	}
	var pos, neg []float64
	for i, s := range scores {
		if positive[i] {
			pos = append(pos, s)
		} else {
			neg = append(neg, s)
		}
	}
	slices.Sort(pos)
	slices.Sort(neg)
	var wins float64
	below, upTo := 0, 0 // negatives that score less than s, and no more than s
	for _, s := range pos {
		for below < len(neg) && neg[below] < s {
			below++
		}
		for upTo < len(neg) && neg[upTo] <= s {
			upTo++
		}
		wins += float64(below+upTo) / 2
	}
	return wins / (float64(len(pos)) * float64(len(neg)))
}

// MacroAUC returns the mean AUC of each class against the rest, where scores[i][c] is the score
// of class c in row i. Classes that do not occur in truth are left out, since a small test set
// often lacks one. It is NaN if fewer than two occur, or one has no score.
func MacroAUC(truth []int, scores [][]float64) float64 {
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
		sum += AUC(positive, column)
	}
	return sum / float64(len(classes))
}

// LogLoss returns the mean of −ln p, where p is the true class's share of scores[i]. Scores are first
// kept 2⁻⁵² from 0 and 1, so one row costs at most about 36. A class beyond the scores has that least one.
func LogLoss(truth []int, scores [][]float64) float64 {
	const least = 0x1p-52
	if !paired(len(truth), len(scores)) || slices.Min(truth) < 0 {
		return math.NaN()
	}
	var sum float64
	for i, class := range truth {
		own, total := least, 0.0
		for c, score := range scores[i] {
			score = min(max(score, least), 1-least)
			total += score
			if c == class {
				own = score
			}
		}
		sum -= math.Log(own / total)
	}
	return sum / float64(len(truth))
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
