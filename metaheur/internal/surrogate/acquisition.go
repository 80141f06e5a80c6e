package surrogate

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/pareto"
)

// An acquisition returns the logarithm of what evaluating z is expected to gain. If that is below limit, any such number will do.
type acquisition func(z []float64, limit float64) float64

// acquisition returns the expected improvement times the probability that the constraints hold (Schonlau et al. 1998).
// While no point is feasible, it is that probability alone.
func (g *globalModel) acquisition() acquisition {
	improvement := g.logImprovement()
	return func(z []float64, limit float64) float64 {
		score := improvement(z, limit)
		for _, o := range g.constraints {
			if score < limit {
				break
			}
			mean := o.mean(z)
			score += logNormalCDF(-mean / o.deviation())
		}
		return score
	}
}

func (g *globalModel) logImprovement() acquisition {
	if len(g.front) == 0 {
		return func([]float64, float64) float64 { return 0 }
	}
	if len(g.objectives) > 1 {
		return g.logFrontImprovement()
	}
	o, least := g.objectives[0], g.front[0][0]
	return func(z []float64, limit float64) float64 {
		gain := least - o.mean(z)
		atMost := logExpectedImprovement(gain, o.deviationBound())
		if atMost < limit {
			return atMost
		}
		return logExpectedImprovement(gain, o.deviation())
	}
}

// logFrontImprovement approximates the expected maximin improvement (Svenson and Santner 2016):
// for the member of the front that z gains least on, the expected gain in the objective where that is greatest.
func (g *globalModel) logFrontImprovement() acquisition {
	units := g.frontUnits()
	means, deviations := make([]float64, len(units)), make([]float64, len(units))
	return func(z []float64, limit float64) float64 {
		for k, o := range g.objectives {
			means[k] = o.mean(z)
			deviations[k] = o.deviation()
		}
		least := math.Inf(1)
		for _, member := range g.front {
			greatest := math.Inf(-1)
			for k, unit := range units {
				greatest = max(greatest, logExpectedImprovement((member[k]-means[k])/unit, deviations[k]/unit))
			}
			least = min(least, greatest)
			if least < limit {
				break
			}
		}
		return least
	}
}

// frontUnits returns the extent of the front in each objective, but at least a tenth of the typical distance of a value from the best.
func (g *globalModel) frontUnits() []float64 {
	ideal, nadir := pareto.Bounds(g.front)
	for k, o := range g.objectives {
		nadir[k] = max(nadir[k]-ideal[k], o.Warp.at(0.1))
	}
	return nadir
}

// farTail is the z-score below which the normal distribution is computed from its asymptote.
const farTail = -25

// logExpectedImprovement returns log E max(0, gain + deviation·N), also where that would underflow (Ament et al. 2023).
func logExpectedImprovement(gain, deviation float64) float64 {
	z := gain / deviation
	if z < farTail {
		return math.Log(deviation/(z*z)) + logNormalDensity(z)
	}
	return math.Log(deviation * (z*normalCDF(z) + math.Exp(logNormalDensity(z))))
}

func logNormalCDF(z float64) float64 {
	if z < farTail {
		return logNormalDensity(z) - math.Log(-z)
	}
	return math.Log(normalCDF(z))
}

func normalCDF(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

func logNormalDensity(z float64) float64 { return -z*z/2 - math.Log(math.Sqrt2*math.SqrtPi) }
