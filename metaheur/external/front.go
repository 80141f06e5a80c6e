package external

import (
	"context"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// MinimizeFront is [metaheur.MinimizeFront] with c as the objectives: an answer has p.Objectives values, and then the constraints.
// A nil a is that function's default, or [metaheur.Surrogate] where it is that of [Command.Minimize].
// Failures are as there, with the front so far in place of the best point.
func (c Command) MinimizeFront(
	ctx context.Context, p metaheur.Problem, a metaheur.Algorithm, s metaheur.Settings,
) (metaheur.FrontResult, error) {
	r, err := c.newRun(p, a, s)
	if err != nil {
		return metaheur.FrontResult{}, err
	}
	defer r.close() //nolint:errcheck // for a panic; finish has the error
	res, err := metaheur.MinimizeFront(ctx, r.problem, r.algorithm, r.settings)
	isTrusted, err := r.finish(err)
	if !isTrusted {
		return metaheur.FrontResult{}, err
	}
	res.Front = r.space.front(res.Front)
	res.Warnings = r.finalWarnings(res.Warnings, res.Evaluations, res.Stop)
	return res, err
}
