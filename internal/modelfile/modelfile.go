// Package modelfile holds what the files of all models share: a header, a limit on the size, and a checksum.
package modelfile

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/wolfnet-go/wolfnet/internal/versions"
)

// A Format is a kind of model file.
type Format struct {
	Name     string
	MaxBytes int
}

// The formats. A model for forecasts holds its series too.
var (
	Table    = Format{Name: "wolfnet-model", MaxBytes: 64 << 20}
	Forecast = Format{Name: "wolfnet-forecast", MaxBytes: 1 << 30}
)

// A Header starts a model file.
type Header struct {
	Format  string           `json:"format"`
	Version versions.Version `json:"version"`
}

// ErrChanged reports a checksum that does not fit.
var ErrChanged = errors.New("it was changed after it was saved (the checksum differs)")

// ErrForecast reports a model for forecasts in place of a model of a table.
var ErrForecast = errors.New("it is a model for forecasts, which package trainers/forecast opens")

// Checksum returns the SHA-256 hash of v as encoding/json writes it.
func Checksum[T any](v T) (string, error) {
	content, err := json.Marshal(v)
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:]), err
}

// Write writes the JSON of a model, unless it could not be read again.
func (f Format) Write(w io.Writer, data []byte) error {
	if len(data) >= f.MaxBytes {
		return fmt.Errorf("the model is past the limit of %d MB for a model file", f.MaxBytes>>20)
	}
	_, err := w.Write(append(data, '\n'))
	return err
}

// Read returns the JSON of a model. It tells a foreign or newer file from a damaged one, before the rest is decoded.
func (f Format) Read(r io.Reader, newest versions.Version) ([]byte, error) {
	// Windows editors and shells add a byte-order mark, or write UTF-16.
	text := transform.NewReader(r, unicode.BOMOverride(transform.Nop))
	data, err := io.ReadAll(io.LimitReader(text, int64(f.MaxBytes)+1))
	if err != nil {
		return nil, err
	}
	var h Header
	if bytes.HasPrefix(data, []byte(`{"format":"`+Forecast.Name+`"`)) && f != Forecast { // which may be too long to read whole
		return nil, ErrForecast
	}
	err = json.Unmarshal(data, &h)
	switch {
	case h.Format == Forecast.Name && f != Forecast:
		return nil, ErrForecast
	case len(data) > f.MaxBytes:
		return nil, fmt.Errorf("past the limit of %d MB for a model file", f.MaxBytes>>20)
	case err != nil:
		return nil, fmt.Errorf("not a %s file, or cut off: %w", f.Name, err)
	case h.Format != f.Name || h.Version < versions.First:
		return nil, fmt.Errorf("not a %s file", f.Name)
	}
	return data, versions.CheckFormat(int(h.Version), int(newest))
}

// Load opens a file for read, and names it in an error.
func Load[M any](path string, read func(io.Reader) (*M, error)) (*M, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	m, err := read(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}
