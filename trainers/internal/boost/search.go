package boost

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
)

const (
	// A rule starts from the best of firstTries random conditions. Each further one is the best of furtherTries.
	firstTries, furtherTries = 24, 40
	// It is kept if it raises the rule's gain by the share leastGain.
	leastGain, mostConditions = 0.02, 8
	// Every other rule may also start from the first few conditions of one of some earlier rules, as the branches of a tree do.
	// If all did, the rules would be too much alike.
	earlierTries, mostInherited = 8, 4
	// The width of a new ramp is a share of its input's knots, drawn log-uniformly between these.
	narrowest, widest = 0.007, 1.2
)

// A stream names the random numbers of one booster.
type stream struct{ seed, booster uint64 }

// source returns those for one rule, so that a resumed run draws the same.
func (s stream) source(rule int) rand.PCG {
	mixer := rand.NewPCG(s.seed, s.booster<<32+uint64(rule))
	return *rand.NewPCG(mixer.Uint64(), mixer.Uint64())
}

// A search finds the next rule of a booster: it adds conditions for as long as that gains, and then tunes and prunes them.
type search struct {
	*booster
	tuner  Tuner
	source rand.PCG
	rnd    *rand.Rand

	fit lineFit // for the output that the rule is for

	// best is the rule so far, and gain is how much it would lower the loss.
	best, trial []ramp
	gain        float32
	held        *heldRule
}

func newSearch(b *booster, tuner Tuner) *search {
	s := &search{booster: b, tuner: tuner, held: newHeldRule(b)}
	s.rnd = rand.New(&s.source)
	return s
}

// find returns the conditions of a rule for an output. They are valid until the next call.
func (s *search) find(output int) ([]ramp, error) {
	s.source = s.stream.source(len(s.steps))
	s.held.output = output
	s.fit = s.lineFit(output, searchRidge)
	s.best, s.gain = s.best[:0], 0
	s.held.reset(nil)
	if !s.addCondition(firstTries) {
		return nil, nil // nothing is left to learn
	}
	if s.rnd.IntN(2) == 0 { // alone, a condition gains as much as its opposite
		s.best[0].From, s.best[0].To = s.best[0].To, s.best[0].From
	}
	if len(s.steps) > 0 && s.rnd.IntN(2) == 0 {
		for range earlierTries {
			s.tryEarlierRule()
		}
	}
	s.held.reset(s.best)
	for len(s.best) < mostConditions && s.addCondition(furtherTries) {
		s.held.add(s.best[len(s.best)-1])
	}
	err := s.tune()
	s.prune()
	return s.best, err
}

// prune drops the conditions that the others, now that they are tuned, make needless.
func (s *search) prune() {
	for i := 0; i < len(s.best) && len(s.best) > 1; {
		gain := s.gainOfRule(s.without(i))
		if gain*(1+leastGain) < s.gain {
			i++
			continue
		}
		s.best, s.gain = slices.Delete(s.best, i, i+1), gain
	}
}

// without returns the best rule less one condition. That is valid until the next call.
func (s *search) without(i int) []ramp {
	s.trial = slices.Delete(append(s.trial[:0], s.best...), i, i+1)
	return s.trial
}

// addCondition adds the best of some random conditions to the rule, which must be held, if that gains enough.
func (s *search) addCondition(tries int) bool {
	s.held.narrow()
	var best ramp
	bestGain := float32(-1)
	for range tries {
		r := s.randomRamp()
		if gain := s.gainOf(r); gain > bestGain {
			best, bestGain = r, gain
		}
	}
	if !(bestGain > s.gain*(1+leastGain)) {
		return false
	}
	s.best, s.gain = append(s.best, best), bestGain
	return true
}

func (s *search) tryEarlierRule() {
	earlier := s.steps[s.rnd.IntN(len(s.steps))].Ramps
	start := earlier[:min(len(earlier), 1+s.rnd.IntN(mostInherited))]
	if len(start) == 0 {
		return
	}
	if gain := s.gainOfRule(start); gain > s.gain {
		s.best, s.gain = append(s.best[:0], start...), gain
	}
}

// randomRamp draws an input, and a ramp around its value in a row for which the held conditions hold.
func (s *search) randomRamp() ramp {
	input := int32(s.usable[s.rnd.IntN(len(s.usable))])
	knots := s.knots[input]
	direction := float64(1 - 2*s.rnd.IntN(2))
	if len(knots) == 2 {
		return s.rampAt(input, 0.5, direction)
	}
	value := kernel.Values(s.x[input])[s.held.drawRow(s.rnd)]
	place, _ := slices.BinarySearch(knots, value-leastKnotGap/2)
	centre := float64(place) + s.rnd.Float64() - 0.5
	width := float64(len(knots)) * widest * math.Exp(s.rnd.Float64()*math.Log(narrowest/widest))
	return s.rampAt(input, centre, direction*width)
}

// gainOf returns how much the held conditions and r, as a rule, would lower the loss.
func (s *search) gainOf(r ramp) float32 {
	covariance, variance := s.fit.moments(s.held.sumsWith(r))
	return covariance * covariance / variance
}

// gainOfRule is gainOf for a whole rule. It changes what is held.
func (s *search) gainOfRule(ramps []ramp) float32 {
	last := len(ramps) - 1
	s.held.reset(ramps[:last])
	return s.gainOf(ramps[last])
}
