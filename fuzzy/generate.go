package fuzzy

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/cluster"
)

// A Generator makes rules in one pass over rows of scaled inputs. The first row
// is the first centre, and so is every row for which no rule fires above the
// threshold. A field left at 0 takes its default.
type Generator struct {
	// Threshold is 0.0004 by default. A higher one gives more rules.
	Threshold float64
	// FirstWidth is the width of the first rule's sets, by default 0.5·√inputs.
	FirstWidth float64
	// Overlap times the distance to the nearest centre is the width of each later rule, by default 0.4.
	Overlap float64
	// MaxRules caps the number of rules, by default at 8.
	MaxRules int
}

// Generate returns a system for the rows, and its parameters with consequents of 0.
func (g Generator) Generate(rows [][]float64, outputs int) (System, []float64, error) {
	valid := g.Threshold >= 0 && g.Threshold < 1 && g.FirstWidth >= 0 && g.Overlap >= 0 && g.MaxRules >= 0
	if !valid || math.IsInf(g.FirstWidth+g.Overlap, 0) {
		return System{}, nil, fmt.Errorf("rule generation needs a threshold below 1 and finite settings of at least 0, not %+v", g)
	}
	if len(rows) == 0 || slices.ContainsFunc(rows, func(row []float64) bool { return len(row) != len(rows[0]) }) {
		return System{}, nil, errors.New("rule generation needs rows of equal length")
	}
	s := System{Inputs: len(rows[0]), Rules: 1, Outputs: outputs}
	if err := s.Validate(); err != nil {
		return System{}, nil, err
	}
	params, centres := s.appendRule(nil, rows[0], cmp.Or(g.FirstWidth, math.Sqrt(float64(s.Inputs))/2)), rows[:1:1]
	threshold := math.Log(cmp.Or(g.Threshold, 0.0004))
	for _, row := range rows {
		covered := s.Rules >= cmp.Or(g.MaxRules, 8)
		for j := 0; j < s.Rules && !covered; j++ {
			covered = s.Rule(params, j).logStrength(row) > threshold
		}
		if !covered {
			_, distance := cluster.Nearest(centres, row)
			params, centres = s.appendRule(params, row, cmp.Or(g.Overlap, 0.4)*distance), append(centres, row)
			s.Rules++
		}
	}
	return s, params, nil
}

// Start returns parameters for a given number of rules and at least one row of inputs: centres
// by k-means++, widths that reach the neighbouring centres, and consequents of 0.
func (s System) Start(rows [][]float64, rnd *rand.Rand) (params []float64) {
	centres := cluster.KMeans(rows, s.Rules, rnd)
	for j, centre := range centres {
		params = s.appendRule(params, centre, cluster.Spacing(centres, j))
	}
	return params
}

func (s System) appendRule(params, centre []float64, width float64) []float64 {
	params = append(append(params, centre...), slices.Repeat([]float64{width}, s.Inputs)...)
	return append(params, make([]float64, s.Outputs*(s.Inputs+1))...)
}
