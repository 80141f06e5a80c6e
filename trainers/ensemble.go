package trainers

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/nn"
)

// An ensemble is a fit of one network for each fold of the training rows. It tries one entry, or races several.
type ensemble struct {
	config Config // with the shape and the scope of a member filled in
	whole  *plan  // of one such network on all the rows
	folds  []datasets.Fold
	runner *runner

	entries []*entry // all that were tried
}

// fitEnsemble is Fit for an ensemble of c.Ensemble members.
func fitEnsemble(ctx context.Context, c Config, t *task) (*Model, error) {
	e, err := newEnsemble(c, t)
	if err != nil {
		return nil, err
	}
	e.runner, err = newRunner(ctx, e.whole.search, e.labels(races(c)))
	if err != nil {
		return nil, err
	}
	var chosen, final *entry
	if races(c) {
		chosen, final = e.race()
	} else {
		// Folds in time would keep the latest rows from every member.
		onAllRows := t.data.Sampling().ByTime
		final = e.round(1, len(e.folds), recipe{config: e.config, task: t, penalty: 1, onAllRows: onAllRows})
	}
	if final == nil || e.runner.failed() {
		return nil, e.runner.err
	}
	model := e.model(final)
	if chosen != nil {
		model.training.Candidates = e.candidates(chosen)
	}
	return model, e.runner.err
}

func newEnsemble(c Config, t *task) (*ensemble, error) {
	const field = "Config.Ensemble"
	whole, err := planFit(c, t)
	if err != nil {
		return nil, err
	}
	family, canAverage := c.kind().family().(averager)
	evaluations := c.Search.Evaluations
	switch {
	case !canAverage:
		return nil, option.Errorf(field, "the mean of several TSK systems is no TSK system; leave out Config.Ensemble")
	case c.Ensemble > t.rows:
		return nil, option.Errorf(field, "%d rows are too few for %d folds (Config.Ensemble)", t.rows, c.Ensemble)
	case evaluations > 0 && evaluations < c.Ensemble:
		return nil, option.Errorf(field, "%d networks cannot share %d evaluations (Config.Ensemble, Settings.Evaluations)",
			c.Ensemble, evaluations)
	}
	if err := checkSizeOf(field, family.averageShape(whole.design.net, c.Ensemble)); err != nil {
		return nil, err
	}
	folds, err := t.data.Folds(c.Ensemble, c.stream(foldStream).Uint64())
	if err != nil {
		return nil, &OptionError{Option: field, Err: err}
	}
	if t.data.Sampling().ByTime {
		slices.Reverse(folds) // a heat is on the first folds, and the latest have the most to train on
	}
	return &ensemble{config: memberConfig(c, whole), whole: whole, folds: folds}, nil
}

// memberConfig fills in the choices that must not differ with the rows of a fold.
func memberConfig(c Config, whole *plan) Config {
	c.Scope = whole.goal.scope
	c.Algorithm = whole.algorithm
	c.Search.Checkpoint.Path = "" // the runner keeps it
	if c.Init != nil {
		return c
	}
	mlp, isMLP := whole.design.net.(nn.MLP)
	if isMLP {
		c.Activation = &mlp.Hidden
	}
	if len(c.Hidden) == 0 {
		c.Hidden = []int{whole.spec.Program.Features()}
	}
	return c
}

// labels returns what must be equal for the fit to go on from a checkpoint.
func (e *ensemble) labels(raced bool) map[string]string {
	labels := maps.Clone(e.whole.search.Checkpoint.Labels)
	if raced || e.config.Search.Evaluations > 0 {
		delete(labels, "-time") // beside a budget it limits one call, not the fit
	}
	return labels
}

// round is a heat on so many folds, after which only the best entry is trained for the rest.
// By its end, the given share of the whole fit is done.
func (e *ensemble) round(until float64, folds int, recipes ...recipe) *entry {
	first := folds * len(recipes)
	rest := len(e.folds) - folds
	left := (until - e.runner.share) * float64(rest) / float64(first+rest)
	best := e.heat(until-left, folds, recipes...)
	e.complete(best, until)
	return best
}

// heat trains an entry for each recipe on the first so many folds, and returns the best, or nil if the fit has stopped without one.
// The first recipe wins unless another is clearly better.
func (e *ensemble) heat(until float64, folds int, recipes ...recipe) *entry {
	var entries []*entry
	for _, r := range recipes {
		en := &entry{recipe: r, id: len(e.entries), began: e.runner.evaluations}
		entries = append(entries, en)
		e.entries = append(e.entries, en)
	}
	e.train(entries, folds, until)
	var best *entry
	for _, challenger := range entries {
		if challenger.clearlyBeats(best) {
			best = challenger
		}
	}
	return best
}

// complete trains an entry for the folds that it lacks.
func (e *ensemble) complete(en *entry, until float64) {
	if en != nil {
		e.train([]*entry{en}, len(e.folds), until)
	}
}

// train gives each entry a member for each of the first so many folds, unless the fit has stopped.
func (e *ensemble) train(entries []*entry, folds int, until float64) {
	if e.runner.stopped() {
		return
	}
	var members []*member
	var owners []*entry
	for _, en := range entries {
		for fold := len(en.members); fold < folds; fold++ {
			m, err := en.newMember(fold, e.folds[fold])
			if err != nil {
				e.runner.fail(err)
				return
			}
			members = append(members, m)
			owners = append(owners, en)
		}
	}
	e.runner.train(members, until)
	for i, m := range members {
		if m.params != nil {
			owners[i].members = append(owners[i].members, m)
		}
	}
}

// model merges the members of an entry.
func (e *ensemble) model(winner *entry) *Model {
	var members [][]float64
	for _, m := range winner.members {
		members = append(members, m.params)
	}
	p := winner.members[0].plan
	family := p.design.kind.family().(averager)
	model := p.model(family.average(p.design.net, members))
	model.net = family.averageShape(p.design.net, len(members))

	result := winner.result()
	result.Evaluations = e.runner.evaluations
	result.Elapsed = time.Since(e.runner.began)
	if e.runner.stopped() {
		result.Stop = e.runner.stop
	}
	t := p.record(result)
	t.Seed = e.config.Search.Seed
	t.Rows = e.whole.task.rows
	t.Positive = e.whole.task.positive()
	t.Ensemble = len(members)
	model.training = t
	return model
}

// candidates describes the entries that a fold has judged.
func (e *ensemble) candidates(winner *entry) []Candidate {
	var list []Candidate
	for _, en := range e.entries {
		if len(en.members) == 0 || en.onAllRows {
			continue
		}
		loss, _ := en.lossBeside(en)
		list = append(list, Candidate{
			Units:       en.config.Hidden[0],
			Penalty:     en.penalty,
			Reweighings: en.reweighings,
			Folds:       len(en.members),
			Loss:        loss,
			Chosen:      en == winner,
		})
	}
	return list
}
