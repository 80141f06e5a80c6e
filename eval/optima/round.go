package optima

import (
	"math"
	"strconv"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// rounded spells v to four digits, or to more if it takes more to show a hundredth of span: 1000.25 in a range from 1000 to 1001.
// A span of 0 is an unknown one.
func rounded(v, span float64) string {
	const leastDigits, mostDigits, spanDigits = 4, 12, 3
	const tiny, huge = 1e-4, 1e12
	if v == 0 {
		return "0" // also for −0
	}
	if !numeric.IsFinite(v) {
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	digits := leastDigits
	if span > 0 && numeric.IsFinite(span) {
		digits = min(max(digits, exponent(v)-exponent(span)+spanDigits), mostDigits)
	}
	if math.Abs(v) < tiny || math.Abs(v) >= huge {
		return strconv.FormatFloat(v, 'g', digits, 64)
	}
	decimals := max(digits-1-exponent(v), 0)
	return strconv.FormatFloat(v, 'f', decimals, 64)
}

// exponent returns that of v in scientific notation.
func exponent(v float64) int { return int(math.Floor(math.Log10(math.Abs(v)))) }

func spanOf(values []float64) float64 {
	lo, hi := numeric.Extremes(values)
	return hi - lo
}
