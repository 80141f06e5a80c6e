package metaheur

import "github.com/wolfnet-go/wolfnet/internal/kernel"

// usualPack is the population of algorithms whose source states none.
const usualPack = 30

// encircle is the GWO step. It sets dst, which must not be x, to the mean over
// the three leaders L of L − A·|C·L − x|, where A = a(2u − 1) and C = 2u.
func (l leaders) encircle(dst, x []float64, a float64, rnd *Rand) {
	clear(dst)
	for rank := range 3 {
		kernel.Guide(dst, x, l.at(rank), rnd.vector(), rnd.vector(), a, 1./3)
	}
}

// addDifference sets dst to base + s·(a − b).
func addDifference(dst, base []float64, s float64, a, b []float64) {
	base, a, b = base[:len(dst)], a[:len(dst)], b[:len(dst)]
	for j := range dst {
		dst[j] = base[j] + s*(a[j]-b[j])
	}
}

// addRandomDifference sets dst to base + u·(a − b), coordinate by coordinate.
func addRandomDifference(dst, base, u, a, b []float64) {
	base, u, a, b = base[:len(dst)], u[:len(dst)], a[:len(dst)], b[:len(dst)]
	for j := range dst {
		dst[j] = base[j] + u[j]*(a[j]-b[j])
	}
}
