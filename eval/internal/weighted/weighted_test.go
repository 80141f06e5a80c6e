package weighted

import (
	"math"
	"testing"
)

// The values are from sklearn.metrics with sample_weight, and the correlation from numpy.cov with aweights.
func TestTheScoresAreScikitLearns(t *testing.T) {
	w := []float64{0.5, 2, 1.25, 3, 0.1, 7, 1, 0.75, 4, 1.5}
	truth, pred := []int{0, 1, 2, 1, 0, 2, 2, 1, 0, 0}, []int{0, 1, 1, 0, 0, 2, 0, 1, 2, 0}
	scores := [][]float64{ // with ties in each column
		{.6, .3, .1}, {.2, .5, .3}, {.2, .5, .3}, {.6, .3, .1}, {.5, .25, .25},
		{.1, .2, .7}, {.4, .3, .3}, {.1, .8, .1}, {.3, .2, .5}, {.6, .1, .3},
	}
	y, fitted := []float64{3, -.5, 2, 7, 4.2, 1, 9, -2, 5, 6}, []float64{2.5, 0, 2, 8, 1, 1.5, 6, -1, 5.5, 4}
	var isLast []bool
	var lastScores []float64
	for i, class := range truth {
		isLast = append(isLast, class == 2)
		lastScores = append(lastScores, scores[i][2])
	}
	tallies := Count(truth, pred, w)
	for name, score := range map[string]struct{ got, want float64 }{
		"accuracy":          {Accuracy(truth, pred, w), 0.5616113744075829},
		"balanced accuracy": {tallies.BalancedAccuracy(), 0.5264266404679805},
		"MCC":               {tallies.MCC(), 0.31451220416046616},
		"F1":                {tallies.Binary((*Tally).F1, 1), 0.5641025641025642},
		"macro F1":          {tallies.Macro((*Tally).F1), 0.5332409612919632},
		"precision":         {tallies.Binary((*Tally).Precision, 1), 0.6875},
		"macro precision":   {tallies.Macro((*Tally).Precision), 0.5560419771485345},
		"recall":            {tallies.Binary((*Tally).Recall, 1), 0.4782608695652174},
		"macro recall":      {tallies.Macro((*Tally).Recall), 0.5264266404679805},
		"AUC":               {AUC(isLast, lastScores, w), 0.8819705781731099},
		"macro AUC":         {MacroAUC(truth, scores, w), 0.8629667588903},
		"log loss":          {LogLoss(truth, scores, w), 0.7714735088995052},
		"Brier":             {Brier(truth, scores, w), 0.46244075829383885},
		"cost":              {Cost(truth, pred, []float64{1, 5, 0.5}, w), 0.9537914691943127},
		"MSE":               {MSE(y, fitted, w), 1.0971090047393364},
		"RMSE":              {RMSE(y, fitted, w), 1.0474297135079453},
		"MAE":               {MAE(y, fitted, w), 0.7971563981042654},
		"R2":                {R2(y, fitted, w), 0.8749597700531502},
		"MAPE":              {MAPE(y, fitted, w), 0.3647596479350034},
		"correlation":       {Correlation(y, fitted, w), 0.9375320594095691},
	} {
		if !(math.Abs(score.got-score.want) < 1e-12) {
			t.Errorf("%s: got %v, want %v", name, score.got, score.want)
		}
	}
}

// These weights sum differently in another order.
func TestAConstantPredictionHasAnMCCOfExactlyZero(t *testing.T) {
	if got := Count([]int{0, 1, 2, 0, 1}, []int{1, 1, 1, 1, 1}, []float64{0.1, 0.7, 0.3, 0.2, 1e-3}).MCC(); got != 0 {
		t.Errorf("got %v", got)
	}
}
