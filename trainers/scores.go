package trainers

import (
	"maps"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// Scores are those of a model when it was made. Package study records them, and eval.Monitor compares new rows with them.
type Scores struct {
	// Train and Test map the name of each metric to its value. Test is nil if no rows were held out.
	Train map[string]float64 `json:"train,omitzero"`
	Test  map[string]float64 `json:"test,omitzero"`
	// TestRows is the number of rows behind Test.
	TestRows int `json:"test_rows,omitzero"`
	// DesignEffect is 0, or how many times the groups of the test rows raise the variance of their mean squared error.
	DesignEffect float64 `json:"design_effect,omitzero"`
	// Folds is 0, or the number of folds if Test is cross-validated.
	Folds int `json:"folds,omitzero"`
	// ByTarget is nil, or holds Train and Test for each of several targets, in the order of the encoder's.
	ByTarget []Scores `json:"by_target,omitzero"`
}

// Scores returns those that were recorded with [Model.WithScores], and whether there are any. [Fit] records none.
func (m *Model) Scores() (Scores, bool) {
	if m.profile.Scores == nil {
		return Scores{}, false
	}
	return m.profile.Scores.finiteCopy(), true
}

// WithScores returns a copy of m that is saved with s. Values that are NaN or infinite are left out.
func (m *Model) WithScores(s Scores) *Model {
	scored := *m
	scored.profile.Scores = new(s.finiteCopy())
	scored.version = 0 // that of an older file has no room for them
	return &scored
}

func (s Scores) finiteCopy() Scores {
	c := Scores{Train: finiteValues(s.Train), Test: finiteValues(s.Test), TestRows: s.TestRows, Folds: s.Folds}
	if numeric.IsFinite(s.DesignEffect) {
		c.DesignEffect = s.DesignEffect
	}
	for _, target := range s.ByTarget {
		c.ByTarget = append(c.ByTarget, target.finiteCopy())
	}
	return c
}

func finiteValues(values map[string]float64) map[string]float64 {
	finite := maps.Clone(values)
	maps.DeleteFunc(finite, func(_ string, v float64) bool { return !numeric.IsFinite(v) })
	return finite
}
