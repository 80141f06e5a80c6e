package forecast

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/modelfile"
)

// fileVersion is that of the format.
const fileVersion = 1

// file is the saved form of a Model. The checksum covers this struct as
// encoding/json writes it, so a field added here or below must be omitzero.
type file struct {
	modelfile.Header
	Method    method          `json:"method"`
	Intervals calibration     `json:"intervals"`
	Panel     *datasets.Panel `json:"panel"`
	Checksum  string          `json:"sha256"`
}

// signed returns f with its checksum.
func (f file) signed() (file, error) {
	f.Checksum = ""
	var err error
	f.Checksum, err = modelfile.Checksum(f)
	return f, err
}

// Write writes the model as JSON. That holds the last values of each series.
func (m *Model) Write(w io.Writer) error {
	if m == nil || m.panel == nil {
		return errEmptyModel
	}
	header := modelfile.Header{Format: modelfile.Forecast.Name, Version: fileVersion}
	f, err := file{Header: header, Method: m.method, Intervals: m.intervals, Panel: m.panel}.signed()
	if err != nil {
		return err
	}
	data, err := json.Marshal(f)
	if err != nil {
		return err
	}
	return modelfile.Forecast.Write(w, data)
}

// Save writes the model to a file. If that fails, the previous file stays whole.
func (m *Model) Save(path string) error { return atomicfile.Write(path, m.Write) }

// Load reads the model in a file.
func Load(path string) (*Model, error) { return modelfile.Load(path, Read) }

// Read reads a model that [Model.Write] wrote. A cut-off, edited or newer one is an error.
func Read(r io.Reader) (*Model, error) {
	data, err := modelfile.Forecast.Read(r, fileVersion)
	if err != nil {
		return nil, err
	}
	var f file
	if err := f.decode(data); err != nil {
		return nil, fmt.Errorf("the model is damaged: %w", err)
	}
	return &Model{panel: f.Panel, method: f.Method, intervals: f.Intervals}, nil
}

func (f *file) decode(data []byte) error {
	if err := json.Unmarshal(data, f); err != nil {
		return err
	}
	if err := cmp.Or(f.Panel.Validate(), f.Method.validate(), f.Intervals.validate(f.Method.Ahead)); err != nil {
		return err
	}
	again, err := f.signed()
	if err == nil && again.Checksum != f.Checksum {
		return modelfile.ErrChanged
	}
	return err
}

func (m method) validate() error {
	const longestSeason = 1 << 24
	isBadSeason := func(period int) bool { return period < 2 || period > longestSeason }
	switch {
	case m.Ahead < 1 || m.Ahead > maxSteps || m.Window < 1 || m.Window > maxSteps || slices.ContainsFunc(m.Seasons, isBadSeason):
		return errors.New("its horizon, window or seasons are out of range")
	case m.Network != nil && (m.Network.Outputs() != m.Ahead || len(m.Network.Encoder().Inputs) != m.Window-1+summaries):
		return errors.New("its network does not fit its window and horizon")
	}
	return nil
}
