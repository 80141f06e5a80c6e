package space

import (
	"math"
	"slices"
)

// A Variable is the set of values that one input can take.
type Variable struct {
	// Low and High are the ends of its range, or equal if it is fixed. If it is Whole, so are they.
	Low, High  float64
	Whole, Log bool
	// Choices is nil, or replaces the range with at least two values, which have no order.
	Choices []float64
	// Typical is a value from the middle of the training rows.
	Typical float64
}

// OneOf returns a variable that takes the given values, of which there is at least one.
func OneOf(values ...float64) Variable {
	v := Variable{Low: slices.Min(values), High: slices.Max(values)}
	if len(values) > 1 {
		v.Choices = values
	}
	return v
}

// IsFixed reports whether v has one value only.
func (v *Variable) IsFixed() bool { return v.Low == v.High }

// Narrow cuts the range of v down to another. It reports false, and changes nothing, if no value would be left.
func (v *Variable) Narrow(low, high float64) bool {
	low, high = max(low, v.Low), min(high, v.High)
	if v.Whole {
		low, high = math.Ceil(low)+0, math.Floor(high) // the sum turns −0 into 0
	}
	if low > high {
		return false
	}
	v.Low, v.High = low, high
	return true
}

// ends returns the values at the coordinates 0 and 1. Each whole number gets an equal share.
func (v *Variable) ends() (from, to float64) {
	from, to = v.Low, v.High
	if v.Whole {
		from, to = from-0.5, to+0.5
	}
	if v.Log {
		return math.Log(from), math.Log(to)
	}
	return from, to
}

// Choice returns the index in Choices for a coordinate.
func (v *Variable) Choice(z float64) int {
	return min(int(z*float64(len(v.Choices))), len(v.Choices)-1)
}

// CoordinateOfChoice is the inverse of Choice.
func (v *Variable) CoordinateOfChoice(k int) float64 {
	return (float64(k) + 0.5) / float64(len(v.Choices))
}

// value returns that at a coordinate from 0 to 1. It is not yet rounded.
func (v *Variable) value(z float64) float64 {
	switch {
	case v.Choices != nil:
		return v.Choices[v.Choice(z)]
	case z <= 0:
		return v.Low
	case z >= 1:
		return v.High
	}
	from, to := v.ends()
	x := from + z*(to-from)
	if v.Log {
		x = math.Exp(x)
	}
	return v.clip(x)
}

func (v *Variable) clip(x float64) float64 { return min(max(x, v.Low), v.High) }

// coordinate is the inverse of value.
func (v *Variable) coordinate(x float64) float64 {
	if v.Choices != nil {
		return v.CoordinateOfChoice(slices.Index(v.Choices, x))
	}
	if v.Log {
		x = math.Log(x)
	}
	from, to := v.ends()
	return min(max((x-from)/(to-from), 0), 1)
}
