package metaheur

import (
	"bytes"
	"cmp"
	"encoding/gob"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/settings"
)

// A Checkpoint keeps a run in a file. [Minimize] goes on from the file if it exists, and ends
// with the same bits as an unbroken run. A file from a run with other bounds or settings is refused;
// only Start, Workers, FrontSize and Observer may differ.
//
// The run is saved between steps: from time to time, when it is cancelled, and when it ends.
// One with [Problem].Simulate is also saved within a step, and when that fails, with every episode that has finished.
// If the first save fails, that ends the run. A later failure is a warning, as is resuming on another vector kernel.
// With both Evaluations and Time, the time limits one call, and the next goes on.
type Checkpoint struct {
	// Path names the file. Nothing is saved if it is empty.
	Path string
	// Every is the time between saves, by default 10 seconds.
	Every time.Duration
	// Labels describe the objective, which the file cannot hold. They must be the same on resuming.
	Labels map[string]string
	// Slot is a place in the file at Path, which is open already and may hold several runs.
	//
	// Deprecated: It serves the ensembles of package trainers. Give each run a Path of its own.
	Slot checkpoint.Slot `json:"-"`
}

// settingsIdentity holds the settings that must be equal for a run to go on from another's file.
func (r *Run) settingsIdentity() map[string]string {
	s := &r.settings
	m := map[string]string{}
	maps.Copy(m, s.Checkpoint.Labels)
	m["-algo"] = r.algorithm
	m["-seed"] = fmt.Sprint(s.Seed)
	m["the number of coordinates"] = fmt.Sprint(r.Dim())
	settings.Note(m, "-pop", s.Population)
	settings.Note(m, "-evals", s.Evaluations)
	if r.problem.hasFront() {
		m["-objectives"] = fmt.Sprint(r.problem.Objectives)
	}
	settings.Note(m, "Patience", s.Patience)
	settings.NoteOptional(m, "Target", s.Target)
	if s.Evaluations == 0 {
		m["-time"] = s.Time.String()
	} else {
		delete(m, "-time") // it limits one call, not the run
	}
	return m
}

// problemIdentity holds the rest that must be equal, as far as a file can describe a problem.
func (r *Run) problemIdentity() map[string]string {
	p := &r.problem
	m := map[string]string{}
	settings.NoteDigest(m, "Problem.Lower", p.Lower)
	settings.NoteDigest(m, "Problem.Upper", p.Upper)
	settings.NoteDigest(m, "Problem.Genes", p.Genes)
	if slices.Contains(p.Integer, true) {
		settings.NoteDigest(m, "Problem.Integer", p.Integer)
	}
	if slices.Contains(p.Categorical, true) {
		settings.NoteDigest(m, "Problem.Categorical", p.Categorical)
	}
	m["the number of constraints"] = fmt.Sprint(len(p.Constraints))
	m["the use of Problem.Validate"] = fmt.Sprint(p.Validate != nil)
	m["the use of Problem.Resample"] = fmt.Sprint(p.Resample != nil)
	settings.Note(m, "the use of Problem.Simulate", p.Simulate != nil)
	if p.noisy() {
		m["Problem.Episodes"] = fmt.Sprint(p.episodes())
	}
	settings.Note(m, "Settings.Tolerance", r.settings.Tolerance)
	return m
}

// storedSearches returns those that a checkpoint stores, in order.
func storedSearches(search Search) (searches []Search) {
	for _, stage := range stagesOf(search) {
		searches = append(searches, stage)
		if s, handsOver := stage.(*surrogateSearch); handsOver {
			searches = append(searches, s.successor)
		}
	}
	return searches
}

// stagesOf returns the searches of a chain, or the one.
func stagesOf(search Search) []Search {
	switch s := search.(type) {
	case *chainSearch:
		return s.stages
	case *decomposition:
		return []Search{s.search}
	}
	return []Search{search}
}

// saveIfDue saves a run that has stopped, or has not been saved for a while.
func (r *Run) saveIfDue(search Search) error {
	if r.settings.Checkpoint.Path == "" {
		return nil
	}
	began := time.Now()
	if r.stop == Running && began.Before(r.nextSave) && !r.episodeLog.isLong() {
		return nil
	}
	if r.episodeLog != nil && r.mayGoOnLater() {
		// The step may have been left unfinished, so the next call repeats it from the episode log.
		return r.episodeLog.save()
	}
	r.state.Elapsed = began.Sub(r.began)
	body, err := r.encodeState(search)
	if err != nil {
		return fmt.Errorf("%s cannot be checkpointed: %w", r.algorithm, err)
	}
	if r.episodeLog != nil {
		err = r.episodeLog.saveWithState(body)
	} else {
		err = r.saveBody(body)
	}
	r.nextSave = r.settings.Checkpoint.nextSave(began)
	return err
}

func (r *Run) saveBody(body []byte) error {
	return r.store.Save(&checkpoint.Run{Settings: r.settingsIdentity(), Problem: r.problemIdentity(), Body: body})
}

// nextSave returns when the save that began at the given time, and has just ended, is to be followed by another.
func (c *Checkpoint) nextSave(began time.Time) time.Time {
	// However large the state, saving takes at most a tenth of the time.
	pause := max(cmp.Or(c.Every, checkpoint.DefaultEvery), 10*time.Since(began))
	return time.Now().Add(pause)
}

// mayGoOnLater reports whether this call of Minimize is over, but not the run.
func (r *Run) mayGoOnLater() bool {
	return r.stop == Interrupted || r.stop == Failed || (r.stop == TimeUp && r.settings.Evaluations > 0)
}

// encodeState returns the body of a checkpoint: the stop reason, the runState and each
// Search, in gob encoding. So the names of their exported fields are part of the format.
func (r *Run) encodeState(search Search) ([]byte, error) {
	stop := r.stop
	if r.mayGoOnLater() {
		stop = Running
	}
	var body bytes.Buffer
	enc := gob.NewEncoder(&body)
	if err := enc.Encode(int(stop)); err != nil {
		return nil, err
	}
	if err := enc.Encode(r.state); err != nil {
		return nil, err
	}
	for _, stage := range storedSearches(search) {
		if err := enc.Encode(stage); err != nil {
			return nil, err
		}
	}
	return body.Bytes(), nil
}

// resume loads the checkpoint, if there is one, into a run that has just started.
func (r *Run) resume(search Search) error {
	path := r.settings.Checkpoint.Path
	if path == "" {
		return nil
	}
	var err error
	r.store, err = checkpoint.OpenStore(path, r.settings.Checkpoint.Slot)
	if err != nil {
		return err
	}
	stored := r.store.Load()
	if stored == nil {
		return nil
	}
	if err := r.compareWith(stored); err != nil {
		return checkpoint.HoldsAnotherRun(path, err)
	}
	if err := r.decodeState(stored.Body, search); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if !r.bestPointsAreAllowed() {
		return checkpoint.HoldsAnotherRun(path, errors.New("its best points do not fit the problem's bounds"))
	}
	return nil
}

// compareWith names what differs between the stored run and this one.
func (r *Run) compareWith(stored *checkpoint.Run) error {
	if err := settings.Compare(stored.Settings, r.settingsIdentity()); err != nil {
		return err
	}
	if stored.Problem == nil {
		return nil
	}
	return settings.Compare(stored.Problem, r.problemIdentity())
}

// bestPointsAreAllowed reports whether every remembered point that could become the result fits the problem.
func (r *Run) bestPointsAreAllowed() bool {
	for _, leader := range r.state.Leaders {
		if !r.problem.allows(leader.X) {
			return false
		}
	}
	best := r.best()
	return best.X == nil || r.problem.allows(best.X)
}

func (r *Run) decodeState(body []byte, search Search) error {
	rest := bytes.NewReader(body)
	dec := gob.NewDecoder(rest)
	if err := dec.Decode((*int)(&r.stop)); err != nil {
		return err
	}
	if err := restore(dec, &r.state); err != nil {
		return err
	}
	for _, stage := range storedSearches(search) {
		if err := restore(dec, stage); err != nil {
			return err
		}
	}
	if r.episodeLog != nil {
		return r.episodeLog.load(rest)
	}
	return nil
}

// restore replaces the exported fields of a struct, and keeps the others. Decoding
// straight into it would not do, since gob leaves out the fields that are zero.
func restore(dec *gob.Decoder, pointer any) error {
	v := reflect.ValueOf(pointer)
	if v.Kind() != reflect.Pointer || v.Elem().Kind() != reflect.Struct {
		return fmt.Errorf("a search of type %T cannot be restored: it is no pointer to a struct", pointer)
	}
	stored := reflect.New(v.Elem().Type())
	if err := dec.DecodeValue(stored); err != nil {
		return err
	}
	for i := range v.Elem().NumField() {
		if field := v.Elem().Field(i); field.CanSet() {
			field.Set(stored.Elem().Field(i))
		}
	}
	return nil
}
