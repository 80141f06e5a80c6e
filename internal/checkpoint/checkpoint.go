// Package checkpoint reads and writes the frame of a checkpoint file: a line of JSON that says which run it holds, and then a body.
package checkpoint

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/option"
)

const (
	format = "wolfnet-checkpoint"
	// A file of one run has the first version, and a [Shelf] the second.
	runVersion, shelfVersion = 1, 2
)

// A File is a stored run.
type File struct {
	// Settings and Problem must be equal for a run to go on from the file. Problem is
	// optional: a file without it is held to the bounds by its points alone.
	Settings, Problem map[string]string
	Body              []byte
}

type header struct {
	Format   string            `json:"format"`
	Version  int               `json:"version"`
	Settings map[string]string `json:"settings"`
	Problem  map[string]string `json:"problem,omitempty"`
	Checksum string            `json:"sha256"`
}

func checksum(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// Save replaces the file at path. If that fails, the previous file stays whole.
func (f *File) Save(path string) error { return f.save(path, runVersion) }

func (f *File) save(path string, version int) error {
	h := header{Format: format, Version: version, Settings: f.Settings, Problem: f.Problem, Checksum: checksum(f.Body)}
	line, err := json.Marshal(h)
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, slices.Concat(line, []byte("\n"), f.Body))
}

// Load returns a file that is whole, and of a version that this release reads. It returns nil if nothing is stored yet.
func Load(path string) (*File, error) {
	if path == "" {
		return nil, nil
	}
	// Reading a terminal or a pipe would wait for ever. The null device just keeps nothing.
	if atomicfile.IsStream(path) && !atomicfile.SameFile(path, os.DevNull) {
		return nil, option.Errorf("Settings.Checkpoint",
			"Settings.Checkpoint needs a file that can be replaced and read back, and %s is a stream", path)
	}
	data, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if len(data) == 0 {
		return nil, nil
	}
	line, body, _ := bytes.Cut(data, []byte("\n"))
	var h header
	err = json.Unmarshal(line, &h)
	switch {
	case err != nil || h.Format != format:
		return nil, fmt.Errorf("%s is not a %s file, or is cut off", path, format)
	case h.Version > shelfVersion:
		return nil, fmt.Errorf("%s: format version %d needs a newer Wolfnet; this one reads up to version %d", path, h.Version, shelfVersion)
	case h.Checksum != checksum(body):
		return nil, fmt.Errorf("%s is damaged or cut off (the checksum differs)", path)
	}
	return &File{Settings: h.Settings, Problem: h.Problem, Body: body}, nil
}

// HoldsAnotherRun is the error for a file that differs from the run that is to go on from it.
func HoldsAnotherRun(path string, difference error) error {
	return option.Errorf("Settings.Checkpoint", "%s holds another run: %w; remove it, or name another file", path, difference)
}
