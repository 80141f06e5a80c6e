package trainers

import (
	"cmp"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers/internal/region"
)

// A profile is what a model remembers of its training rows. Predictions need none of it, and a file before version 3 has none.
type profile struct {
	Region        *region.Region `json:"region,omitzero"`
	Residuals     residuals      `json:"residuals,omitzero"`
	Background    background     `json:"background,omitzero"`
	Distributions distributions  `json:"distributions,omitzero"`
	Scores        *Scores        `json:"scores,omitzero"`
}

// describe notes the inputs of some rows, which are aligned with enc.
func (p *profile) describe(rows *datasets.Dataset, enc *datasets.Encoder) {
	p.Region = newRegion(rows, enc)
	p.Background = newBackground(rows, enc)
	p.Distributions = newDistributions(rows, enc)
}

// validate checks a profile from a file.
func (p *profile) validate(enc *datasets.Encoder) error {
	return cmp.Or(p.Region.Validate(len(enc.Inputs)), p.Residuals.validate(enc), p.Background.validate(enc), p.Distributions.validate(enc))
}

func (p *profile) isZero() bool { return p.Region == nil && p.Residuals.Rows == 0 && p.Scores == nil }

// withoutProfile returns m as a release without profiles would have made it. That is all of m that a warm start uses.
func (m *Model) withoutProfile() *Model {
	if m.profile.isZero() {
		return m
	}
	bare := *m
	bare.profile, bare.version = profile{}, 0
	return &bare
}
