package metrics

import "github.com/wolfnet-go/wolfnet/eval/internal/weighted"

// AUC returns the area under the ROC curve: the chance that a positive row scores higher than
// a negative one, with a tie counting half. It is NaN if either kind is absent or a score is NaN.
func AUC(positive []bool, scores []float64) float64 { return weighted.AUC(positive, scores, nil) }

// MacroAUC returns the mean AUC of each class against the rest, where scores[i][c] is the score
// of class c in row i. Classes that do not occur in truth are left out, since a small test set
// often lacks one. It is NaN if fewer than two occur, or one has no score.
func MacroAUC(truth []int, scores [][]float64) float64 {
	return weighted.MacroAUC(truth, scores, nil)
}

// LogLoss returns the mean of −ln p, where p is the true class's share of scores[i]. Scores are first
// kept 2⁻⁵² from 0 and 1, so one row costs at most about 36. A class beyond the scores has that least one.
func LogLoss(truth []int, scores [][]float64) float64 {
	return weighted.LogLoss(truth, scores, nil)
}
