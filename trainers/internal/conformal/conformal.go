// Package conformal makes prediction intervals from the errors on held-out rows.
//
// It is split conformal prediction with normalised residuals: each error is divided by a learnt scale,
// and the interval of a new row reaches a quantile of those ratios times its own scale.
package conformal

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/rules"
)

// MaxScores keeps a model file small, and allows a level of 0.999.
const MaxScores = 999

// A Residual is a model's error on one row.
type Residual struct {
	// Inputs are what the size of the error may depend on. They are finite.
	Inputs []float64
	// Size is the absolute error, and Weight, which is above 0, how much the row counts.
	Size, Weight float64
	// Group is shared by rows whose errors may be alike. If all have the same, they count as independent.
	Group int
}

// A Calibration gives the intervals of one target. It is plain data, to be saved with a model.
type Calibration struct {
	// LogScale is nil for a scale of 1 on every row.
	LogScale *rules.Set `json:"log_scale,omitzero"`
	// Scores holds the errors over their scales, in rising order, or evenly spaced quantiles of them.
	Scores []float64 `json:"scores"`
}

// Halves holds residuals in two independent parts, one of which may be empty.
type Halves [2][]Residual

func (h Halves) all() []Residual { return slices.Concat(h[:]...) }

// Fit calibrates on held-out residuals. Training may be empty. Otherwise it holds the residuals of the training rows, which
// are too small but give the scale, unless the held-out ones do not show its pattern. Then each half is scored with the scale of the other.
func Fit(heldOut, training Halves) Calibration {
	_, logScale := fitScales(training)
	if logScale != nil && isLikelier(logScale, heldOut.all()) {
		return Calibration{LogScale: logScale, Scores: quantiles(scaled(heldOut.all(), logScale))}
	}
	scales, mean := fitScales(heldOut)
	return Calibration{LogScale: mean, Scores: quantiles(slices.Concat(scaled(heldOut[0], scales[1]), scaled(heldOut[1], scales[0])))}
}

// scaled divides each residual by its scale.
func scaled(residuals []Residual, logScale *rules.Set) []Residual {
	residuals = slices.Clone(residuals)
	for i, r := range residuals {
		residuals[i].Size /= scaleAt(logScale, r.Inputs)
	}
	return residuals
}

// quantiles returns the sizes in order. Of many, or with unequal weights, it returns n that cut the rest into n+1 equal parts,
// where n is at most their effective number.
func quantiles(scores []Residual) []float64 {
	slices.SortStableFunc(scores, func(a, b Residual) int { return cmp.Compare(a.Size, b.Size) })
	weights, ranks, groups := make([]float64, len(scores)), make([]float64, len(scores)), make([]int, len(scores))
	for i, s := range scores {
		weights[i], ranks[i], groups[i] = s.Weight, float64(i), s.Group
	}
	total, effective := floats.Sum(weights), math.Round(numeric.EffectiveRows(weights))
	sizes := make([]float64, min(int(effective), MaxScores))
	// A new row, or a new group, counts too and may be above them all.
	independent := effective / numeric.DesignEffect(groups, ranks)
	part := total * (1 + 1/independent) / float64(len(sizes)+1)
	i, below := 0, scores[0].Weight
	for k := range sizes {
		for i < len(scores)-1 && below < float64(k+1)*part*(1-rounding) {
			i++
			below += scores[i].Weight
		}
		sizes[k] = numeric.Significant(min(scores[i].Size, math.MaxFloat64/2), 6)
	}
	return sizes
}

// rounding keeps a product such as 0.9 × 10 from passing a whole number.
const rounding = 1e-10

// HighestLevel returns the greatest coverage that the scores can promise.
func (c *Calibration) HighestLevel() float64 {
	n := float64(len(c.Scores))
	return n / (n + 1)
}

// HalfWidth returns how far the interval of a row reaches from its prediction. The level is above 0, and at most HighestLevel.
func (c *Calibration) HalfWidth(inputs []float64, level float64) float64 {
	rank := int(math.Ceil(level * float64(len(c.Scores)+1) * (1 - rounding)))
	return c.Scores[rank-1] * scaleAt(c.LogScale, inputs)
}

// Validate checks a calibration from a file, for so many inputs.
func (c *Calibration) Validate(inputs int) error {
	switch {
	case len(c.Scores) == 0 || c.Scores[0] < 0 || !slices.IsSorted(c.Scores):
		return errors.New("the residuals of its intervals are not in order")
	case c.LogScale == nil:
		return nil
	case len(c.LogScale.Intercepts) != 1:
		return errors.New("the scale of its intervals needs one intercept")
	}
	return c.LogScale.Validate(inputs)
}

func scaleAt(logScale *rules.Set, inputs []float64) float64 {
	if logScale == nil {
		return 1
	}
	var sum [1]float64
	logScale.Sum(sum[:], inputs)
	return math.Exp(sum[0])
}
