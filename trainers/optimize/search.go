package optimize

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// An outcome adds up the runs of a search.
type outcome struct {
	// points holds the best point or the front of each run, in the coordinates of the space.
	points      []metaheur.Solution
	algorithm   string
	evaluations int
	stop        metaheur.Stop
	warnings    []warning.Warning
}

// search runs the stages in turn.
func (p *problem) search(ctx context.Context) (outcome, error) {
	total := p.settings()
	stages := p.stages(total)
	o := outcome{algorithm: nameOf(stages)}
	began, done := time.Now(), 0.0
	for i, stage := range stages {
		until := shareOf(stages, i+1)
		s := total
		s.Seed += uint64(i) << 48 // far from the seeds of other searches
		s.Observer = p.observer(o.evaluations, done, until)
		if total.Evaluations > 0 {
			s.Evaluations = int(until*float64(total.Evaluations)) - o.evaluations
		}
		if total.Time > 0 {
			s.Time = max(timeUntil(total, until)-time.Since(began), 1)
		}
		err := p.run(ctx, stage, s, &o)
		isOver := o.stop == metaheur.TargetReached || o.stop == metaheur.TimeUp && total.Evaluations > 0
		if err != nil || isOver {
			return o, err
		}
		done = until
	}
	return o, nil
}

// timeUntil returns when a stage has to end. A time is shared among the stages only if it is the budget.
func timeUntil(total metaheur.Settings, share float64) time.Duration {
	if total.Evaluations > 0 {
		return total.Time
	}
	return time.Duration(share * float64(total.Time))
}

// settings returns those of the whole search, with its defaults.
func (p *problem) settings() metaheur.Settings {
	s := p.query.Search
	if s.Evaluations == 0 && s.Time == 0 {
		s.Evaluations = p.usualBudget()
	}
	if len(p.space.Searched) == 0 {
		s.Evaluations = 1
	}
	if s.Target != nil {
		s.Target = new(p.goals[0].sign * *s.Target / p.goals[0].scale)
	}
	return s
}

// run adds one stage to o.
func (p *problem) run(ctx context.Context, stage stage, s metaheur.Settings, o *outcome) error {
	dim := max(len(p.space.Searched), 1) // the driver needs a coordinate, even if every input is fixed
	problem := metaheur.Problem{
		Lower:        make([]float64, dim),
		Upper:        slices.Repeat([]float64{1}, dim),
		Objectives:   len(p.goals),
		NewEvaluator: func() metaheur.Evaluator { return p.newEvaluator() },
		Init:         p.drawAnew,
	}
	known := leading(o.points)
	if stage.isWarm && len(known) > 0 {
		s.Start, problem.Init = known[0].X, p.drawAfter(known)
	}
	res, err := metaheur.MinimizeFront(ctx, problem, stage.algorithm, s)
	o.points = append(o.points, res.Front...)
	o.stop = res.Stop
	o.evaluations += res.Evaluations
	o.warnings = warning.Join(o.warnings, res.Warnings...)
	if errors.Is(err, metaheur.ErrAllNaN) { // another run may do better
		return nil
	}
	return err
}

func (p *problem) drawAnew(z []float64, rnd *metaheur.Rand) {
	p.newEvaluator().draw(z, make([]float64, len(p.variables)), rnd.Float64)
}

// drawAfter returns a Problem.Init that goes on from known points. For one goal it keeps the choices, and draws numbers near and far.
func (p *problem) drawAfter(known []metaheur.Solution) func([]float64, *metaheur.Rand) {
	return func(z []float64, rnd *metaheur.Rand) {
		from := known[rnd.IntN(len(known))].X
		if len(p.goals) > 1 && rnd.IntN(len(known)+1) > 0 {
			copy(z, from)
			return
		}
		p.drawAnew(z, rnd)
		share := rnd.Float64()
		for i := range p.space.Searched {
			z[i] = from[i] + share*(z[i]-from[i])
			if p.space.Variable(i).Choices != nil {
				z[i] = from[i]
			}
		}
	}
}

// observer translates the progress of a stage for the user's Observer.
func (p *problem) observer(evaluations int, from, until float64) func(metaheur.Progress) {
	observe := p.query.Search.Observer
	if observe == nil {
		return nil
	}
	decoder := p.space.NewDecoder()
	translate := func(s metaheur.Solution) metaheur.Solution {
		row := make([]float64, len(p.variables))
		decoder.Decode(row, s.X)
		for k := range s.Values {
			s.Values[k] *= p.goals[k].sign * p.goals[k].scale
		}
		return metaheur.Solution{X: row, Values: s.Values, Violation: s.Violation}
	}
	return func(progress metaheur.Progress) {
		best, front := translate(metaheur.Solution{X: progress.X, Values: []float64{progress.Value}}), progress.Front
		progress.X, progress.Value = best.X, best.Values[0]
		progress.Evaluations += evaluations
		progress.Share = from + progress.Share*(until-from)
		progress.Front = func() (translated []metaheur.Solution) {
			for _, s := range front() {
				translated = append(translated, translate(s))
			}
			return translated
		}
		observe(progress)
	}
}
