package boost

import (
	"math"
	"slices"
)

// This file tunes the thresholds and the slopes of a rule's conditions.

const (
	// tuningTries is the number of evaluations for each condition on a number.
	tuningTries = 16
	// A move of 1 shifts a ramp by this share of its input's knots, or multiplies its width by e to this power.
	shiftScale, widthScale = 0.07, 0.6
)

// A Tuner minimises f in so many dimensions and evaluations. It should start at the origin, with steps of about 1.
type Tuner func(dim, evaluations int, seed uint64, f func(x []float64) float64) error

// tune moves the ramps of the best rule, by the search's Tuner or else by mutating one after the other.
func (s *search) tune() error {
	if s.tuner != nil {
		return s.tuneTogether()
	}
	for i, r := range s.best {
		if s.isBinary(r) {
			continue
		}
		s.held.reset(s.without(i))
		s.held.narrow()
		s.best[i], s.gain = s.mutate(r, s.gain)
	}
	return nil
}

// mutate is a (1+1) evolution strategy for a condition that is added to the held ones. It returns the best, with its gain.
func (s *search) mutate(r ramp, gain float32) (ramp, float32) {
	for range tuningTries {
		mutant := s.moved(r, s.rnd.NormFloat64()*s.rnd.ExpFloat64(), s.rnd.NormFloat64())
		if mutant == r {
			continue
		}
		if g := s.gainOf(mutant); g > gain {
			r, gain = mutant, g
		}
	}
	return r, gain
}

// tuneTogether gives the Tuner a shift and a change of width for each condition on a number.
func (s *search) tuneTogether() error {
	start := slices.Clone(s.best)
	var tunable []int
	for i, r := range start {
		if !s.isBinary(r) {
			tunable = append(tunable, i)
		}
	}
	if len(tunable) == 0 {
		return nil
	}
	s.trial = append(s.trial[:0], start...)
	return s.tuner(2*len(tunable), tuningTries*len(tunable), s.rnd.Uint64(), func(x []float64) float64 {
		for k, i := range tunable {
			s.trial[i] = s.moved(start[i], x[2*k], x[2*k+1])
		}
		gain := s.gainOfRule(s.trial)
		if gain > s.gain {
			s.gain = gain
			copy(s.best, s.trial)
		}
		return -float64(gain)
	})
}

func (t *table) isBinary(r ramp) bool { return len(t.knots[r.Input]) == 2 }

// moved returns r with a shift and a change of width, both in standard units.
func (t *table) moved(r ramp, shift, widening float64) ramp {
	knots := float64(len(t.knots[r.Input]))
	centre := float64(r.From+r.To)/2 + shift*max(shiftScale*knots, 0.7)
	width := float64(r.To-r.From) * math.Exp(widthScale*widening)
	return t.rampAt(r.Input, centre, width)
}

// rampAt returns the nearest ramp to one with the given centre and width, both counted in knots. It falls if the width is negative.
func (t *table) rampAt(input int32, centre, width float64) ramp {
	last := int32(len(t.knots[input]) - 1)
	half := max(math.Abs(width), 1) / 2
	low := min(max(int32(centre-half+0.5), 0), last-1)
	high := min(max(int32(centre+half+0.5), low+1), last)
	if width < 0 {
		return ramp{input, high, low}
	}
	return ramp{input, low, high}
}
