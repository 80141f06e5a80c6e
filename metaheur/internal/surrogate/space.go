package surrogate

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A Range is the set of values of one coordinate.
type Range struct {
	Low, High float64
	// Integer allows whole numbers only. Categorical adds that they have no order.
	Integer, Categorical bool
}

// A space maps a problem's points to the unit box, in which the models work. It leaves out the coordinates that are fixed.
type space struct {
	axes   []axis
	origin []float64 // a point with the values of the fixed coordinates
	repair func(x []float64)
	// features is the length of a point whose choices are one-hot encoded.
	features int
}

// An axis is a coordinate of the unit box.
type axis struct {
	coordinate  int
	from, width float64
	isInteger   bool
	choices     int // 0 unless it is categorical
}

// mostChoices limits the one-hot encoding. An axis with more counts as ordered.
const mostChoices = 100

func newSpace(ranges []Range, repair func(x []float64)) *space {
	s := &space{repair: repair}
	for j, r := range ranges {
		if r.Integer {
			r.Low, r.High = math.Ceil(r.Low), math.Floor(r.High)
		}
		s.origin = append(s.origin, r.Low)
		if r.Low == r.High {
			continue
		}
		a := axis{coordinate: j, from: r.Low, width: r.High - r.Low, isInteger: r.Integer}
		if r.Integer { // each whole number gets an equal share
			a.from -= 0.5
			a.width++
		}
		if r.Categorical && a.width <= mostChoices {
			a.choices = int(a.width)
		}
		s.axes = append(s.axes, a)
		s.features += max(a.choices, 1)
	}
	return s
}

func (s *space) dim() int { return len(s.axes) }

// encode returns the place of x in the unit box, or beyond it if x is out of bounds.
func (s *space) encode(x []float64) []float64 {
	z := make([]float64, s.dim())
	for j, a := range s.axes {
		z[j] = (x[a.coordinate] - a.from) / a.width
	}
	return z
}

// decode returns the nearest point to z that the problem allows.
func (s *space) decode(z []float64) []float64 {
	x := slices.Clone(s.origin)
	for j, a := range s.axes {
		x[a.coordinate] = a.from + z[j]*a.width
	}
	s.repair(x)
	return x
}

// snap is decode within the unit box.
func (s *space) snap(z []float64) []float64 { return s.encode(s.decode(z)) }

func (s *space) uniform(rnd *rand.Rand) []float64 {
	z := make([]float64, s.dim())
	for j := range z {
		z[j] = rnd.Float64()
	}
	return s.snap(z)
}

// embed stores the features of z in dst, each multiplied by the scale of its axis.
// Two choices are then as far apart as the ends of an ordered axis.
func (s *space) embed(dst, z, scales []float64) {
	for j, a := range s.axes {
		if a.choices == 0 {
			dst[0] = (z[j] - 0.5) * scales[j]
			dst = dst[1:]
			continue
		}
		clear(dst[:a.choices])
		choice := math.Floor(z[j] * float64(a.choices))
		if choice >= 0 && choice < float64(a.choices) {
			dst[int(choice)] = scales[j] / math.Sqrt2
		}
		dst = dst[a.choices:]
	}
}

// hasSameChoices reports whether a and b differ in ordered coordinates only.
func (s *space) hasSameChoices(a, b []float64) bool {
	for j, axis := range s.axes {
		if axis.choices > 0 && a[j] != b[j] {
			return false
		}
	}
	return true
}

// latinHypercube returns n points, of which each nth of each axis has one.
func (s *space) latinHypercube(n int, rnd *rand.Rand) [][]float64 {
	points := make([][]float64, n)
	for range s.dim() {
		for i, stratum := range rnd.Perm(n) {
			points[i] = append(points[i], (float64(stratum)+rnd.Float64())/float64(n))
		}
	}
	for i, z := range points {
		points[i] = s.snap(z)
	}
	return points
}
