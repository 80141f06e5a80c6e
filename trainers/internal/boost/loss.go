package boost

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
)

// This file fits the weight of a rule, and measures the loss.

// The L2 penalties on a rule's weight, for a squared error and in rows. Cross-entropy, whose rows weigh less, has half.
// The search has the weaker one, so that it finds narrow rules too.
const searchRidge, weightRidge = 1.2, 3

// newtonStep fits to an output the weight of the rule whose strength has been computed, and an intercept. It returns a share of them.
func (b *booster) newtonStep(k int, share float32) kernel.Affine {
	var sums [3]float32
	kernel.RuleSums(&sums, b.strength, b.ones[:b.trainTiles], b.residuals[k], b.variances[k], &noCondition)
	fit := b.lineFit(k, weightRidge)
	covariance, variance := fit.moments(sums)
	slope := covariance / variance
	offset := fit.meanResidual - slope*sums[1]*fit.perWeight
	return kernel.Affine{share * slope, share * offset}
}

// A lineFit is a weighted ridge regression of the residuals on a rule's strength, with an intercept.
type lineFit struct{ meanResidual, perWeight, ridge float32 }

// lineFit prepares that for an output.
func (b *booster) lineFit(k int, ridge float32) lineFit {
	if b.Logits {
		ridge /= 2
	}
	var sums [3]float32
	ones := b.ones[:b.trainTiles]
	kernel.RuleSums(&sums, ones, ones, b.residuals[k], b.variances[k], &noCondition)
	const leastWeight = 1 // the variances of a class that is learnt add up to nearly 0
	perWeight := 1 / max(sums[1], leastWeight)
	return lineFit{meanResidual: sums[0] * perWeight, perWeight: perWeight, ridge: ridge}
}

// moments returns those of the centred strength, given what [kernel.RuleSums] does. The variance includes the ridge.
func (f lineFit) moments(sums [3]float32) (covariance, variance float32) {
	return sums[0] - sums[1]*f.meanResidual, max(sums[2]-sums[1]*sums[1]*f.perWeight, 0) + f.ridge
}

// testLoss returns the weighted sum of the losses of the fold's test rows.
func (b *booster) testLoss() (total float64) {
	sums, targets := make([]float64, b.Outputs), make([]float64, b.Outputs)
	for i, row := range b.fold.Test {
		for k := range targets {
			sums[k] = float64(kernel.Values(b.sums[k][b.trainTiles:])[i])
			targets[k] = float64(b.targets[k][row])
		}
		total += float64(b.weights[row]) * rowLoss(sums, targets, b.Logits)
	}
	return total
}

// rowLoss returns that of one row: the cross-entropy of logits, or else the squared error.
func rowLoss(sums, targets []float64, logits bool) (loss float64) {
	switch {
	case !logits:
		for k, y := range targets {
			loss += (sums[k] - y) * (sums[k] - y)
		}
		return loss
	case len(sums) == 1:
		z := sums[0]
		return max(z, 0) + math.Log1p(math.Exp(-math.Abs(z))) - targets[0]*z
	}
	top, total := slices.Max(sums), 0.0
	for k, z := range sums {
		total += math.Exp(z - top)
		loss -= targets[k] * z
	}
	return loss + top + math.Log(total)
}
