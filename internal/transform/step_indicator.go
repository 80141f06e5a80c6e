package transform

import (
	"hash/maphash"
	"math"

	"github.com/wolfnet-go/wolfnet/internal/formula"
)

// leastGaps is the number of missing values, and of present ones, that a model needs to learn what a gap means.
const leastGaps = 5

// missingIndicator adds an input that is 1 where a number is missing. Imputation alone would hide that.
var missingIndicator = expansion{
	step: step{
		since:    3,
		usedBy:   func(f *Feature) bool { return f.Indicator },
		extend:   markColumnsWithGaps,
		describe: always("missing values marked in %s", "An indicator marked the missing values of %s."),
	},
	width: func(*Feature) int { return 1 },
	expand: func(_ *Feature, dst []float64, raw float64) {
		if math.IsNaN(raw) {
			dst[0] = 1
		}
	},
	formulas: func(c column) []formula.Expr {
		return []formula.Expr{formula.Apply(formula.IfMissing, c.raw, formula.Number(1), formula.Number(0))}
	},
	variables: func(f *Feature) []Variable {
		return []Variable{binary("missing("+f.Name+")", f.Name+" is missing", f.Name+" is not missing")}
	},
}

// gaps sums up the rows on which a column is missing.
type gaps struct {
	count int
	hash  uint64
}

// markColumnsWithGaps gives no indicator to a column whose gaps are those of an earlier one, since it would be the same input.
// Nor does a lag get one: a forecast has no gaps.
func markColumnsWithGaps(inputs []Feature, t Table) refit {
	marked := map[gaps]bool{}
	for j, g := range findGaps(t, len(inputs)) {
		f := &inputs[j]
		suits := isNumber(f) && f.Lag == 0 && min(g.count, t.Rows-g.count) >= leastGaps
		if suits && !marked[g] {
			f.Indicator = true
			marked[g] = true
		}
	}
	return nil
}

// findGaps returns those of each column.
func findGaps(t Table, columns int) []gaps {
	found := make([]gaps, columns)
	raw := make([]float64, columns)
	seed := maphash.MakeSeed()
	for i := range t.Rows {
		t.Row(raw, i)
		for j, v := range raw {
			if math.IsNaN(v) {
				found[j].count++
				found[j].hash += maphash.Comparable(seed, i)
			}
		}
	}
	return found
}
