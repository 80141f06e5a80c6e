package trainers

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/output"
)

const (
	modelFormat  = "wolfnet-model"
	maxFileBytes = 64 << 20
)

// header starts a model file.
type header struct {
	Format  string           `json:"format"`
	Version versions.Version `json:"version"`
}

// checkHeader tells a foreign or newer file from a damaged one, before the rest is read.
func checkHeader(data []byte) error {
	var h header
	err := json.Unmarshal(data, &h)
	switch {
	case err != nil:
		return fmt.Errorf("not a %s file, or cut off: %w", modelFormat, err)
	case h.Format != modelFormat || h.Version < versions.First:
		return fmt.Errorf("not a %s file", modelFormat)
	}
	return versions.CheckFormat(int(h.Version), int(versions.Latest))
}

// modelFile is the saved form of a Model. The checksum covers this struct as
// encoding/json writes it, so a field added here or below must be omitzero.
type modelFile struct {
	header
	Kind     Kind              `json:"net"`
	Shape    json.RawMessage   `json:"shape"`
	Link     link              `json:"link,omitzero"`
	Encoder  *datasets.Encoder `json:"encoder"`
	Training Training          `json:"training"`
	Params   []float64         `json:"params"`
	Costs    []float64         `json:"costs,omitzero"`
	Profile  profile           `json:"profile,omitzero"`
	Checksum string            `json:"sha256"`
}

// file returns the saved form, with its checksum.
func (m *Model) file() (*modelFile, error) {
	if err := m.checkFitted(); err != nil {
		return nil, err
	}
	shape, err := json.Marshal(m.net)
	if err != nil {
		return nil, err
	}
	f := &modelFile{
		header:   header{Format: modelFormat, Version: m.fileVersion()},
		Kind:     m.kind,
		Shape:    shape,
		Link:     m.link,
		Encoder:  m.encoder,
		Training: m.training,
		Params:   m.params,
		Costs:    m.costs,
		Profile:  m.profile,
	}
	// The scope is left out, so that the file still opens in a release that does not know the key.
	signed := *f
	signed.Training.Scope = AutoScope
	content, err := json.Marshal(signed)
	if err != nil {
		return nil, err
	}
	sum := sha256.Sum256(content)
	f.Checksum = hex.EncodeToString(sum[:])
	return f, nil
}

// fileVersion returns the lowest version that can hold m, so that the file opens in as many releases as it can.
// A model that was loaded keeps its version, which its checksum covers.
func (m *Model) fileVersion() versions.Version {
	v := max(m.encoding().Version(), versions.OfEdition(m.encoder.Format.Edition))
	if m.training.Ensemble > 0 || m.training.Stop == metaheur.Failed { // version 1 has no words for those
		v = max(v, 2)
	}
	hasNewCandidates := slices.ContainsFunc(m.training.Candidates, func(c Candidate) bool { return c.Quadratic || c.Rules > 0 })
	if hasNewCandidates || !m.profile.isZero() || m.costs != nil || m.encoder.Weight != "" {
		v = max(v, 3)
	}
	return cmp.Or(m.version, v)
}

// MarshalJSON returns what [Model.Write] writes, so that a model can be a part of a larger document.
// The zero Model is null.
func (m Model) MarshalJSON() ([]byte, error) {
	if m.net == nil {
		return []byte("null"), nil
	}
	f, err := m.file()
	if err != nil {
		return nil, err
	}
	return json.Marshal(f)
}

// UnmarshalJSON replaces m with the model in data, after the checks of [Read].
func (m *Model) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	decoded, err := Read(bytes.NewReader(data))
	if err != nil {
		return err
	}
	*m = *decoded
	return nil
}

// Write writes the model as JSON.
func (m *Model) Write(w io.Writer) error {
	f, err := m.file()
	if err != nil {
		return err
	}
	data, err := json.MarshalIndent(f, "", " ")
	if err != nil {
		return err
	}
	if len(data) >= maxFileBytes {
		return fmt.Errorf("the model is past the limit of %d MB for a model file", maxFileBytes>>20)
	}
	_, err = w.Write(append(data, '\n'))
	return err
}

// Save writes the model to a file. If that fails, the previous file stays whole.
func (m *Model) Save(path string) error { return atomicfile.Write(path, m.Write) }

// Load reads the model in a file.
func Load(path string) (*Model, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	m, err := Read(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

// Read reads a model that [Model.Write] wrote. A cut-off, edited or newer one is an error.
func Read(r io.Reader) (*Model, error) {
	// Windows editors and shells add a byte-order mark, or write UTF-16.
	text := transform.NewReader(r, unicode.BOMOverride(transform.Nop))
	data, err := io.ReadAll(io.LimitReader(text, maxFileBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxFileBytes {
		return nil, fmt.Errorf("past the limit of %d MB for a model file", maxFileBytes>>20)
	}
	if err := checkHeader(data); err != nil {
		return nil, err
	}
	m, err := decodeModel(data)
	if err != nil {
		return nil, fmt.Errorf("the model is damaged: %w", err)
	}
	return m, nil
}

func decodeModel(data []byte) (*Model, error) {
	var f modelFile
	if err := json.Unmarshal(data, &f); err != nil {
		return nil, err
	}
	net, err := family.All[f.Kind].Decode(f.Shape)
	if err != nil {
		return nil, fmt.Errorf("shape: %w", err)
	}
	if err := f.validate(net.Shape()); err != nil {
		return nil, err
	}
	m := newModel(net, f.Params, f.Encoder, f.Link == logistic, f.Training)
	m.version, m.costs, m.profile = f.Version, f.Costs, f.Profile
	again, err := m.file()
	if err != nil {
		return nil, err
	}
	if again.Checksum != f.Checksum {
		return nil, errors.New("it was changed after it was saved (the checksum differs)")
	}
	return m, nil
}

func (f *modelFile) validate(shape Network) error {
	if f.Encoder == nil {
		return errors.New("it has no encoder")
	}
	if err := f.Encoder.Validate(); err != nil {
		return err
	}
	if err := family.CheckSize(shape); err != nil {
		return err
	}
	inputs, outputs := shape.Dims()
	switch {
	case len(f.Params) != shape.NumParams():
		return fmt.Errorf("it has %d weights, and its shape needs %d", len(f.Params), shape.NumParams())
	case inputs != f.Encoder.Width() || outputs != output.Count(f.Encoder):
		return fmt.Errorf("its network has %d inputs and %d outputs, and its columns need %d and %d",
			inputs, outputs, f.Encoder.Width(), output.Count(f.Encoder))
	case f.Link != direct && f.Link != logistic:
		return fmt.Errorf("unknown link %q", f.Link)
	}
	if err := validateCosts(f.Costs, f.Encoder); err != nil {
		return err
	}
	return f.Profile.validate(f.Encoder)
}
