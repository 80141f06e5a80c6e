package transform

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

// calendar adds a sine and a cosine for each cycle of a date. Both are 0 if it is missing. The date as a number is its trend.
var calendar = expansion{
	step: step{
		since:  2,
		usedBy: func(f *Feature) bool { return f.Date },
		fit: func(f *Feature, s *sample) {
			if f.Date {
				f.Cycles = supportedCycles(s.values)
			}
		},
		validate: func(f *Feature) error {
			hasBadCycles := len(f.Cycles) > 0 && (!f.Date || !(slices.Min(f.Cycles) > 0))
			if hasBadCycles || f.Date && !isNumber(f) {
				return errors.New("only a date has cycles, which must be positive, and it has no categories")
			}
			return nil
		},
		describe: describeCalendar,
	},
	width: func(f *Feature) int { return 2 * len(f.Cycles) },
	expand: func(f *Feature, dst []float64, days float64) {
		if math.IsNaN(days) {
			return
		}
		for k, period := range f.Cycles {
			dst[2*k], dst[2*k+1] = math.Sincos(2 * math.Pi * math.Mod(days, period) / period)
		}
	},
	formulas: func(c column) (waves []formula.Expr) {
		for _, period := range c.Cycles {
			// The whole turns are dropped first, since they would cost the sine its precision.
			turns := formula.Apply(formula.Divide, formula.Plus(c.raw, math.Mod(c.origin, period)), formula.Number(period))
			angle := formula.Apply(formula.Multiply, formula.Number(2*math.Pi), formula.Apply(formula.Fraction, turns))
			waves = append(waves, c.orElse(formula.Apply(formula.Sin, angle), 0), c.orElse(formula.Apply(formula.Cos, angle), 0))
		}
		return waves
	},
	variables: func(f *Feature) (waves []Variable) {
		for _, period := range f.Cycles {
			angle := fmt.Sprintf("(2π·days(%s)/%v)", f.Name, period)
			waves = append(waves, unscaled("sin"+angle, -1, 1), unscaled("cos"+angle, -1, 1))
		}
		return waves
	},
}

// The cycles that a date may have, by their length in days.
const (
	year = 365.2425
	week = 7
	day  = 1
)

// supportedCycles returns those that the dates pass through more than once, and are close enough together to show.
// So monthly dates have no week, and the dates of one summer no year.
func supportedCycles(days []float64) []float64 {
	const leastTurns, slack = 1.25, 1.01 // half a year is 181 to 184 days
	between := unixday.Gaps(days)
	span := floats.Sum(between)
	var cycles []float64
	for _, period := range []float64{year, week, day} {
		if span >= leastTurns*period && slices.Min(between) <= slack*period/2 {
			cycles = append(cycles, period)
		}
	}
	return cycles
}

func describeCalendar(f *Feature) description {
	if len(f.Cycles) == 0 {
		return description{"dates in %s, as a trend", "The dates in %s became a trend."}
	}
	var names []string
	for _, period := range f.Cycles {
		names = append(names, map[float64]string{year: "year", week: "week", day: "day"}[period])
	}
	return description{
		"dates in %s, as a trend and cycles (" + strings.Join(names, ", ") + ")",
		"The dates in %s became a trend, and a sine and a cosine for each calendar cycle that they span.",
	}
}
