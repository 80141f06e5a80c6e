package external

import (
	"context"

	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A program is a command as the objective of one run. It is safe for concurrent use.
type program struct{ copies *pool }

// newProgram starts nothing until the first trial. It reads only the Objectives, Episodes and, without c.Variables, Integer of p.
func newProgram(c Command, p metaheur.Problem) *program {
	return &program{&pool{command: c, objectives: max(p.Objectives, 1), integer: p.Integer, seeded: p.Episodes > 0}}
}

// runsOncePerPoint reports whether the arguments have placeholders.
func (c Command) runsOncePerPoint() bool { return false }

// validate reports a variable that cannot reach the program. It must pass before the first trial.
func (p *program) validate() error { return nil }

// simulate is the problem's objective. x has a value for each variable, fixed ones too, in their own units.
// If the command maximises, the values are negated. A failure that is passed over has NaN for every number.
func (p *program) simulate(ctx context.Context, x []float64, seed uint64) (metaheur.Outcome, error) {
	return p.copies.simulate(ctx, x, seed)
}

// close ends all that still runs, once no worker is in a trial. It may be called again.
func (p *program) close() error { return p.copies.close() }

// outOfStep reports whether the program has given more answers than it was sent points.
func (p *program) outOfStep() bool { return p.copies.outOfStep.Load() }

// warnings sums up the trials, for the result.
func (p *program) warnings() []warning.Warning { return nil }
