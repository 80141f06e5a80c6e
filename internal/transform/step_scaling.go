package transform

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// imputation replaces a missing number with the training median. A number farther from it than Horizon, if that is set, counts as missing.
var imputation = mapping{
	step: step{
		since:  1,
		usedBy: isNumber,
		fit:    fitImputation,
		validate: func(f *Feature) error {
			if !numeric.IsFinite(f.Fill) {
				return errors.New("the fill must be finite")
			}
			return checkNotNegative("horizon", f.Horizon)
		},
	},
	apply: func(f *Feature, x, _ float64) float64 {
		if math.IsNaN(x) || f.Horizon > 0 && distance(x, f.Fill) > f.Horizon {
			return f.Fill
		}
		return x
	},
	formula: func(c column, x term) term {
		if c.builder.ForReading {
			return x
		}
		value, fill := x.Expr, c.Fill-x.origin
		if c.Horizon > 0 {
			distance := formula.Apply(formula.Abs, formula.Plus(value, -fill))
			value = formula.Apply(formula.IfAbove, distance, formula.Number(c.Horizon), formula.Number(fill), value)
		}
		return x.with(c.imputed(value, fill))
	},
}

// fitImputation also notes the range of the column. One without values counts as all 0.
func fitImputation(f *Feature, s *sample) {
	present := s.values
	if math.IsNaN(floats.Sum(present)) { // which is quicker than a look at each
		present = slices.DeleteFunc(present, math.IsNaN)
	}
	if len(present) > 0 {
		f.Fill = numeric.Median(present)
	}
	for i := len(present); i < len(s.values); i++ {
		s.values[i] = f.Fill
	}
	s.lo, s.hi = numeric.Extremes(s.values)
	f.Low, f.High = s.lo, s.hi
}

// scaling is the last mapping: (x − Offset)/Scale.
var scaling = mapping{
	step: step{
		since:  1,
		usedBy: isNumber,
		fit:    fitScaling,
		validate: func(f *Feature) error {
			switch {
			case !numeric.IsFinite(f.Offset) || !numeric.IsFinite(f.Scale):
				return errors.New("the offset and the scale must be finite")
			case isNumber(f) && f.Scale <= 0:
				return fmt.Errorf("the scale must be positive, not %v", f.Scale)
			}
			return nil
		},
	},
	apply: func(f *Feature, x, _ float64) float64 {
		difference := x - f.Offset
		if !math.IsInf(difference, 0) {
			return difference / f.Scale
		}
		// The difference of the halves cannot overflow.
		return (x/2 - f.Offset/2) / f.Scale * 2
	},
	invert: func(f *Feature, y float64) float64 { return f.Offset + f.Scale*y },
	formula: func(c column, x term) term {
		offset := c.Offset - x.origin
		if c.builder.ForReading {
			x.unscaled = formula.Scaling{Offset: offset, Scale: c.Scale}
			return x
		}
		return x.with(formula.Apply(formula.Divide, formula.Plus(x.Expr, -offset), formula.Number(c.Scale)))
	},
}

func fitScaling(f *Feature, s *sample) {
	switch {
	case f.Limit > 0 && DifferByRounding(f.Low, f.High): // standardising would blow the rounding up
		f.Offset, f.Scale = 0, max(math.Abs(f.Fill), 1)
	case s.lo >= s.hi:
		f.Offset, f.Scale = s.lo, 1
	case !s.MinMax:
		f.Offset, f.Scale = meanAndDeviation(s.values, max(-s.lo, s.hi))
	case s.IsTarget:
		f.Offset, f.Scale = s.lo, s.hi-s.lo
	default:
		// Halving first keeps the sum and the difference from overflowing.
		f.Offset, f.Scale = s.lo/2+s.hi/2, s.hi/2-s.lo/2
	}
	f.Scale = min(max(f.Scale, math.SmallestNonzeroFloat64), math.MaxFloat64)
}

// meanAndDeviation works in units of the power of two just below the largest magnitude,
// so that squares neither overflow nor vanish.
func meanAndDeviation(x []float64, largest float64) (mean, deviation float64) {
	_, exp := math.Frexp(largest)
	unit := math.Ldexp(1, exp-1)
	if 1/unit > math.MaxFloat64 { // so that multiplying, which is quicker, can stand for dividing
		unit = 0x1p-1023
	}
	perUnit := 1 / unit
	n := float64(len(x))
	for _, v := range x {
		mean += float64(v * perUnit)
	}
	mean /= n
	var squares float64
	for _, v := range x {
		d := float64(v*perUnit) - mean
		squares += d * d
	}
	return mean * unit, math.Sqrt(squares/n) * unit
}
