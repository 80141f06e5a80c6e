package checkpoint

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/settings"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// slots is the state of a file that keeps several runs, as that of an ensemble does.
//
// A finished run stays in its slot, and gives its result at once when it is resumed.
// So work that is made of runs goes on where it stopped by simply being started again.
type slots struct {
	settings map[string]string
	began    time.Time
	runs     map[string]*Run
}

// slotsBody is the body of such a file. The names of its fields are part of the format.
type slotsBody struct {
	Elapsed time.Duration
	Slots   map[string]*Run
}

// Divide makes f a file of several runs. The settings must be those that it was stored with.
// It returns when the work would have begun, had it never been stopped.
func (f *File) Divide(now map[string]string) (began time.Time, err error) {
	body := slotsBody{Slots: map[string]*Run{}}
	if f.stored != nil {
		if err := settings.Compare(f.stored.Settings, now); err != nil {
			return began, HoldsAnotherRun(f.path, err)
		}
		if err := gob.NewDecoder(bytes.NewReader(f.stored.Body)).Decode(&body); err != nil {
			return began, fmt.Errorf("%s: %w", f.path, err)
		}
	}
	f.slots = &slots{settings: now, began: time.Now().Add(-body.Elapsed), runs: body.Slots}
	return f.slots.began, nil
}

// A Store is where one run keeps its state: a place in an open file.
type Store struct {
	file *File
	name string
}

// A Slot gives a run its Store. It is a function so that the exported settings that hold one can still be serialised.
type Slot func() *Store

// Slot returns the named place in a divided file. Any other file has just one place.
func (f *File) Slot(name string) Slot { return func() *Store { return &Store{file: f, name: name} } }

// OpenStore returns the given slot or, if that is nil, the whole file at path.
func OpenStore(path string, slot Slot) (*Store, error) {
	if slot != nil {
		return slot(), nil
	}
	f, err := Open(path)
	return &Store{file: f}, err
}

// Load returns nil if nothing is stored yet.
func (s *Store) Load() *Run {
	f := s.file
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.slots == nil {
		return f.stored
	}
	return f.slots.runs[s.name]
}

// Save replaces the run. Once the file has been written, a failure is only a warning.
func (s *Store) Save(run *Run) error {
	f := s.file
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.slots == nil {
		return f.write(run, runVersion)
	}
	f.slots.runs[s.name] = run
	var body bytes.Buffer
	if err := gob.NewEncoder(&body).Encode(slotsBody{Elapsed: time.Since(f.slots.began), Slots: f.slots.runs}); err != nil {
		return err
	}
	return f.write(&Run{Settings: f.slots.settings, Body: body.Bytes()}, slotsVersion)
}

// Warnings returns those of the file so far. The caller must not change them.
func (s *Store) Warnings() []warning.Warning {
	s.file.warningsMu.Lock()
	defer s.file.warningsMu.Unlock()
	return s.file.warnings
}

// ErrUnsaved is in the error of a run that stops unfinished while its checkpoint is out of date.
var ErrUnsaved = errors.New("the checkpoint lacks the latest state")

// CheckSaved returns an error if the last save gave only a warning. A nil Store has nothing to save.
func (s *Store) CheckSaved() error {
	if s == nil {
		return nil
	}
	s.file.mu.Lock()
	defer s.file.mu.Unlock()
	if err := s.file.lastErr; err != nil && s.file.written {
		return fmt.Errorf("%w: %w", ErrUnsaved, err)
	}
	return nil
}
