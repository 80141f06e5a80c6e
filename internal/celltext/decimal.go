package celltext

import (
	"math"
	"math/bits"
)

// maxDigits is the most decimal digits that always fit a uint64.
const maxDigits = 19

// A power is one of ten, with what dividing by it needs.
type power struct {
	whole      uint64
	float      float64 // which is exact
	reciprocal uint64  // its first 64 binary digits, rounded down
	bits       uint64  // of whole
}

var powersOfTen = func() (powers [maxDigits + 1]power) {
	powers[0] = power{whole: 1, float: 1}
	for i := 1; i < len(powers); i++ {
		whole := 10 * powers[i-1].whole
		length := bits.Len64(whole)
		reciprocal, _ := bits.Div64(1<<(length-1), 0, whole)
		powers[i] = power{whole: whole, float: float64(whole), reciprocal: reciprocal, bits: uint64(length)}
	}
	return powers
}()

// A Decimal is a number as most cells spell it: digits, with or without a point and a minus sign. Assembly code knows its layout.
type Decimal struct {
	Digits   uint64
	Places   uint32 // after the point; at most maxDigits
	Negative uint32 // 0 or 1
}

// ScanDecimal reads a cell of that kind, unless it has too many digits.
func ScanDecimal(cell string) (d Decimal, ok bool) {
	i := 0
	if cell != "" && cell[0] == '-' {
		d.Negative = 1
		i++
	}
	start := i
	for ; i < len(cell) && cell[i]-'0' <= 9; i++ {
		d.Digits = 10*d.Digits + uint64(cell[i]-'0')
	}
	length := i - start
	if i < len(cell) && cell[i] == '.' {
		places := len(cell) - i - 1
		for i++; i < len(cell) && cell[i]-'0' <= 9; i++ {
			d.Digits = 10*d.Digits + uint64(cell[i]-'0')
		}
		length += places
		d.Places = uint32(places)
	}
	return d, i == len(cell) && length > 0 && length <= maxDigits
}

// isShort reports whether the digits are exact in a float64.
// With many places they seldom are, and testing for that would be a branch at random.
func (d Decimal) isShort() bool { return d.Places <= 12 && d.Digits < 1<<53 || d.Digits == 0 }

// shortMagnitude returns the bits of that of a short decimal. One division of exact numbers rounds correctly
// (W. Clinger, How to read floating point numbers accurately, 1990).
func (d Decimal) shortMagnitude() uint64 {
	return math.Float64bits(float64(int64(d.Digits)) / powersOfTen[d.Places].float)
}

// Floats stores the float64 nearest to each of some decimals, and returns their count.
// It stops at the rare one whose rounding it cannot tell.
func Floats(dst []float64, decimals []Decimal) int {
	const (
		spareBits = 64 - 53
		half      = 1 << (spareBits - 1)
		shortfall = 4 // the product is less than this below the exact one, in its last place
		bias      = 1023
	)
	dst = dst[:len(decimals)]
	for i, d := range decimals {
		p := &powersOfTen[d.Places]
		var magnitude uint64
		switch {
		case d.isShort():
			magnitude = d.shortMagnitude()
		case d.Places == 0:
			magnitude = math.Float64bits(float64(d.Digits))
		default:
			// Multiply by the reciprocal in 128 bits (after D. Lemire, Number parsing at a gigabyte per second, 2021).
			shift := uint64(bits.LeadingZeros64(d.Digits))
			product, _ := bits.Mul64(d.Digits<<(shift%64), p.reciprocal)
			extraShift := ^product >> 63
			product += product * extraShift
			spare := product % (2 * half)
			if half-spare <= shortfall {
				return i
			}
			// The mantissa's leading 1 adds to the exponent, and so does any carry from the rounding.
			exponent := bias + 63 - shift - extraShift - p.bits
			magnitude = exponent<<52 + product>>spareBits + spare/half
		}
		dst[i] = math.Float64frombits(magnitude | uint64(d.Negative)<<63)
	}
	return len(decimals)
}

// parsePlain reads a cell that is a Decimal.
func parsePlain(cell string) (float64, bool) {
	d, ok := ScanDecimal(cell)
	if !ok {
		return 0, false
	}
	if d.isShort() {
		return math.Float64frombits(d.shortMagnitude() | uint64(d.Negative)<<63), true
	}
	var v [1]float64
	converted := Floats(v[:], []Decimal{d})
	return v[0], converted == 1
}
