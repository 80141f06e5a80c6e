package trainers

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/modelfile"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/output"
)

// modelFile is the saved form of a Model. The checksum covers this struct as
// encoding/json writes it, so a field added here or below must be omitzero.
type modelFile struct {
	modelfile.Header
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
		Header:   modelfile.Header{Format: modelfile.Table.Name, Version: m.fileVersion()},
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
	f.Checksum, err = modelfile.Checksum(signed)
	return f, err
}

// fileVersion returns the lowest version that can hold m, so that the file opens in as many releases as it can.
// A model that was loaded keeps its version, which its checksum covers.
func (m *Model) fileVersion() versions.Version {
	v := max(m.encoding().Version(), versions.OfEdition(m.encoder.Format.Edition))
	if m.training.Ensemble > 0 || m.training.Stop == metaheur.Failed { // version 1 has no words for those
		v = max(v, 2)
	}
	hasNewCandidates := slices.ContainsFunc(m.training.Candidates, func(c Candidate) bool { return c.Quadratic || c.Rules > 0 })
	hasNewSeries := m.encoder.Series != nil && (m.encoder.Series.Time != nil || m.encoder.Series.Ranges != nil)
	hasCentury := slices.ContainsFunc(m.encoder.Inputs, func(f datasets.Feature) bool { return f.FirstYear != 0 })
	if hasNewCandidates || hasNewSeries || hasCentury || !m.profile.isZero() || m.costs != nil || m.encoder.Weight != "" {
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
	return modelfile.Table.Write(w, data)
}

// Save writes the model to a file. If that fails, the previous file stays whole.
func (m *Model) Save(path string) error { return atomicfile.Write(path, m.Write) }

// Load reads the model in a file.
func Load(path string) (*Model, error) { return modelfile.Load(path, Read) }

// Read reads a model that [Model.Write] wrote. A cut-off, edited or newer one is an error.
func Read(r io.Reader) (*Model, error) {
	data, err := modelfile.Table.Read(r, versions.Latest)
	if err != nil {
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
		return nil, modelfile.ErrChanged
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
