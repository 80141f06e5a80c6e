package metrics

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// Accuracy returns the share of predictions that are right.
func Accuracy(truth, pred []int) float64 {
	if !paired(len(truth), len(pred)) {
		return math.NaN()
	}
	right := 0
	for i, class := range truth {
		if pred[i] == class {
			right++
		}
	}
	return float64(right) / float64(len(truth))
}

// BalancedAccuracy returns the mean recall of the classes that occur in truth.
func BalancedAccuracy(truth, pred []int) float64 {
	var sum, classes float64
	for _, t := range tallies(truth, pred) {
		if t.actual > 0 {
			sum += t.recall()
			classes++
		}
	}
	return sum / classes
}

// F1 returns the harmonic mean of precision and recall for the class positive.
// It is 0 if that class occurs in neither slice.
func F1(truth, pred []int, positive int) float64 { return ofClass(truth, pred, positive, (*tally).f1) }

// MacroF1 returns the mean F1 of the classes that occur in either slice.
func MacroF1(truth, pred []int) float64 { return meanOverClasses(truth, pred, (*tally).f1) }

// Precision returns the share of the rows predicted as positive that are so. It is 0 if there are none.
func Precision(truth, pred []int, positive int) float64 {
	return ofClass(truth, pred, positive, (*tally).precision)
}

// MacroPrecision returns the mean precision of the classes that occur in either slice.
func MacroPrecision(truth, pred []int) float64 {
	return meanOverClasses(truth, pred, (*tally).precision)
}

// Recall returns the share of the positive rows that are predicted so. It is 0 if there are none.
func Recall(truth, pred []int, positive int) float64 {
	return ofClass(truth, pred, positive, (*tally).recall)
}

// MacroRecall returns the mean recall of the classes that occur in either slice.
func MacroRecall(truth, pred []int) float64 { return meanOverClasses(truth, pred, (*tally).recall) }

// MCC returns Matthews' correlation, for any number of classes: 1 if all are right, and about 0 by chance.
// It is 0 if either slice has one class only.
func MCC(truth, pred []int) float64 {
	if !paired(len(truth), len(pred)) {
		return math.NaN()
	}
	n := float64(len(truth))
	var covariance float64
	truthVariance, predVariance := n*n, n*n
	for _, t := range tallies(truth, pred) {
		actual, predicted := float64(t.actual), float64(t.predicted)
		covariance += n*float64(t.right) - actual*predicted
		truthVariance -= actual * actual
		predVariance -= predicted * predicted
	}
	if truthVariance == 0 || predVariance == 0 {
		return 0
	}
	return covariance / math.Sqrt(truthVariance*predVariance)
}

func ofClass(truth, pred []int, class int, score func(*tally) float64) float64 {
	if !paired(len(truth), len(pred)) {
		return math.NaN()
	}
	for _, t := range tallies(truth, pred) {
		if t.class == class {
			return score(t)
		}
	}
	return 0
}

func meanOverClasses(truth, pred []int, score func(*tally) float64) float64 {
	var sum, classes float64
	for _, t := range tallies(truth, pred) {
		sum += score(t)
		classes++
	}
	return sum / classes
}

// Confusion returns a square matrix whose element [i][j] counts the rows of class i predicted as j.
// Rows with a class outside [0, classes) are left out. The matrix is nil if classes is not
// positive, or the slices are empty or differ in length.
func Confusion(truth, pred []int, classes int) [][]int {
	if !paired(len(truth), len(pred)) || classes < 1 {
		return nil
	}
	counts := make([][]int, classes)
	for i := range counts {
		counts[i] = make([]int, classes)
	}
	for row, i := range truth {
		j := pred[row]
		if min(i, j) >= 0 && max(i, j) < classes {
			counts[i][j]++
		}
	}
	return counts
}

// A tally counts the rows that are of one class, that are predicted as it, and that are both.
type tally struct{ class, actual, predicted, right int }

func (t *tally) f1() float64 { return 2 * float64(t.right) / float64(t.actual+t.predicted) }

func (t *tally) precision() float64 { return float64(t.right) / float64(max(t.predicted, 1)) }

func (t *tally) recall() float64 { return float64(t.right) / float64(max(t.actual, 1)) }

// tallies counts each class that occurs, in order so that sums over them are repeatable.
// There are none for unpaired slices, which makes a mean over them NaN.
func tallies(truth, pred []int) []*tally {
	if !paired(len(truth), len(pred)) {
		return nil
	}
	byClass := map[int]*tally{}
	of := func(class int) *tally {
		t := byClass[class]
		if t == nil {
			t = &tally{class: class}
			byClass[class] = t
		}
		return t
	}
	for i, class := range truth {
		of(class).actual++
		of(pred[i]).predicted++
		if pred[i] == class {
			of(class).right++
		}
	}
	return slices.SortedFunc(maps.Values(byClass), func(a, b *tally) int { return cmp.Compare(a.class, b.class) })
}
