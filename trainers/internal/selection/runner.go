package selection

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"runtime"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// A runner makes the searches of an ensemble look like one: they share the workers, the time limit, the checkpoint and the observer.
type runner struct {
	ctx      context.Context
	settings metaheur.Settings // of the whole fit
	file     *checkpoint.File  // nil without a checkpoint
	began    time.Time         // as far back as the fit has lasted, in all its calls
	called   time.Time
	// trainMember is replaced in tests of the order of selection.
	trainMember func(*member, context.Context, metaheur.Settings) error

	// networkShare is the part of the progress that the observer is told for the networks. The rest is for the rules after them.
	networkShare float64
	observed     metaheur.Progress // the last that it was told

	warnings    []warning.Warning
	evaluations int           // of the searches that have ended
	progress    float64       // the share of the fit that they make up
	timeOfRules time.Duration // what they have taken from a budget of time
	// Once a search has been cut short or has failed, no more are begun.
	timeUp bool
	err    error
}

func newRunner(ctx context.Context, p plan.Plan, file *checkpoint.File) (r *runner, err error) {
	now := time.Now()
	r = &runner{ctx: ctx, settings: p.Search, file: file, began: now, called: now, trainMember: (*member).train}
	r.networkShare = 1
	if p.Boosting.Joining == plan.Stacked {
		r.networkShare = 0.6
	}
	if file == nil {
		return r, nil
	}
	labels := maps.Clone(p.Search.Checkpoint.Labels)
	if p.Select || p.Search.Evaluations > 0 {
		delete(labels, "-time") // beside a budget it limits one call, not the fit
	}
	r.began, err = file.Divide(labels)
	return r, err
}

func (r *runner) stopped() bool { return r.timeUp || r.err != nil }

// failed reports an error that leaves no model. An interruption does leave one, and so does a checkpoint that is out of date.
func (r *runner) failed() bool {
	return r.err != nil && !errors.Is(r.err, r.ctx.Err()) && !errors.Is(r.err, checkpoint.ErrUnsaved)
}

// fail notes an error, unless it is nil. An interruption gives way to any other.
func (r *runner) fail(err error) {
	if err != nil && !r.failed() {
		r.err = err
	}
}

// reason says why a fit that has stopped did so.
func (r *runner) reason() metaheur.Stop {
	if r.err != nil && errors.Is(r.err, r.ctx.Err()) {
		return metaheur.Interrupted
	}
	return metaheur.TimeUp
}

func (r *runner) warn(warnings ...warning.Warning) {
	r.warnings = warning.Join(r.warnings, warnings...)
}

// sumUp makes a search's result that of the whole fit.
func (r *runner) sumUp(search *metaheur.Result) {
	search.Evaluations = r.evaluations
	search.Elapsed = time.Since(r.began)
	search.Warnings = r.warnings
	if r.stopped() {
		search.Stop = r.reason()
	}
}

// forOneMoreRound lets a fit that has stopped without a network make a start on one, so that it has a model.
// That round is not saved, since a resumed fit has other inputs. The function that it returns stops the fit again.
func (r *runner) forOneMoreRound() (stop func()) {
	timeUp, err := r.timeUp, r.err
	r.timeUp, r.err = false, nil
	r.file, r.settings.Checkpoint = nil, metaheur.Checkpoint{}
	return func() {
		r.timeUp = timeUp
		r.fail(err)
	}
}

// train makes the members' searches side by side. After them, the given share of the fit is done.
func (r *runner) train(members []*member, until float64) {
	workers := cmp.Or(r.settings.Workers, runtime.GOMAXPROCS(0))
	errs := make([]error, len(members))
	latest := make([]metaheur.Progress, len(members))
	jobs := make([]parallel.Job, len(members))
	for i, m := range members {
		jobs[i] = func(pause func()) {
			search := r.searchOf(m)
			if workers > 0 { // the search refuses any other number
				search.Workers = max(workers/len(members), 1)
			}
			search.Observer = func(now metaheur.Progress) {
				latest[i] = now
				pause()
			}
			errs[i] = r.trainMember(m, r.ctx, search)
			latest[i] = metaheur.Progress{
				Evaluations: m.result.Evaluations, Share: 1, X: m.result.X, Value: m.result.Value, Warnings: m.result.Warnings,
			}
		}
	}
	reported := make([]metaheur.Progress, len(members)) // only a job that waits may be read
	parallel.TimeSlice(jobs, max(workers, 1), func(i int) {
		reported[i] = latest[i]
		r.observe(reported, reported[i].X, until)
	})
	r.progress = until
	for i, m := range members {
		r.evaluations += m.result.Evaluations
		r.warn(m.result.Warnings...)
		r.fail(errs[i])
		timeWasALimit := m.result.Stop == metaheur.TimeUp && m.run.Search.Evaluations > 0
		if timeWasALimit {
			r.timeUp = true
		}
	}
}

// searchOf returns a member's settings, with the checkpoint, and with what is left of a time limit.
func (r *runner) searchOf(m *member) metaheur.Settings {
	search := m.run.Search
	search.Checkpoint = metaheur.Checkpoint{Path: r.settings.Checkpoint.Path, Every: r.settings.Checkpoint.Every}
	if r.file != nil {
		search.Checkpoint.Slot = r.file.Slot(m.slot())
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
	whole := metaheur.Progress{Evaluations: r.evaluations, Share: r.progress, X: x, Warnings: r.warnings}
	started := 0
	for _, p := range searches {
		whole.Evaluations += p.Evaluations
		whole.Share += (until - r.progress) * p.Share / float64(len(searches))
		whole.Value += p.Value
		whole.Warnings = warning.Join(whole.Warnings, p.Warnings...)
		if p.Evaluations > 0 {
			started++
		}
	}
	whole.Share = r.networkShare * min(whole.Share, until)
	whole.Value /= float64(started)
	kept := r.observed.X[:0]
	kept = append(kept, x...) // x is only valid during this call
	r.observed = whole
	r.observed.X = kept
	r.settings.Observer(whole)
}

// observeRules tells the observer of the rules that follow the networks, with the last point and value of those.
func (r *runner) observeRules(share float64) {
	if r.observed.X == nil {
		return
	}
	whole := r.observed
	whole.Share = min(r.networkShare+(1-r.networkShare)*share, 1)
	r.settings.Observer(whole)
}
