package trainers

import (
	"maps"

	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/settings"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// This file ties a Config to checkpoints and campaign folders, which may only go on with the same settings and data.

// Settings describes all in c that decides the model, and leaves out what is left to its default.
// Its keys are the train command's flags.
//
// Deprecated: It serves Wolfnet's own checkpoints and campaign folders. [Model.Training] says how a model was made.
func (c Config) Settings() map[string]string {
	if c.validate() != nil { // it cannot be planned, so it was never stored
		return c.settings(versions.Choices{})
	}
	return c.settings(c.request(nil).Choices())
}

// settings is Settings for a plan that has made the given choices. The keys and their spellings are stored, and so never change.
func (c Config) settings(choices versions.Choices) map[string]string {
	m := map[string]string{}
	settings.NoteFields(m, "Config", c, "Scope", "Ensemble", "Algorithm", "Init")
	choices.Note(m)
	settings.Note(m, "LossFunc", c.LossFunc != nil)
	if !option.IsNil(c.Algorithm) {
		m["-algo"] = metaheur.Name(c.Algorithm)
	}
	if c.Init != nil {
		if f, err := c.Init.withoutProfile().file(); err == nil {
			m["-init"] = f.Checksum
		}
	}
	settings.NoteFields(m, "Settings", c.Search, "Workers", "Checkpoint")
	settings.NoteOptional(m, "Target", c.Search.Target)
	settings.Note(m, "Patience", c.Search.Patience)
	settings.Note(m, "Tolerance", c.Search.Tolerance)
	return m
}

// openCheckpoint returns nil if c names none.
func (c Config) openCheckpoint() (*checkpoint.File, error) {
	if c.Search.Checkpoint.Path == "" {
		return nil, nil
	}
	return checkpoint.Open(c.Search.Checkpoint.Path)
}

// attachCheckpoint makes p use the file, unless that is nil, with labels that refuse other settings or data.
// The fingerprint of the data reads every cell, so it is only computed then.
func (c Config) attachCheckpoint(p *plan.Plan, file *checkpoint.File, fingerprint func() string) {
	if file == nil {
		return
	}
	labels := c.settings(p.Choices())
	labels[settings.DataKey] = fingerprint()
	maps.Copy(labels, c.Search.Checkpoint.Labels)
	p.Search.Checkpoint.Labels = labels
	p.Search.Checkpoint.Slot = file.Slot("")
}
