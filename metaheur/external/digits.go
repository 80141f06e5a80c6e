package external

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// bestValues keeps the lowest few values of a run as they were printed, to tell whether their rounding has stalled the search.
type bestValues struct {
	// values are distinct, and in order of cost.
	values []printedValue
	// tied holds a hash of each point that has the first of them.
	tied   map[uint64]bool
	trials int
}

type printedValue struct {
	cost float64
	word string
}

func (b *bestValues) add(x []float64, cost float64, word string) {
	const kept = 4 // most formats drop trailing zeros, so one value does not show the precision
	if !numeric.IsFinite(cost) {
		return
	}
	b.trials++
	i, found := slices.BinarySearchFunc(b.values, cost, func(v printedValue, cost float64) int { return cmp.Compare(v.cost, cost) })
	if !found {
		b.values = slices.Insert(b.values, i, printedValue{cost, word})
		b.values = b.values[:min(len(b.values), kept)]
	}
	if i > 0 {
		return
	}
	if !found {
		b.tied = map[uint64]bool{}
	}
	b.tied[numeric.HashRow(x)] = true
}

// areTiedByRounding reports whether many points share the best value, and the next best differs only in the last printed digits.
// A count or an accuracy has ties too, but it is whole, or short, or its values are far apart.
func (b *bestValues) areTiedByRounding() bool {
	const (
		fewestTies     = 8
		leastTiedShare = 0.02
		widestGap      = 30 // in units of the last digit
		// From Octave's 5 digits to those of a float32; or else C's %f, which has 6 decimals however small the number is.
		fewestDigits, mostDigits = 5, 9
		fewestDecimals           = 6
	)
	ties := len(b.tied)
	if len(b.values) < 2 || ties < fewestTies || float64(ties) < leastTiedShare*float64(b.trials) {
		return false
	}
	digits, decimals := 0, math.MinInt
	for _, v := range b.values {
		d, places := precision(v.word)
		digits = max(digits, d)
		decimals = max(decimals, places)
	}
	isRounded := digits <= mostDigits && (digits >= fewestDigits || decimals >= fewestDecimals)
	gap := b.values[1].cost - b.values[0].cost
	return isRounded && gap <= widestGap*math.Pow10(-decimals)
}

// precision returns the significant digits of a printed number, and the decimal place of the last.
// A number without a point is taken to be exact, and has neither.
func precision(word string) (digits, decimals int) {
	mantissa, exponent, _ := strings.Cut(strings.ToLower(standardSpelling(word)), "e")
	whole, fraction, hasPoint := strings.Cut(mantissa, ".")
	if !hasPoint || fraction == "0" || strings.Contains(whole, "x") {
		return 0, math.MinInt
	}
	power, _ := strconv.Atoi(exponent) // 0 if there is none
	return len(strings.TrimLeft(whole+fraction, "+-0")), len(fraction) - power
}
