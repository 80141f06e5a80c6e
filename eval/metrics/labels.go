package metrics

import "github.com/wolfnet-go/wolfnet/eval/internal/weighted"

// Accuracy returns the share of predictions that are right.
func Accuracy(truth, pred []int) float64 { return weighted.Accuracy(truth, pred, nil) }

// BalancedAccuracy returns the mean recall of the classes that occur in truth.
func BalancedAccuracy(truth, pred []int) float64 {
	return weighted.Count(truth, pred, nil).BalancedAccuracy()
}

// F1 returns the harmonic mean of precision and recall for the class positive.
// It is 0 if that class occurs in neither slice.
func F1(truth, pred []int, positive int) float64 {
	return weighted.Count(truth, pred, nil).Binary((*weighted.Tally).F1, positive)
}

// MacroF1 returns the mean F1 of the classes that occur in either slice.
func MacroF1(truth, pred []int) float64 {
	return weighted.Count(truth, pred, nil).Macro((*weighted.Tally).F1)
}

// Precision returns the share of the rows predicted as positive that are so. It is 0 if there are none.
func Precision(truth, pred []int, positive int) float64 {
	return weighted.Count(truth, pred, nil).Binary((*weighted.Tally).Precision, positive)
}

// MacroPrecision returns the mean precision of the classes that occur in either slice.
func MacroPrecision(truth, pred []int) float64 {
	return weighted.Count(truth, pred, nil).Macro((*weighted.Tally).Precision)
}

// Recall returns the share of the positive rows that are predicted so. It is 0 if there are none.
func Recall(truth, pred []int, positive int) float64 {
	return weighted.Count(truth, pred, nil).Binary((*weighted.Tally).Recall, positive)
}

// MacroRecall returns the mean recall of the classes that occur in either slice.
func MacroRecall(truth, pred []int) float64 {
	return weighted.Count(truth, pred, nil).Macro((*weighted.Tally).Recall)
}

// MCC returns Matthews' correlation, for any number of classes: 1 if all are right, and about 0 by chance.
// It is 0 if either slice has one class only.
func MCC(truth, pred []int) float64 { return weighted.Count(truth, pred, nil).MCC() }

// Confusion returns a square matrix whose element [i][j] counts the rows of class i predicted as j.
// Rows with a class outside [0, classes) are left out. The matrix is nil if classes is not
// positive, or the slices are empty or differ in length.
func Confusion(truth, pred []int, classes int) [][]int {
	if len(truth) == 0 || len(truth) != len(pred) || classes < 1 {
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
