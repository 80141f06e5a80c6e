package external

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// MinimizeFront is [metaheur.MinimizeFront] with c as the objectives: an answer has p.Objectives values, and then the constraints.
// A nil a is that function's default. Failures are as in [Command.Minimize], with the front so far in place of the best point.
func (c Command) MinimizeFront(
	ctx context.Context, p metaheur.Problem, a metaheur.Algorithm, s metaheur.Settings,
) (metaheur.FrontResult, error) {
	res, err := search(c, p, s, func(p metaheur.Problem, s metaheur.Settings) (metaheur.FrontResult, error) {
		return metaheur.MinimizeFront(ctx, p, a, s)
	})
	if c.Maximize {
		negateFront(res.Front)
	}
	return res, err
}

// negateFront keeps the points in the order of their first value.
func negateFront(front []metaheur.Solution) {
	for _, point := range front {
		floats.Scale(-1, point.Values)
	}
	slices.Reverse(front)
}
