package fuzzy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/cluster"
)

// The defaults of a [Generator].
const (
	defaultThreshold = 0.0004
	defaultOverlap   = 0.4
	defaultMaxRules  = 8
)

// noticeableWork is the number of memberships after which generation heeds its
// context. So a fit that is cancelled early still gets the rules of a small system.
const noticeableWork = 10_000_000

// A Generator makes rules in one pass over rows of scaled inputs. The first row
// is the first centre, and so is every row for which no rule fires above the
// threshold. A field left at 0 takes its default.
//
// It follows Eqs. 16 to 19 of the paper below. Eq. 19 prints a negative number
// for the width of a new rule, so the distance to the nearest centre is used.
//
// S. M. Elghamrawy and A. E. Hassanien (2022). A hybrid Genetic-Grey Wolf Optimization algorithm
// for optimizing Takagi-Sugeno-Kang fuzzy systems. Neural Computing and Applications, 17051-17069.
// https://doi.org/10.1007/s00521-022-07356-5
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
	return g.GenerateContext(context.Background(), rows, outputs)
}

// GenerateContext is Generate, but gives up with the context's error if ctx is cancelled and the work is long.
func (g Generator) GenerateContext(ctx context.Context, rows [][]float64, outputs int) (System, []float64, error) {
	if err := g.validate(); err != nil {
		return System{}, nil, err
	}
	ragged := slices.ContainsFunc(rows, func(row []float64) bool { return len(row) != len(rows[0]) })
	if len(rows) == 0 || ragged {
		return System{}, nil, errors.New("rule generation needs rows of equal length")
	}
	s := System{Inputs: len(rows[0]), Rules: 1, Outputs: outputs}
	if err := s.Validate(); err != nil {
		return System{}, nil, err
	}
	g = g.withDefaults(s.Inputs)
	logThreshold := math.Log(g.Threshold)

	params := s.appendRule(nil, rows[0], g.FirstWidth) // Eq. 17
	centres := [][]float64{rows[0]}
	work := 0
	for _, row := range rows {
		if s.Rules >= g.MaxRules {
			break
		}
		work = min(work+s.Rules*s.Inputs, noticeableWork)
		if work == noticeableWork && ctx.Err() != nil {
			return System{}, nil, ctx.Err()
		}
		if s.covers(params, row, logThreshold) {
			continue
		}
		_, distance := cluster.Nearest(centres, row)
		params = s.appendRule(params, row, g.Overlap*distance) // Eqs. 18 and 19
		centres = append(centres, row)
		s.Rules++
	}
	return s, params, nil
}

func (g Generator) validate() error {
	switch {
	case !finiteAndNotNegative(g.Threshold) || g.Threshold >= 1:
		return fmt.Errorf("rule generation needs a Threshold of at least 0 and below 1, not %v", g.Threshold)
	case !finiteAndNotNegative(g.FirstWidth):
		return fmt.Errorf("rule generation needs a finite FirstWidth of at least 0, not %v", g.FirstWidth)
	case !finiteAndNotNegative(g.Overlap):
		return fmt.Errorf("rule generation needs a finite Overlap of at least 0, not %v", g.Overlap)
	case g.MaxRules < 0:
		return fmt.Errorf("rule generation needs a MaxRules of at least 0, not %d", g.MaxRules)
	}
	return nil
}

func finiteAndNotNegative(v float64) bool { return v >= 0 && !math.IsInf(v, 1) }

func (g Generator) withDefaults(inputs int) Generator {
	return Generator{
		Threshold:  cmp.Or(g.Threshold, defaultThreshold),
		FirstWidth: cmp.Or(g.FirstWidth, math.Sqrt(float64(inputs))/2),
		Overlap:    cmp.Or(g.Overlap, defaultOverlap),
		MaxRules:   cmp.Or(g.MaxRules, defaultMaxRules),
	}
}

// covers reports whether any rule fires above the threshold for the row (Eq. 16).
func (s System) covers(params, row []float64, logThreshold float64) bool {
	for j := range s.Rules {
		if s.Rule(params, j).logStrength(row) > logThreshold {
			return true
		}
	}
	return false
}

// Start returns parameters for a given number of rules and at least one row of inputs: centres
// by k-means++, widths that reach the neighbouring centres, and consequents of 0.
func (s System) Start(rows [][]float64, rnd *rand.Rand) (params []float64) {
	units, _ := cluster.Place(context.Background(), rows, s.Rules, rnd) // nothing cancels it
	for _, u := range units {
		params = s.appendRule(params, u.Centre, u.Width)
	}
	return params
}

// appendRule appends a rule whose sets all have the same width, and whose consequents are 0.
func (s System) appendRule(params, centre []float64, width float64) []float64 {
	params = append(params, centre...)
	params = append(params, slices.Repeat([]float64{width}, s.Inputs)...)
	return append(params, make([]float64, s.Outputs*(s.Inputs+1))...)
}
