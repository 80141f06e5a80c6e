// Package metrics scores predictions given as plain slices.
//
// The definitions are those of scikit-learn. No function panics: a score is NaN
// when it is undefined, or when the slices are empty or differ in length.
package metrics

import "github.com/wolfnet-go/wolfnet/eval/internal/weighted"

// MSE returns the mean squared error.
func MSE(truth, pred []float64) float64 { return weighted.MSE(truth, pred, nil) }

// RMSE returns the square root of the mean squared error.
func RMSE(truth, pred []float64) float64 { return weighted.RMSE(truth, pred, nil) }

// MAE returns the mean absolute error.
func MAE(truth, pred []float64) float64 { return weighted.MAE(truth, pred, nil) }

// MAPE returns the mean absolute error as a share of the truth, so 0.05 for 5%.
// It is NaN if a true value is 0, where scikit-learn gives a huge number.
func MAPE(truth, pred []float64) float64 { return weighted.MAPE(truth, pred, nil) }

// Correlation returns Pearson's r. Like [MCC], it is 0 if either slice is constant.
func Correlation(truth, pred []float64) float64 { return weighted.Correlation(truth, pred, nil) }

// R2 returns the coefficient of determination: 1 for a perfect fit, 0 for always predicting
// the mean, and less for worse. If truth is constant, it is 1 for a perfect fit and otherwise 0.
// It is NaN for a single value.
func R2(truth, pred []float64) float64 { return weighted.R2(truth, pred, nil) }
