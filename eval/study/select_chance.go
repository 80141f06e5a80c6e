package study

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/internal/versions"
)

// This file tests whether a subset's models gain more from an input than chance would give.

func (sel *selector) dropsSpareInputs() bool {
	return versions.DropsSpareInputs.In(versions.Version(sel.proxy.Defaults))
}

// A rise is that of the error when the rows are altered, with its standard error over the rows.
type rise struct{ total, stdErr float64 }

// isWithinChance reports whether r is both insignificant and negligible. On few rows, the first alone would lose inputs that matter.
func (r rise) isWithinChance() bool {
	const stdErrs = 3 // more than the usual 2, since the subset is the best of many
	return r.total < stdErrs*r.stdErr && r.total < negligibleError
}

// riseBy returns the mean rise of v's error over so many changes, each of which newChange makes for one fold.
func (v *scoredSubset) riseBy(times int, newChange func(evalSet) func(raw []float64, i int)) (rise, error) {
	sets, err := testSets(v.folds, 2*mostSelectionRows)
	if err != nil {
		return rise{}, err
	}
	scale := scaleOf(sets)
	var all []float64
	for _, set := range sets {
		rises := make([]float64, len(set.rows))
		if err := set.eachTerm(scale, nil, func(i int, term float64) { rises[i] -= term }); err != nil {
			return rise{}, err
		}
		for range times {
			if err := set.eachTerm(scale, newChange(set), func(i int, term float64) { rises[i] += term / float64(times) }); err != nil {
				return rise{}, err
			}
		}
		all = append(all, rises...)
	}
	mean, deviation := stat.MeanStdDev(all, nil)
	n := float64(len(all))
	return rise{total: n * mean, stdErr: math.Sqrt(n) * deviation}, nil
}

// isWithinChance reports whether the gain of v's models from an input is.
func (sel *selector) isWithinChance(v *scoredSubset, input string) (bool, error) {
	rnd := rand.New(rand.NewPCG(sel.proxy.Search.Seed, shuffleStream))
	r, err := v.riseBy(shuffles, func(set evalSet) func([]float64, int) {
		j := columnOf(set.model, input)
		order := set.shuffled(rnd)
		return func(raw []float64, i int) { raw[j] = set.rows[order[i]][j] }
	})
	// Permuting an input raises the error about twice as much as dropping it.
	return rise{total: r.total / 2, stdErr: r.stdErr / 2}.isWithinChance(), err
}
