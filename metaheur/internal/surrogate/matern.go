package surrogate

import "math"

// matern replaces squared distances with the Matérn 5/2 correlation. If slopes is not nil, it gets −2 times the derivative.
func matern(squared, slopes []float64) {
	for i, d := range squared {
		r := math.Sqrt(5 * d)
		e := decay(r)
		squared[i] = (1 + r + 5.0/3*d) * e
		if slopes != nil {
			slopes[i] = 5.0 / 3 * (1 + r) * e
		}
	}
}

// decaySteps is the number of entries in decayTable for each unit of r.
const decaySteps = 64

// decayTable holds exp(−r), up to where that is below the rounding of 1.
var decayTable = func() (table [48 * decaySteps]float64) {
	for i := range table {
		table[i] = math.Exp(-float64(i) / decaySteps)
	}
	return table
}()

// decay returns exp(−r) for r ≥ 0, to 14 digits or else to 1e-20, several times faster than math.Exp.
func decay(r float64) float64 {
	if !(r < 47) {
		return 0
	}
	i := int(r*decaySteps + 0.5)
	x := float64(i)/decaySteps - r
	return decayTable[i] * (1 + x*(1+x*(1.0/2+x*(1.0/6+x*(1.0/24+x*(1.0/120))))))
}
