package trainers

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A runner makes the searches of an ensemble look like one: they share the workers, the time limit, the checkpoint and the observer.
type runner struct {
	ctx      context.Context
	settings metaheur.Settings // of the whole fit
	shelf    *checkpoint.File  // nil without a checkpoint
	began    time.Time         // as far back as the fit has lasted, in all its calls
	called   time.Time

	evaluations int     // of the searches that have ended
	share       float64 // of the fit that they make up
	// Once a search has been cut short or has failed, no more are begun.
	stop metaheur.Stop
	err  error
}

func newRunner(ctx context.Context, s metaheur.Settings, labels map[string]string) (*runner, error) {
	now := time.Now()
	r := &runner{ctx: ctx, settings: s, began: now, called: now}
	if s.Checkpoint.Path == "" {
		return r, nil
	}
	var err error
	r.shelf, err = checkpoint.Open(s.Checkpoint.Path, versions.Latest)
	if err != nil {
		return nil, err
	}
	r.began, err = r.shelf.Divide(labels)
	return r, err
}

func (r *runner) stopped() bool { return r.stop != metaheur.Running || r.err != nil }

// failed reports an error other than an interruption.
func (r *runner) failed() bool { return r.err != nil && !errors.Is(r.err, r.ctx.Err()) }

func (r *runner) fail(err error) {
	if err != nil && !r.failed() {
		r.err = err
	}
}

// train makes the members' searches side by side. After them, the given share of the fit is done.
func (r *runner) train(members []*member, until float64) {
	workers := cmp.Or(r.settings.Workers, runtime.GOMAXPROCS(0))
	errs := make([]error, len(members))
	progress := make([]metaheur.Progress, len(members))
	jobs := make([]parallel.Job, len(members))
	for i, m := range members {
		jobs[i] = func(pause func()) {
			search := r.searchOf(m)
			if workers > 0 { // the search refuses any other number
				search.Workers = max(workers/len(members), 1)
			}
			search.Observer = func(now metaheur.Progress) {
				progress[i] = now
				pause()
			}
			errs[i] = m.train(r.ctx, search)
			progress[i] = metaheur.Progress{Evaluations: m.result.Evaluations, Share: 1, X: m.result.X, Value: m.result.Value}
		}
	}
	reported := make([]metaheur.Progress, len(members)) // only a job that waits may be read
	parallel.TimeSlice(jobs, max(workers, 1), func(i int) {
		reported[i] = progress[i]
		r.observe(reported, reported[i].X, until)
	})
	r.share = until
	for i, m := range members {
		r.evaluations += m.result.Evaluations
		r.fail(errs[i])
		timeWasALimit := m.result.Stop == metaheur.TimeUp && m.plan.search.Evaluations > 0
		if timeWasALimit {
			r.stop = metaheur.TimeUp
		}
	}
	if r.err != nil && !r.failed() {
		r.stop = metaheur.Interrupted
	}
}

// searchOf returns a member's settings, with the checkpoint, and with what is left of a time limit.
func (r *runner) searchOf(m *member) metaheur.Settings {
	search := m.plan.search
	search.Checkpoint = metaheur.Checkpoint{Path: r.settings.Checkpoint.Path, Every: r.settings.Checkpoint.Every}
	if r.shelf != nil {
		search.Checkpoint.Slot = r.shelf.Slot(m.name)
	}
	if search.Time > 0 && search.Evaluations > 0 {
		search.Time = max(search.Time-time.Since(r.called), time.Nanosecond)
	}
	return search
}

// observe tells the caller's observer of the whole fit, given the progress of the searches under way and the point of one.
func (r *runner) observe(searches []metaheur.Progress, x []float64, until float64) {
	if r.settings.Observer == nil || x == nil {
		return
	}
	whole := metaheur.Progress{Evaluations: r.evaluations, Share: r.share, X: x}
	started := 0
	for _, p := range searches {
		whole.Evaluations += p.Evaluations
		whole.Share += (until - r.share) * p.Share / float64(len(searches))
		whole.Value += p.Value
		if p.Evaluations > 0 {
			started++
		}
	}
	whole.Share = min(whole.Share, until)
	whole.Value /= float64(started)
	r.settings.Observer(whole)
}
