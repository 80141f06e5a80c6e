package checkpoint

import (
	"bytes"
	"context"
	"encoding/gob"
	"fmt"
	"sync"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/settings"
)

// A Store is where one run keeps its state.
type Store interface {
	// Load returns nil if nothing is stored yet.
	Load() (*File, error)
	Save(f *File) error
}

type storeKey struct{}

// StoreFor returns the slot that [Shelf.WithSlot] has put in ctx, or else the file at path.
func StoreFor(ctx context.Context, path string) Store {
	if store, ok := ctx.Value(storeKey{}).(Store); ok {
		return store
	}
	return wholeFile(path)
}

type wholeFile string

func (path wholeFile) Load() (*File, error) { return Load(string(path)) }
func (path wholeFile) Save(f *File) error   { return f.Save(string(path)) }

// A Shelf keeps several runs in one file, each in a slot of its own. It is safe for concurrent use.
//
// A finished run stays in its slot, and gives its result at once when it is resumed.
// So work that is made of runs goes on where it stopped by simply being started again.
type Shelf struct {
	path     string
	settings map[string]string
	began    time.Time

	mu    sync.Mutex
	slots map[string]*File
}

// shelfBody is the body of a shelf's file. The names of its fields, and of File's, are part of the format.
type shelfBody struct {
	Elapsed time.Duration
	Slots   map[string]*File
}

// OpenShelf reads the shelf at path, or begins an empty one. The settings must be those that it was stored with.
func OpenShelf(path string, now map[string]string) (*Shelf, error) {
	stored, err := Load(path)
	if err != nil {
		return nil, err
	}
	body := shelfBody{Slots: map[string]*File{}}
	if stored != nil {
		if err := settings.Compare(stored.Settings, now); err != nil {
			return nil, HoldsAnotherRun(path, err)
		}
		if err := gob.NewDecoder(bytes.NewReader(stored.Body)).Decode(&body); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	return &Shelf{path: path, settings: now, began: time.Now().Add(-body.Elapsed), slots: body.Slots}, nil
}

// Began returns when the work would have begun, had it never been stopped.
func (s *Shelf) Began() time.Time { return s.began }

// WithSlot returns a context that makes a run keep its checkpoint in the named slot.
func (s *Shelf) WithSlot(ctx context.Context, name string) context.Context {
	return context.WithValue(ctx, storeKey{}, slot{shelf: s, name: name})
}

type slot struct {
	shelf *Shelf
	name  string
}

func (s slot) Load() (*File, error) {
	s.shelf.mu.Lock()
	defer s.shelf.mu.Unlock()
	return s.shelf.slots[s.name], nil
}

func (s slot) Save(f *File) error {
	shelf := s.shelf
	shelf.mu.Lock()
	defer shelf.mu.Unlock()
	shelf.slots[s.name] = f
	var body bytes.Buffer
	if err := gob.NewEncoder(&body).Encode(shelfBody{Elapsed: time.Since(shelf.began), Slots: shelf.slots}); err != nil {
		return err
	}
	whole := File{Settings: shelf.settings, Body: body.Bytes()}
	return whole.save(shelf.path, shelfVersion)
}
