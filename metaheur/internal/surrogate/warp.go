package surrogate

import "math"

// A warp is a Box-Cox transformation of u + Shift, where u is an objective from objectiveOf. The zero value leaves u as it is.
// The logarithm, at Power 0, keeps the worst values from hiding the differences among the best. The square turns a cone into a bowl.
type warp struct{ Shift, Power float64 }

var unwarped = []warp{{}}

func (w warp) at(u float64) float64 {
	switch {
	case w.Shift == 0:
		return u
	case w.Power == 0:
		return w.Shift * math.Log1p(u/w.Shift)
	}
	return w.Shift * math.Expm1(w.Power*math.Log1p(u/w.Shift)) / w.Power
}

func (w warp) apply(u []float64) []float64 {
	y := make([]float64, len(u))
	for i, v := range u {
		y[i] = w.at(v)
	}
	return y
}

// slope returns the derivative of the warp at u.
func (w warp) slope(u float64) float64 {
	if w.Shift == 0 {
		return 1
	}
	return math.Pow(1+u/w.Shift, w.Power-1)
}
