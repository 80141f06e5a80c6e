package trainers

import (
	"bytes"
	"strings"
	"testing"
)

// The checksum is valid, as anyone can compute it.
func TestAnImpossibleProfileIsRefused(t *testing.T) {
	for want, damage := range map[string]func(*profile){
		"region does not fit":   func(p *profile) { p.Region.Columns[0] = 99 },
		"fit its inputs":        func(p *profile) { p.Region.Joint.Axes[0] = nil },
		"ranges of its targets": func(p *profile) { p.TargetRanges = targetRanges{{2, 1}} },
		"not in order":          func(p *profile) { p.Residuals.Targets[0].Scores = nil },
		"fit its targets":       func(p *profile) { p.Residuals.Targets = nil },
		"needs one of the":      func(p *profile) { p.Residuals.Targets[0].LogScale.Rules[0].Conditions[0].Input = 99 },
	} {
		m, err := Load("../testdata/profile-v3/number.json")
		if err != nil {
			t.Fatal(err)
		}
		damage(&m.profile)
		var file bytes.Buffer
		if err := m.Write(&file); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(&file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
