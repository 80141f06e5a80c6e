package pareto

import (
	"cmp"
	"slices"
	"sort"
)

// Hypervolume returns the exact volume that finite points dominate, up to the reference point.
// With two or three objectives it costs little more than a sort. Beyond that its cost grows exponentially with their number.
func Hypervolume(points [][]float64, reference []float64) float64 {
	var inside [][]float64
	for _, p := range points {
		if Dominates(p, reference) {
			inside = append(inside, p)
		}
	}
	return volume(inside, reference)
}

// volume sweeps along the last objective. Each point adds to the cross-section, which reaches from there to the reference point.
func volume(points [][]float64, reference []float64) (sum float64) {
	if len(points) == 0 {
		return 0
	}
	last := len(reference) - 1
	points = Pick(points, NonDominated(points))
	slices.SortStableFunc(points, func(a, b []float64) int { return cmp.Compare(a[last], b[last]) })
	section := newSection(reference[:last])
	for _, p := range points {
		sum += section.add(p[:last]) * (reference[last] - p[last])
	}
	return sum
}

// A section is the region that the points so far dominate, in all objectives but the last.
type section interface {
	// add takes in a point that none so far dominates, and returns the volume that the region gains.
	add(p []float64) float64
}

func newSection(reference []float64) section {
	switch len(reference) {
	case 1:
		return &segment{start: reference[0]}
	case 2:
		return &staircase{reference: reference}
	}
	return &boxes{reference: reference}
}

// A segment is a section in one objective.
type segment struct{ start float64 }

func (s *segment) add(p []float64) float64 {
	gain := s.start - p[0]
	s.start = p[0]
	return gain
}

// A staircase is a section in two objectives (Beume et al. 2009).
type staircase struct {
	reference []float64
	corners   [][]float64 // the first objective rises, and the second falls
}

func (s *staircase) add(p []float64) (gain float64) {
	from := sort.Search(len(s.corners), func(i int) bool { return s.corners[i][0] >= p[0] })
	left, top := p[0], s.reference[1]
	if from > 0 {
		top = s.corners[from-1][1]
	}
	to := from
	for ; to < len(s.corners) && s.corners[to][1] >= p[1]; to++ {
		covered := s.corners[to]
		gain += (covered[0] - left) * (top - p[1])
		left, top = covered[0], covered[1]
	}
	right := s.reference[0]
	if to < len(s.corners) {
		right = s.corners[to][0]
	}
	s.corners = slices.Replace(s.corners, from, to, p)
	return gain + (right-left)*(top-p[1])
}

// boxes is a section in any number of objectives. A point gains its box, less what the others share of it (While et al. 2012).
type boxes struct {
	reference []float64
	corners   [][]float64
}

func (b *boxes) add(p []float64) float64 {
	box := 1.0
	for k, v := range p {
		box *= b.reference[k] - v
	}
	shared := make([][]float64, len(b.corners))
	for i, corner := range b.corners {
		shared[i] = make([]float64, len(p))
		for k, v := range p {
			shared[i][k] = max(v, corner[k])
		}
	}
	b.corners = append(b.corners, p)
	return box - volume(shared, b.reference)
}
