package relerror_test

import (
	"math"
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/relerror"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func TestTheMeanHasAnErrorOfOne(t *testing.T) {
	truths, weights, means := [][]float64{{1, 100}, {2, 700}, {6, 100}}, []float64{0.5, 1, 0.5}, []float64{2.75, 400}
	for loss, kind := range map[trainers.Loss]relerror.Kind{trainers.MSE: relerror.Squared, trainers.MAE: relerror.Absolute} {
		if got := relerror.For(loss); got != kind {
			t.Errorf("the loss %v has the error %v", loss, got)
		}
		for _, pooled := range []bool{false, true} {
			scale, sum := relerror.NewScale(kind, truths, weights, pooled), 0.0
			for i, truth := range truths {
				sum += scale.Term(0, means[0]-truth[0], weights[i]) + scale.Term(1, means[1]-truth[1], weights[i])
			}
			if math.Abs(sum-1) > 1e-12 {
				t.Errorf("%v, pooled %v: %v", kind, pooled, sum)
			}
		}
	}
}
