package calendar

import "math"

// A packing says how one number holds several units, as 202312 does. Each but the first takes so many of its last digits.
type packing struct {
	units  []Unit
	digits []int
	scale  float64 // makes the number whole
}

var packings = map[Unit]packing{
	YearMonth:    {[]Unit{Year, Month}, []int{0, 2}, 1},
	YearDotMonth: {[]Unit{Year, Month}, []int{0, 2}, 100},
	YearQuarter:  {[]Unit{Year, Quarter}, []int{0, 1}, 1},
	YearWeek:     {[]Unit{Year, Week}, []int{0, 2}, 1},
	DateHour:     {[]Unit{Year, Month, Day, Hour}, []int{0, 2, 2, 2}, 1},
}

func (p packing) parts() (parts []Part) {
	for _, unit := range p.units {
		parts = append(parts, Part{Unit: unit})
	}
	return parts
}

// unpack returns the days since 1970, or NaN if v is no such number.
func (p packing) unpack(v float64) float64 {
	const rounding = 1e-6
	rest := math.Round(v * p.scale)
	if !(math.Abs(rest-v*p.scale) < rounding) {
		return math.NaN()
	}
	values := make([]float64, len(p.units))
	for k := len(values) - 1; k > 0; k-- {
		base := math.Pow10(p.digits[k])
		values[k], rest = math.Mod(rest, base), math.Floor(rest/base)
		if p.units[k] == Day && values[k] > 31 {
			return math.NaN()
		}
	}
	values[0] = rest
	return Join(p.parts(), values)
}

func (p packing) pack(days float64) (v float64) {
	for k, part := range Split(p.parts(), days) {
		v = v*math.Pow10(p.digits[k]) + part
	}
	return v / p.scale
}
