package transform

import (
	"fmt"
	"math"

	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/versions"
)

// IsRobust reports whether f has its outliers clipped or its tails compressed.
func IsRobust(f *Feature) bool { return f.Limit > 0 || f.Spread > 0 }

// centring subtracts the median from a number, for the two steps that follow. It is fitted together with them.
var centring = mapping{
	step:   step{since: 2, usedBy: IsRobust, fit: fitRobust},
	apply:  func(f *Feature, x, _ float64) float64 { return centred(f, x) },
	invert: func(f *Feature, y float64) float64 { return y + f.Fill },
	formula: func(c column, x term) term {
		fill := c.Fill - x.origin
		x.origin = 0
		return x.with(formula.Plus(x.Expr, -fill))
	},
	rename: func(_ []Feature, f *Feature, x label) label { return label{name: x.name, shift: f.Fill} },
}

// clipping keeps a centred number within ±Limit.
var clipping = mapping{
	step: step{
		since:    2,
		usedBy:   func(f *Feature) bool { return f.Limit > 0 },
		validate: func(f *Feature) error { return checkNotNegative("limit", f.Limit) },
		describe: always("outliers clipped in %s", "The outliers of %s were first clipped to the range of the other values."),
	},
	apply:  func(f *Feature, x, _ float64) float64 { return clipped(f, x) },
	invert: func(_ *Feature, y float64) float64 { return y }, // a rule's ramps lie within the limits
	formula: func(c column, x term) term {
		atMost := formula.Apply(formula.Min, x.Expr, formula.Number(c.Limit))
		return x.with(formula.Apply(formula.Max, atMost, formula.Number(-c.Limit)))
	},
	rename: func(_ []Feature, f *Feature, x label) label {
		x.name = fmt.Sprintf("clip(%s, %.15g, %.15g)", x.name, x.shift-f.Limit, x.shift+f.Limit)
		return x
	},
}

// tailCompression turns a centred number into asinh(x/Spread), which is about linear near 0 and logarithmic far from it.
var tailCompression = mapping{
	step: step{
		since:    2,
		usedBy:   func(f *Feature) bool { return f.Spread > 0 },
		extend:   compressSkewedColumns,
		validate: func(f *Feature) error { return checkNotNegative("spread", f.Spread) },
		describe: always("heavy tails compressed in %s", "The heavy tails of %s were first compressed by an inverse hyperbolic sine."),
	},
	apply:  func(f *Feature, x, _ float64) float64 { return compressed(f, x) },
	invert: func(f *Feature, y float64) float64 { return f.Spread * math.Sinh(y) },
	formula: func(c column, x term) term {
		return x.with(formula.Apply(formula.Asinh, formula.Apply(formula.Divide, x.Expr, formula.Number(c.Spread))))
	},
	rename: func(_ []Feature, f *Feature, x label) label {
		return label{name: fmt.Sprintf("asinh((%s%+.15g)/%.15g)", x.name, 0-x.shift, f.Spread)}
	},
}

func centred(f *Feature, x float64) float64 { return math.Copysign(distance(x, f.Fill), x-f.Fill) }

func clipped(f *Feature, x float64) float64 { return min(max(x, -f.Limit), f.Limit) }

func compressed(f *Feature, x float64) float64 {
	ratio := min(math.Abs(x)/f.Spread, math.MaxFloat64)
	return math.Copysign(math.Asinh(ratio), x)
}

func fitRobust(f *Feature, s *sample) {
	switch {
	case !s.Robust || s.IsTarget || s.lo >= s.hi:
		return
	case DifferByRounding(s.lo, s.hi):
		f.Limit = s.hi - s.lo
	default:
		f.Limit = inlierReach(s.values, f.Fill, s.lo, s.hi)
		f.Spread = heavyTails.spreadOf(s.values, f.Fill, f.Limit)
	}
	if IsRobust(f) {
		applyRobust(f, s)
	}
}

func applyRobust(f *Feature, s *sample) {
	for i, x := range s.values {
		x = centred(f, x)
		if f.Limit > 0 {
			x = clipped(f, x)
		}
		if f.Spread > 0 {
			x = compressed(f, x)
		}
		s.values[i] = x
	}
	numeric.Median(s.values) // for the order that it leaves: the last bits of the mean, and so stored runs, depend on that
	s.lo, s.hi = numeric.Extremes(s.values)
}

// compressSkewedColumns also compresses the milder tails of counts, amounts and ratios, and scales those columns anew.
// It leaves out dates and lags, whose trends are to go on.
func compressSkewedColumns(inputs []Feature, t Table) refit {
	if !versions.SkewedTails.In(t.Defaults) {
		return nil
	}
	columns := make([][]float64, len(inputs))
	raw := make([]float64, len(inputs))
	for _, i := range numeric.Spaced(t.Rows, tailSample) {
		t.Row(raw, i)
		for j := range inputs {
			if f := &inputs[j]; isNumber(f) && !f.Date && f.Lag == 0 {
				columns[j] = append(columns[j], imputation.apply(f, raw[j], 0))
			}
		}
	}
	for j, values := range columns {
		f := &inputs[j]
		spread := skewedTails.spreadOf(values, f.Fill, f.Limit)
		if spread > 0 && !DifferByRounding(numeric.Extremes(values)) {
			f.Spread = spread
			s := &sample{values: values}
			applyRobust(f, s)
			fitScaling(f, s)
		}
	}
	return nil
}
