package suites

import "math"

func cec2019() suite {
	const budget = 1_000_000 // the competition sets none
	withoutData := func(k int, title string, dim int, bound float64, f objective) member {
		return member{id: label(k), title: title, dim: dim, build: func(Options) (Function, error) {
			p := cube(dim, -bound, bound, f)
			return Function{Problem: p, Optimum: 1, Evaluations: budget, Fingerprint: fingerprint(dim)}, nil
		}}
	}
	c := competition{name: "cec2019", budget: func(int) int { return budget }}
	members := []member{
		withoutData(1, "Chebyshev", 9, 8192, newChebyshev(9)),
		withoutData(2, "inverse Hilbert", 16, 16384, inverseHilbert),
		withoutData(3, "Lennard-Jones", 18, 4, lennardJones),
	}
	b := newBasics()
	for _, t := range []titled{
		{"Rastrigin", b.rastrigin}, {"Griewank", b.griewank}, {"Weierstrass", b.weierstrass}, {"Schwefel", b.schwefel},
		{"Schaffer", b.schaffer}, {"HappyCat", b.happyCat}, {"Ackley", b.ackley},
	} {
		k := len(members) + 1
		m := c.member(k, k, 1, t)
		m.dim = 10
		members = append(members, m)
	}
	return suite{name: c.name, summary: "the 10 functions of the 100-digit challenge, in 9 to 18 dimensions", members: members}
}

// newChebyshev scores n coefficients of a polynomial that has to stay within ±1 on
// [-1, 1] and reach a threshold at 1.2. The optimum meets that threshold exactly, so
// rounding decides its value, and the conversions keep products from being fused.
func newChebyshev(n int) objective {
	previous, threshold := 1.0, 1.2
	for range n - 2 {
		previous, threshold = threshold, float64(2.4*threshold)-previous
	}
	samples := make([]float64, 32*n+1)
	for k := range samples {
		samples[k] = float64(2*k)/float64(32*n) - 1
	}
	return func(x []float64) (sum float64) {
		for _, t := range samples {
			p := math.Abs(horner(x, t))
			if p > 1 {
				sum += sq(1 - p)
			}
		}
		edge := horner(x, 1.2)
		if edge < threshold {
			sum += 2 * edge * edge
		}
		return sum + 1
	}
}

func horner(coefficients []float64, t float64) (p float64) {
	for _, c := range coefficients {
		p = float64(t*p) + c
	}
	return p
}

// inverseHilbert measures how far x, by rows, is from inverting the 4×4 Hilbert matrix.
func inverseHilbert(x []float64) (sum float64) {
	const n = 4
	hilbert := [2*n - 1]float64{1, 1. / 2, 1. / 3, 1. / 4, 1. / 5, 1. / 6, 1. / 7}
	for i := range n {
		for j := range n {
			entry := 0.0
			for k := range n {
				entry += hilbert[i+k] * x[k*n+j]
			}
			if i == j {
				entry--
			}
			sum += math.Abs(entry)
		}
	}
	return sum + 1
}

// lennardJones is the energy of six atoms, raised so that the least is 1.
func lennardJones(x []float64) (sum float64) {
	for i := 0; i < len(x); i += 3 {
		for j := i + 3; j < len(x); j += 3 {
			q := sq(x[i]-x[j]) + sq(x[i+1]-x[j+1]) + sq(x[i+2]-x[j+2])
			u := q * q * q // the distance to the sixth power
			if u > 1e-10 {
				sum += (1/u - 2) / u
			} else {
				sum += 1e20
			}
		}
	}
	return sum + 12.7120622568 + 1
}
