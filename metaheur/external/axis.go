package external

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/variable"
)

// logDigits is how many digits of a number survive its logarithm, whatever its size.
const logDigits = 12

// An axis maps a variable's values to a coordinate of the search: themselves, or their logarithms.
type axis struct {
	variable.Spec
	// exact holds the caller's own numbers by their logarithms, since they may have more than logDigits.
	exact map[float64]float64
}

func newAxis(v variable.Spec) axis {
	a := axis{Spec: v}
	if v.Log {
		a.exact = map[float64]float64{}
		least, greatest := v.Ends()
		a.remember(least)
		a.remember(greatest)
	}
	return a
}

// remember makes x the value at its coordinate, unless that has one. It is not for use during the search.
func (a axis) remember(x float64) {
	if !a.Log {
		return
	}
	z := a.coordinate(x)
	if _, isTaken := a.exact[z]; !isTaken {
		a.exact[z] = x
	}
}

func (a axis) coordinate(x float64) float64 {
	if !a.Log {
		return x
	}
	z := math.Log(x)
	if allowed := a.Nearest(x); allowed != x && math.Log(allowed) == z { // it must not pass for its neighbour
		return math.Nextafter(z, math.Copysign(math.Inf(1), x-allowed))
	}
	return z
}

func (a axis) value(z float64) float64 {
	if !a.Log {
		return z
	}
	if x, isExact := a.exact[z]; isExact {
		return x
	}
	return numeric.Significant(math.Exp(z), logDigits)
}

// snap returns the coordinate of the value that is nearest to z.
func (a axis) snap(z float64) float64 { return a.coordinate(a.Nearest(a.value(z))) }

// bounds reach half a step beyond the ends of whole numbers, so that rounding gives each the same share.
func (a axis) bounds() (lower, upper float64) {
	lower, upper = a.Ends()
	if a.isDiscrete() {
		lower, upper = lower-0.5, upper+0.5
	}
	return a.coordinate(lower), a.coordinate(upper)
}

// isDiscrete reports whether the variable takes whole numbers, and is not fixed.
func (a axis) isDiscrete() bool { return a.Integer || len(a.Choices) > 1 }

// isCategorical reports whether there are choices with no order. Numbers that rise or fall have one.
func (a axis) isCategorical() bool {
	var numbers []float64
	for _, choice := range a.Choices {
		v, isNumber := celltext.ParseNumber(choice)
		if !isNumber {
			return a.isDiscrete()
		}
		numbers = append(numbers, v)
	}
	rises := slices.IsSorted(numbers)
	slices.Reverse(numbers)
	return !rises && !slices.IsSorted(numbers)
}
