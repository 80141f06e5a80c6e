package cli

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/external"
)

// A frontReport is the JSON object of train minimize -objectives.
type frontReport struct {
	Front []frontPoint `json:"front"`
	searchSummary
}

type frontPoint struct {
	jsonPoint
	Values []*float64 `json:"values"`
}

func findFront(
	ctx context.Context, c external.Command, p metaheur.Problem, a metaheur.Algorithm, s metaheur.Settings,
) (minimizeResult, error) {
	res, err := c.MinimizeFront(ctx, p, a, s)
	f := minimizeResult{front: res.Front, Result: metaheur.Result{
		Feasible:    res.Feasible,
		Algorithm:   res.Algorithm,
		Evaluations: res.Evaluations,
		Elapsed:     res.Elapsed,
		Stop:        res.Stop,
		Warnings:    res.Warnings,
	}}
	for _, point := range res.Front {
		f.Violation = max(f.Violation, point.Violation)
	}
	return f, err
}

func (o *minimizeOptions) printFront(w io.Writer, res minimizeResult) {
	for _, point := range res.front {
		// Adding 0 turns the −0 of rounding or of negating into 0.
		floats.AddConst(0, point.X)
		floats.AddConst(0, point.Values)
	}
	fmt.Fprintf(w, "Front\t%s\n", plural.Count(len(res.front), "point"))
	if res.Violation != 0 {
		fmt.Fprintf(w, "\teach breaks the constraints by %v in all\n", res.Violation)
	}
	fmt.Fprintln(w)
	printSolutions(w, res.front, o.variables())
}

func frontPoints(front []metaheur.Solution, vs variables) []frontPoint {
	points := make([]frontPoint, len(front))
	for i, point := range front {
		points[i].jsonPoint = vs.jsonPoint(point.X)
		for _, v := range point.Values {
			points[i].Values = append(points[i].Values, numeric.FiniteOrNil(v+0)) // adding 0 turns −0 into 0
		}
	}
	return points
}

// printSolutions rounds the values, but not the points, which could then break a constraint.
func printSolutions(w io.Writer, front []metaheur.Solution, vs variables) {
	columns := make([][]string, len(front[0].Values))
	for k := range columns {
		fmt.Fprintf(w, "value %d\t", k+1)
		values := make([]float64, len(front))
		for i, point := range front {
			values[i] = point.Values[k]
		}
		columns[k] = spellApart(values)
	}
	fmt.Fprintln(w, strings.Join(vs.headings(), "\t"))
	for i, point := range front {
		for _, column := range columns {
			fmt.Fprintf(w, "%s\t", column[i])
		}
		fmt.Fprintln(w, strings.Join(vs.cells(point.X), "\t"))
	}
}

// spellApart gives values six digits, or as many more as it takes to tell those apart that differ.
func spellApart(values []float64) []string {
	distinct := len(slices.Compact(slices.Sorted(slices.Values(values))))
	words := make([]string, len(values))
	for digits := 6; ; digits++ {
		seen := map[string]bool{}
		for i, v := range values {
			words[i] = strconv.FormatFloat(v, 'g', digits, 64)
			seen[words[i]] = true
		}
		if len(seen) >= distinct {
			return words
		}
	}
}
