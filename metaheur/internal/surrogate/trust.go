package surrogate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// The rules of a trust region. Lengths are in the unit box.
const (
	firstRadius, largestRadius = 0.2, 0.3
	// The radius shrinks by shrinkOnLoss after a local step that gains nothing.
	// After a gain it is twice the step, but shrinks by no more than shrinkOnGain, unless the step was under shortStep of it.
	shrinkOnLoss, shrinkOnGain, shortStep = 0.75, 0.7, 0.1
	// A descent ends at coarseRadius, so that another basin gets a turn. The best basin is then refined down to fineRadius.
	coarseRadius, fineRadius = 0.005, 1e-7
	// A sample may be in another basin if no better one is within otherBasin. Its descent is given up once one is within sameBasin.
	otherBasin, sameBasin = 0.2, 0.1
)

// A trustRegion is the box in which local steps descend one basin. It follows the trials in order, whoever chose them.
type trustRegion struct {
	// centre is the best sample of the basin. It is nil if no basin is left.
	centre *sample
	// radius is half the width of the box, and lastRadius that at which the descent ends.
	radius, lastRadius float64
	// best is the best sample of all, and descended holds the centres at which descents have ended.
	best      *sample
	descended []*sample
	// isRefined says that the best basin has been descended down to fineRadius.
	isRefined bool
	// isFlat says that a local step has tied with the centre, as on a plateau of an error rate. Steps are global until the centre moves.
	isFlat bool
}

// isLocalTurn reports whether trial i, counted from 0, is meant to be a local step.
func (p *Planner) isLocalTurn(i int) bool { return (i-len(p.design))%2 == 0 }

// follow adapts the trust region to the last of the samples.
func (p *Planner) follow() {
	t := &p.region
	last := len(p.samples) - 1
	a := p.samples[last]
	if a.canLead() && (t.best == nil || compareSamples(a, t.best) < 0) {
		p.changeBest(a, last < len(p.design))
	}
	if t.centre == nil || t.centre == a {
		return
	}
	step := p.space.stepLength(a.z, t.centre.z)
	isInside := step <= t.radius*1.001
	switch {
	case isInside && compareSamples(a, t.centre) < 0:
		t.moveTo(a, step)
	case isInside && p.isLocalTurn(last) && last >= len(p.design):
		t.radius *= shrinkOnLoss
		t.isFlat = t.isFlat || compareSamples(a, t.centre) == 0
	}
	hasMerged := t.centre != t.best && p.nearestBetter(t.centre) < sameBasin
	if t.radius < t.lastRadius || hasMerged {
		p.nextDescent()
	}
}

// changeBest notes a new best sample. The trust region goes there, unless it is busy elsewhere and a only refines the last best.
func (p *Planner) changeBest(a *sample, isInDesign bool) {
	t := &p.region
	former := t.best
	t.best = a
	if former == nil || isInDesign {
		t.begin(a, firstRadius, coarseRadius)
		return
	}
	step := p.space.stepLength(a.z, former.z)
	switch {
	case t.centre == former:
		t.moveTo(a, step)
	case step > 2*coarseRadius:
		t.isRefined = false
		t.lastRadius = coarseRadius
		t.moveTo(a, step)
	}
}

func (t *trustRegion) begin(centre *sample, radius, lastRadius float64) {
	t.centre, t.radius, t.lastRadius = centre, radius, lastRadius
	t.isFlat = false
}

func (t *trustRegion) moveTo(a *sample, step float64) {
	t.centre, t.isFlat = a, false
	least := min(shrinkOnGain*t.radius, step/shortStep)
	t.radius = min(max(2*step, least), largestRadius)
}

// nextDescent ends the present descent. After the best basin comes another, then the refinement of the best, and then the rest.
func (p *Planner) nextDescent() {
	t := &p.region
	t.descended = append(t.descended, t.centre)
	wasInBestBasin := t.centre == t.best
	t.isRefined = t.isRefined || t.lastRadius == fineRadius
	t.begin(p.nextBasin(), firstRadius, coarseRadius)
	if !t.isRefined && (!wasInBestBasin || t.centre == nil) {
		t.begin(t.best, coarseRadius, fineRadius)
	}
}

// nextBasin returns the best sample that is far from any better one (nearest-better clustering, Preuss 2010), or nil.
func (p *Planner) nextBasin() *sample {
	const mostTried = 200
	ranked := slices.SortedStableFunc(slices.Values(p.samples), compareSamples)
	for _, a := range ranked[1:min(len(ranked), mostTried)] {
		if a.canLead() && !slices.Contains(p.region.descended, a) && p.nearestBetter(a) > otherBasin {
			return a
		}
	}
	return nil
}

// nearestBetter returns the distance from a to the nearest better sample, as a root mean square over the axes.
func (p *Planner) nearestBetter(a *sample) float64 {
	nearest := math.Inf(1)
	for _, b := range p.samples {
		if compareSamples(b, a) < 0 && p.space.hasSameChoices(a.z, b.z) {
			nearest = min(nearest, rmsDistance(a.z, b.z))
		}
	}
	return nearest
}

// rmsDistance returns the root mean square of the differences between the coordinates.
func rmsDistance(a, b []float64) float64 {
	return math.Sqrt(numeric.SquaredDistance(a, b) / float64(len(a)))
}

// stepLength returns the largest change of a coordinate between a and b. A change of choice is infinitely long.
func (s *space) stepLength(a, b []float64) float64 {
	if !s.hasSameChoices(a, b) {
		return math.Inf(1)
	}
	return floats.Distance(a, b, math.Inf(1))
}
