package region

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// maxLevels is the most that a factor of a designed experiment usually has.
const maxLevels = 7

// Values says what kind of numbers a column held.
type Values struct {
	Whole bool `json:"whole,omitzero"`
	// Levels holds them all in rising order, or is nil if they were more than a few.
	Levels []float64 `json:"levels,omitzero"`
}

// AreSymmetric reports whether the levels are few, and lie in pairs about a centre, as those of a designed factor do.
func (v Values) AreSymmetric(centre float64) bool {
	for i, level := range v.Levels {
		if level-centre != centre-v.Levels[len(v.Levels)-1-i] {
			return false
		}
	}
	return len(v.Levels) > 1
}

// A tally collects the Values of a column.
type tally struct {
	hasFraction bool
	levels      []float64
}

func (t *tally) add(v float64) {
	if math.IsNaN(v) {
		return
	}
	t.hasFraction = t.hasFraction || !numeric.IsWhole(v)
	if len(t.levels) <= maxLevels && !slices.Contains(t.levels, v) {
		t.levels = append(t.levels, v)
	}
}

// isSettled reports whether no further value can change the result.
func (t *tally) isSettled() bool { return t.hasFraction && len(t.levels) > maxLevels }

func (t *tally) values() Values {
	v := Values{Whole: !t.hasFraction}
	if len(t.levels) <= maxLevels {
		v.Levels = slices.Sorted(slices.Values(t.levels))
	}
	return v
}
