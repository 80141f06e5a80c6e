package trainers

import (
	"cmp"
	"errors"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/trainers/internal/region"
)

// A profile is what a model remembers of its training rows. Predictions need none of it, and a file before version 3 has none.
type profile struct {
	Region        *region.Region `json:"region,omitzero"`
	TargetRanges  targetRanges   `json:"target_ranges,omitzero"`
	Residuals     residuals      `json:"residuals,omitzero"`
	Background    background     `json:"background,omitzero"`
	Distributions distributions  `json:"distributions,omitzero"`
	Scores        *Scores        `json:"scores,omitzero"`
}

// describe notes the inputs of some rows, which are aligned with enc.
func (p *profile) describe(rows *datasets.Dataset, enc *datasets.Encoder) {
	parts := []func(){
		func() { p.Region = newRegion(rows, enc) },
		func() { p.Background = newBackground(rows, enc) },
		func() { p.TargetRanges = newTargetRanges(rows, enc) },
		func() { p.Distributions = newDistributions(rows, enc) },
	}
	parallel.Each(len(parts), rows.Len()*len(enc.Inputs), func(i int) { parts[i]() })
}

// validate checks a profile from a file.
func (p *profile) validate(enc *datasets.Encoder) error {
	return cmp.Or(p.Region.Validate(len(enc.Inputs)), p.TargetRanges.validate(enc),
		p.Residuals.validate(enc), p.Background.validate(enc), p.Distributions.validate(enc))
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

// targetRanges holds the least and the greatest value of each target. It is nil for classes.
type targetRanges [][2]float64

func newTargetRanges(rows *datasets.Dataset, enc *datasets.Encoder) targetRanges {
	if enc.Task != datasets.Regress {
		return nil
	}
	ranges := make(targetRanges, len(enc.Targets))
	values := make([]float64, rows.Len())
	for k := range ranges {
		for i := range values {
			values[i] = rows.Target(i, k)
		}
		low, high := numeric.Extremes(values)
		if !numeric.IsFinite(low) || !numeric.IsFinite(high) {
			return nil
		}
		ranges[k] = [2]float64{low, high}
	}
	return ranges
}

func (t targetRanges) validate(enc *datasets.Encoder) error {
	isReversed := func(r [2]float64) bool { return r[0] > r[1] }
	if t != nil && len(t) != len(enc.Targets) || slices.ContainsFunc(t, isReversed) {
		return errors.New("the ranges of its targets do not fit them")
	}
	return nil
}
