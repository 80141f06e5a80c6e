package weighted

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// Accuracy returns the share of predictions that are right.
func Accuracy(truth, pred []int, weights []float64) float64 {
	if !paired(len(truth), len(pred)) {
		return math.NaN()
	}
	return mean(len(truth), weights, func(i int) float64 {
		if pred[i] == truth[i] {
			return 1
		}
		return 0
	})
}

// Cost returns the mean cost of a row: that of its true class if the prediction is wrong, and otherwise 0.
func Cost(truth, pred []int, costs, weights []float64) float64 {
	if !paired(len(truth), len(pred)) {
		return math.NaN()
	}
	return mean(len(truth), weights, func(i int) float64 {
		if pred[i] == truth[i] {
			return 0
		}
		return costs[truth[i]]
	})
}

// A Tally holds the weight of the rows that are of one class, that are predicted as it, and that are both.
type Tally struct {
	class                    int
	actual, predicted, right float64
}

// F1 returns the harmonic mean of precision and recall.
func (t *Tally) F1() float64 { return ratio(2*t.right, t.actual+t.predicted) }

// Precision returns the share of the rows predicted as the class that have it.
func (t *Tally) Precision() float64 { return ratio(t.right, t.predicted) }

// Recall returns the share of the class's rows that are predicted as it.
func (t *Tally) Recall() float64 { return ratio(t.right, t.actual) }

// ratio is 0 for a whole of 0.
func ratio(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return part / whole
}

// Tallies holds one for each class that occurs, in order so that sums over them are repeatable. Without any, every score is NaN.
type Tallies []*Tally

// Count returns the tallies, of which there are none for unpaired slices.
func Count(truth, pred []int, weights []float64) Tallies {
	if !paired(len(truth), len(pred)) {
		return nil
	}
	byClass := map[int]*Tally{}
	of := func(class int) *Tally {
		t := byClass[class]
		if t == nil {
			t = &Tally{class: class}
			byClass[class] = t
		}
		return t
	}
	for i, class := range truth {
		weight := weightAt(weights, i)
		of(class).actual += weight
		of(pred[i]).predicted += weight
		if pred[i] == class {
			of(class).right += weight
		}
	}
	return slices.SortedFunc(maps.Values(byClass), func(a, b *Tally) int { return cmp.Compare(a.class, b.class) })
}

// Binary returns a score of one class, or 0 if that does not occur.
func (all Tallies) Binary(score func(*Tally) float64, class int) float64 {
	if len(all) == 0 {
		return math.NaN()
	}
	for _, t := range all {
		if t.class == class {
			return score(t)
		}
	}
	return 0
}

// Macro returns the mean of a score over the classes.
func (all Tallies) Macro(score func(*Tally) float64) float64 {
	return mean(len(all), nil, func(k int) float64 { return score(all[k]) })
}

// BalancedAccuracy returns the mean recall of the classes that some row has.
func (all Tallies) BalancedAccuracy() float64 {
	present := slices.DeleteFunc(slices.Clone(all), func(t *Tally) bool { return t.actual == 0 })
	return present.Macro((*Tally).Recall)
}

// MCC returns Matthews' correlation.
func (all Tallies) MCC() float64 {
	if len(all) == 0 {
		return math.NaN()
	}
	// The two totals differ by rounding. With its own, the variance of a single class is exactly 0.
	var actual, predicted float64
	for _, t := range all {
		actual += t.actual
		predicted += t.predicted
	}
	var covariance, truthVariance, predVariance float64
	for _, t := range all {
		covariance += actual*t.right - t.actual*t.predicted
		truthVariance += t.actual * (actual - t.actual)
		predVariance += t.predicted * (predicted - t.predicted)
	}
	return ratio(covariance, math.Sqrt(truthVariance*predVariance))
}
