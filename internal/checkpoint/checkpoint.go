// Package checkpoint reads and writes checkpoint files: a line of JSON that says which run it holds, and then a body.
package checkpoint

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/settings"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

const (
	format = "wolfnet-checkpoint"
	// A file of one run has the first version, and one with slots for several the second.
	runVersion, slotsVersion = 1, 2
)

// DefaultEvery is the time between saves.
const DefaultEvery = 10 * time.Second

// A Run is a stored search. The names of its fields are part of the format.
type Run struct {
	// Settings and Problem must be equal for a run to go on. Problem is
	// optional: a run without it is held to the bounds by its points alone.
	Settings, Problem map[string]string
	Body              []byte
}

type header struct {
	Format   string            `json:"format"`
	Version  int               `json:"version"`
	Kernels  []string          `json:"kernels,omitempty"`
	Settings map[string]string `json:"settings"`
	Problem  map[string]string `json:"problem,omitempty"`
	Checksum string            `json:"sha256"`
}

func checksum(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// A File is an open checkpoint. It is safe for concurrent use.
type File struct {
	path    string
	kernels []string // all that have worked on it, this one included
	stored  *Run     // as it was opened; nil if it was new

	mu      sync.Mutex
	slots   *slots // nil for a file of one run
	written bool   // by this process
	lastErr error  // of the last write

	warningsMu sync.Mutex // apart from mu, so that no run waits for another to write
	warnings   []warning.Warning
}

// Open reads the file at path, if there is one.
func Open(path string) (*File, error) {
	// Reading a terminal or a pipe would wait for ever. The null device just keeps nothing.
	if atomicfile.IsStream(path) && !atomicfile.SameFile(path, os.DevNull) {
		return nil, option.Errorf("Settings.Checkpoint",
			"Settings.Checkpoint needs a file that can be replaced and read back, and %s is a stream", path)
	}
	data, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	f := &File{path: path}
	if len(data) > 0 {
		if err := f.decode(data); err != nil {
			return nil, err
		}
	}
	f.joinKernels()
	return f, nil
}

func (f *File) decode(data []byte) error {
	line, body, _ := bytes.Cut(data, []byte("\n"))
	var h header
	if err := json.Unmarshal(line, &h); err != nil || h.Format != format {
		return fmt.Errorf("%s is not a %s file, or is cut off", f.path, format)
	}
	if err := cmp.Or(versions.CheckFormat(h.Version, slotsVersion), versions.Of(h.Settings).Version.Check()); err != nil {
		return fmt.Errorf("%s: %w", f.path, err)
	}
	if h.Checksum != checksum(body) {
		return fmt.Errorf("%s is damaged or cut off (the checksum differs)", f.path)
	}
	f.stored = &Run{Settings: h.Settings, Problem: h.Problem, Body: body}
	f.kernels = h.Kernels
	return nil
}

// joinKernels adds this machine's kernel to those of the file, and warns if it is not the only one.
func (f *File) joinKernels() {
	if !slices.Contains(f.kernels, kernel.Path()) {
		f.kernels = append(f.kernels, kernel.Path())
	}
	if len(f.kernels) > 1 {
		f.warn(warning.New(warning.Checkpoint,
			"%s is a run on the vector kernels %s, which round differently; its result may differ from that of an unbroken run",
			f.path, plural.And(f.kernels)))
	}
}

func (f *File) warn(w warning.Warning) {
	f.warningsMu.Lock()
	defer f.warningsMu.Unlock()
	f.warnings = warning.Join(f.warnings, w)
}

// Begun returns what the defaults chose for the stored work, or nil if there is none. So does a nil File.
func (f *File) Begun() *versions.Choices {
	if f == nil || f.stored == nil {
		return nil
	}
	return new(versions.Of(f.stored.Settings))
}

// AsStored returns the reading of a table that the stored work began with, or the table as it is if f is nil or new.
// Fingerprint returns that of the rows that a reading would be trained on.
func AsStored[T versions.Table[T]](f *File, table T, fingerprint func(T) string) T {
	if f.Begun() == nil {
		return table
	}
	return versions.AsStored(table, *f.Begun(), func(t T) bool { return fingerprint(t) == f.stored.Settings[settings.DataKey] })
}

// write replaces the file, or leaves it whole. The caller holds the lock.
//
// Only the first write has to succeed, so that a bad path costs no work. A later failure must not end a long run.
func (f *File) write(run *Run, version int) error {
	line, err := json.Marshal(header{
		Format: format, Version: version, Kernels: f.kernels,
		Settings: run.Settings, Problem: run.Problem, Checksum: checksum(run.Body),
	})
	if err != nil {
		return err
	}
	err = atomicfile.WriteBytes(f.path, slices.Concat(line, []byte("\n"), run.Body))
	f.lastErr = err
	switch {
	case err == nil:
		f.written = true
	case f.written:
		f.warn(warning.New(warning.Checkpoint,
			"%w; that does not end the run, but the work since the last save cannot be resumed", err))
	default:
		return err
	}
	return nil
}

// HoldsAnotherRun is the error for a file that differs from the run that is to go on from it.
func HoldsAnotherRun(path string, difference error) error {
	return option.Errorf("Settings.Checkpoint", "%s holds another run: %w; remove it, or name another file", path, difference)
}
