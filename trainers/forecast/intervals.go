package forecast

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A calibration holds the backtest's errors for each step ahead, which give the intervals.
type calibration []stepErrors

// stepErrors holds the absolute errors at one step, each over its forecast's spread.
type stepErrors struct {
	// Quantiles cut them into equal parts. There are none if no forecast of the step could be checked.
	Quantiles []float64 `json:"quantiles"`
	// Evidence is the number of forecasts, where those that overlap count in part.
	Evidence float64 `json:"evidence"`
}

func calibrate(trials []trial, share float64, steps int) calibration {
	const mostQuantiles, digits = 199, 4
	c := make(calibration, steps)
	ratios := make([][]float64, steps)
	for _, t := range trials {
		forecast, _ := t.forecast(share)
		for h, actual := range t.actual {
			if ratio := math.Abs(actual-forecast[h]) / t.spread[h]; numeric.IsFinite(ratio) {
				ratios[h] = append(ratios[h], ratio)
				c[h].Evidence += t.weight
			}
		}
	}
	for h, sorted := range ratios {
		slices.Sort(sorted)
		n := min(len(sorted), mostQuantiles)
		for k := range n {
			quantile := stat.Quantile(float64(k+1)/float64(n+1), stat.Empirical, sorted, nil)
			c[h].Quantiles = append(c[h].Quantiles, numeric.Significant(quantile, digits))
		}
		c[h].Evidence = numeric.Significant(c[h].Evidence, digits)
	}
	return c
}

// priorReach returns the half width of an interval, in spreads, for errors of Student's t with 4 degrees of freedom.
// Their mean size is a little over one spread, since the future holds changes that the past has not shown.
func priorReach(level float64) float64 {
	return distuv.StudentsT{Sigma: 1.15, Nu: 4}.Quantile((1 + level) / 2)
}

// reach returns the half width of an interval, in spreads. It is the prior's, moved towards the
// quantile of the errors as far as their number allows. Beyond the last quantile it has the prior's tail.
func (e stepErrors) reach(level float64) float64 {
	const priorEvidence, least = 5, 1e-3
	n := float64(len(e.Quantiles))
	if n == 0 {
		return priorReach(level)
	}
	rank := min(max(level*(n+1), 1), n)
	below, above := e.Quantiles[int(rank)-1], e.Quantiles[int(math.Ceil(rank))-1]
	quantile := below + (rank-math.Floor(rank))*(above-below)
	factor := max(quantile/priorReach(rank/(n+1)), least)
	return priorReach(level) * math.Pow(factor, e.Evidence/(e.Evidence+priorEvidence))
}

// reaches returns that of each step.
func (c calibration) reaches(level float64) []float64 {
	reaches := make([]float64, len(c))
	for h, e := range c {
		reaches[h] = e.reach(level)
	}
	return reaches
}

// interval returns the bounds around a forecast. They are built in the units of the series, since in logs the upper one explodes.
func (o outlook) interval(forecast, reaches []float64) (lower, upper []float64) {
	for h, v := range forecast {
		reach := reaches[h] * o.spread[h]
		lower, upper = append(lower, o.overall.Floor(v-reach)), append(upper, v+reach)
	}
	return lower, upper
}

// warnings tells of the steps that have no errors to go by.
func (c calibration) warnings() []datasets.Warning {
	untested := slices.IndexFunc(c, func(e stepErrors) bool { return len(e.Quantiles) == 0 })
	if untested < 0 {
		return nil
	}
	return []datasets.Warning{warning.New(warning.PoorFit,
		"the series are too short, too even or too full of gaps to test step %d, so its intervals are a guess", untested+1)}
}

func (c calibration) validate(steps int) error {
	isBad := func(e stepErrors) bool { return e.Evidence < 0 || !slices.IsSorted(e.Quantiles) }
	if len(c) != steps || slices.ContainsFunc(c, isBad) {
		return errors.New("the errors that give its intervals do not fit its steps")
	}
	return nil
}
