package metaheur

import (
	"bytes"
	"encoding/gob"
	"io"
	"math"
	"slices"
	"sync"
	"time"
)

// longEpisodeLog is the number of episodes after which the state is saved anew, so that a quick simulation does not fill the memory.
const longEpisodeLog = 100_000

// An episodeLog holds the episodes that have finished since a run's state was last saved, and saves them after that state.
//
// The state can be saved between steps only, and a step of a slow simulation may take hours. But a run
// repeats itself exactly, so a resumed one asks for the same episodes again, and finds them here.
// A nil episode log holds nothing.
type episodeLog struct {
	checkpoint *Checkpoint
	write      func(body []byte) error
	// loaded holds the episodes of the file that the run was resumed from. Only the driver changes it, between steps.
	loaded map[uint64]Outcome

	mu       sync.Mutex
	state    []byte
	added    []logEntry
	nextSave time.Time
	// reminder saves the episodes that came too soon after a save, since the next may be hours away. It is nil if there are none.
	reminder *time.Timer
}

// A logEntry is one episode. The names of its fields, and of Outcome's, are part of the checkpoint format.
type logEntry struct {
	Key     uint64
	Outcome Outcome
}

// episodeKey returns a hash of a point and a seed.
func episodeKey(x []float64, seed uint64) uint64 {
	key := mix(seed)
	for _, v := range x {
		key = mix(key ^ math.Float64bits(v))
	}
	return key
}

func (l *episodeLog) lookUp(x []float64, seed uint64) (o Outcome, found bool) {
	if l == nil || len(l.loaded) == 0 {
		return Outcome{}, false
	}
	o, found = l.loaded[episodeKey(x, seed)]
	return o, found
}

// add notes an episode, and saves the file if that is due. Workers call it.
func (l *episodeLog) add(x []float64, seed uint64, o Outcome) error {
	if l == nil {
		return nil
	}
	entry := logEntry{Key: episodeKey(x, seed), Outcome: o}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.added = append(l.added, entry)
	wait := time.Until(l.nextSave)
	if wait <= 0 {
		return l.saveLocked()
	}
	if l.reminder == nil {
		l.reminder = time.AfterFunc(wait, l.saveLate)
	}
	return nil
}

func (l *episodeLog) saveLate() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.reminder != nil {
		_ = l.saveLocked() // the store has noted any failure as a warning
	}
}

func (l *episodeLog) forgetReminder() {
	if l.reminder != nil {
		l.reminder.Stop()
		l.reminder = nil
	}
}

// close keeps the file from being written after a run that has ended without a save, as by a panic.
func (l *episodeLog) close() {
	if l != nil {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.forgetReminder()
	}
}

func (l *episodeLog) isLong() bool { return l != nil && len(l.added) > longEpisodeLog }

// saveWithState saves a later state, and forgets the episodes that led to it.
func (l *episodeLog) saveWithState(state []byte) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.state = state
	// Until the run needs a new episode, some of the loaded ones are still to come.
	if len(l.added) > 0 {
		l.loaded = nil
	}
	l.added = nil
	return l.saveLocked()
}

func (l *episodeLog) save() error {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.saveLocked()
}

func (l *episodeLog) saveLocked() error {
	l.forgetReminder()
	began := time.Now()
	entries := slices.Clone(l.added)
	for key, o := range l.loaded {
		entries = append(entries, logEntry{Key: key, Outcome: o})
	}
	body := bytes.NewBuffer(slices.Clone(l.state))
	if err := gob.NewEncoder(body).Encode(entries); err != nil {
		return err
	}
	err := l.write(body.Bytes())
	l.nextSave = l.checkpoint.nextSave(began)
	return err
}

// load reads what follows the state in a checkpoint.
func (l *episodeLog) load(r io.Reader) error {
	var entries []logEntry
	if err := gob.NewDecoder(r).Decode(&entries); err != nil {
		return err
	}
	l.loaded = make(map[uint64]Outcome, len(entries))
	for _, e := range entries {
		l.loaded[e.Key] = e.Outcome
	}
	return nil
}
