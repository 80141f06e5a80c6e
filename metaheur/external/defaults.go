package external

import (
	"math"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// mostForFullCovariance is the number of coordinates past which learning how they depend on each other takes too many points.
const mostForFullCovariance = 100

// defaultAlgorithm follows no schedule, so it does as well when a slow run is stopped long before its budget.
func defaultAlgorithm(p metaheur.Problem) metaheur.Algorithm {
	if p.Episodes > 0 || len(p.Lower) > mostForFullCovariance {
		return metaheur.CRFMNES{}
	}
	return metaheur.CMAES{}
}

// defaultPopulation is the usual one of these algorithms, rounded up so that 2, 4 or 8 workers all have the same to do.
// It cannot follow their number, since the result must not. Under noise the algorithm's own is such a multiple.
func defaultPopulation(p metaheur.Problem) int {
	if p.Episodes > 0 {
		return 0
	}
	usual := 4 + math.Floor(3*math.Log(float64(max(len(p.Lower), 1))))
	return 8 * int(math.Ceil(usual/8))
}
