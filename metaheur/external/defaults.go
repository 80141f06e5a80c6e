package external

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/traits"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// mostForFullCovariance is the number of coordinates past which learning how they depend on each other takes too many points.
const mostForFullCovariance = 100

// defaultAlgorithm returns one whose steps are all the same size, and so keep the workers busy to the end.
func defaultAlgorithm(p metaheur.Problem) metaheur.Algorithm {
	switch {
	case slices.Contains(p.Integer, true):
		return metaheur.FSGWO{} // an evolution strategy stalls once its steps are too short to change a whole number
	case len(p.Lower) > mostForFullCovariance:
		return metaheur.CRFMNES{}
	}
	return metaheur.CMAES{}
}

// defaultPopulation is a multiple of 8 for the default algorithms, so that 2, 4 or 8 workers all have the same to do.
// It cannot follow their number, since the result must not. It is 0 to leave the choice to a.
func defaultPopulation(p metaheur.Problem, a metaheur.Algorithm) int {
	even := traits.Of(a).EvenPopulation
	if even == nil {
		return 0
	}
	return even(max(len(p.Lower), 1), p.Episodes > 0)
}
