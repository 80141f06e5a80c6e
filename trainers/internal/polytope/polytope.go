// Package polytope finds the nearest point of a box that meets some linear constraints.
//
// It is the dual active-set method of Goldfarb and Idnani (1983), for the identity as the Hessian.
package polytope

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// rounding is the error of a sum, as a share of the size of its terms.
const rounding = 2e-15

// A Constraint is Low ≤ Weights·x ≤ High. Either end may be infinite, and they are equal in an equation.
type Constraint struct {
	Weights   []float64
	Low, High float64
	// Size bounds the sum of the terms' absolute values, and so sets the rounding error.
	Size float64
	// Margin is how far inside its ends a point is put, if there is room.
	Margin float64
}

// Excess returns how far x is from meeting c, or 0.
func (c *Constraint) Excess(x []float64) float64 {
	sum := floats.Dot(c.Weights, x)
	return max(c.Low-sum, sum-c.High, 0)
}

// A Projector holds scratch space, for one goroutine.
type Projector struct {
	constraints []Constraint
	hasMargins  bool

	free    []int     // the coordinates that may move
	slabs   []slab    // the constraints, and then the bounds
	normals []float64 // their memory
	step    []float64 // of each free coordinate, in widths of the box
	active  activeSet
}

// A slab is a constraint on the step: low ≤ normal·step ≤ high, with a unit normal.
type slab struct {
	normal               []float64
	low, high, tolerance float64
	axis                 int  // the coordinate that it bounds, or −1
	isSettled            bool // it is active, or was given up
}

// NewProjector returns one for the given constraints. Of equations that contradict each other, the first wins.
func NewProjector(constraints []Constraint) *Projector {
	p := &Projector{constraints: constraints}
	for _, c := range constraints {
		p.hasMargins = p.hasMargins || c.Margin > 0
	}
	return p
}

// Project moves x, which is in the box, to the nearest point there that meets the constraints. Distances are in widths of the box.
// If there is no such point it reports false, and x meets some of them.
func (p *Projector) Project(x, lower, upper []float64) bool {
	p.findFree(lower, upper)
	ok := p.solve(x, lower, upper, 1)
	if !ok && p.hasMargins {
		ok = p.solve(x, lower, upper, 0)
	}
	for i, j := range p.free {
		width := upper[j] - lower[j]
		x[j] += p.step[i] * width
		switch {
		case x[j] < lower[j]+rounding*width:
			x[j] = lower[j]
		case x[j] > upper[j]-rounding*width:
			x[j] = upper[j]
		}
	}
	return ok
}

func (p *Projector) findFree(lower, upper []float64) {
	p.free = p.free[:0]
	for j := range lower {
		for i := range p.constraints {
			if lower[j] < upper[j] && p.constraints[i].Weights[j] != 0 {
				p.free = append(p.free, j)
				break
			}
		}
	}
}

// solve finds the step, with the given share of the margins.
func (p *Projector) solve(x, lower, upper []float64, margins float64) bool {
	ok := p.setUp(x, lower, upper, margins)
	for i := range p.slabs {
		s := &p.slabs[i]
		if s.low == s.high {
			ok = p.enforce(s) && ok
		}
	}
	// The method ends by itself, but for rounding and contradictions.
	for range 10 * (len(p.slabs) + 1) {
		s := p.mostViolated()
		if s == nil {
			return ok
		}
		ok = p.enforce(s) && ok
	}
	return false
}

// setUp makes the slabs. It reports false if a constraint is broken that no free coordinate is in.
func (p *Projector) setUp(x, lower, upper []float64, margins float64) (ok bool) {
	n := len(p.free)
	p.step = numeric.Resize(p.step, n)
	clear(p.step)
	p.normals = numeric.Resize(p.normals, (len(p.constraints)+n)*n)
	clear(p.normals)
	p.slabs = p.slabs[:0]
	p.active.reset(n)
	ok = true
	for k := range p.constraints {
		c := &p.constraints[k]
		normal := p.normals[k*n:][:n]
		for i, j := range p.free {
			normal[i] = c.Weights[j] * (upper[j] - lower[j])
		}
		length := floats.Norm(normal, 2)
		if length == 0 {
			ok = ok && c.Excess(x) <= rounding*c.Size
			continue
		}
		floats.Scale(1/length, normal)
		sum, margin := floats.Dot(c.Weights, x), margins*c.Margin
		low, high := (c.Low+margin-sum)/length, (c.High-margin-sum)/length
		p.slabs = append(p.slabs, slab{normal: normal, low: low, high: high, tolerance: rounding * c.Size / length, axis: -1})
	}
	for i, j := range p.free {
		normal := p.normals[(len(p.constraints)+i)*n:][:n]
		normal[i] = 1
		width := upper[j] - lower[j]
		low, high := (lower[j]-x[j])/width, (upper[j]-x[j])/width
		p.slabs = append(p.slabs, slab{normal: normal, low: low, high: high, tolerance: rounding, axis: i})
	}
	return ok
}

func (p *Projector) position(s *slab) float64 {
	if s.axis >= 0 {
		return p.step[s.axis]
	}
	return floats.Dot(s.normal, p.step)
}

func (p *Projector) mostViolated() (worst *slab) {
	most := 0.0
	for i := range p.slabs {
		s := &p.slabs[i]
		if s.isSettled {
			continue
		}
		at := p.position(s)
		excess := max(s.low-at, at-s.high)
		if excess > max(s.tolerance, most) {
			worst, most = s, excess
		}
	}
	return worst
}

// enforce moves the step to the nearer face of s, and releases the active faces that no longer hold it back.
// If that cannot be done it gives s up, and reports whether s is all but met.
func (p *Projector) enforce(s *slab) bool {
	const independent, nearlyMet = 1e-9, 100
	s.isSettled = true
	f, end := face{slab: s, sign: 1}, s.low
	if p.position(s) > s.high {
		f.sign, end = -1, s.high
	}
	for {
		gap := f.sign * (end - p.position(s))
		direction, length := p.active.resolve(f)
		blocking, partial := p.active.firstToRelease()
		full := math.Inf(1)
		if length > independent {
			full = gap / (length * length)
		}
		t := min(full, partial)
		if !numeric.IsFinite(t) {
			return gap <= nearlyMet*s.tolerance
		}
		if length > independent {
			floats.AddScaled(p.step, t, direction)
		}
		p.active.shiftMultipliers(t)
		f.multiplier += t
		if full <= partial {
			p.active.push(f)
			return true
		}
		p.active.release(blocking)
	}
}
