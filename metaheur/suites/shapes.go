package suites

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
)

// A shape is a CEC function without its data. Its least value is 0.
type shape interface {
	needs() needs
	place(frames []frame) placed
}

// needs says what data a shape takes: how many frames, and what is in them besides a shift.
type needs struct {
	frames          int
	matrix, shuffle bool
}

// placed is a shape that has been given its data.
type placed = func(x []float64, s *scratch) float64

// A frame is the coordinate frame of a shape, or of one part of a composition: its shift and its rotation.
type frame struct {
	shift  []float64
	matrix []float64 // by rows
}

// reorder permutes the matrix's rows, which saves shuffling each product.
func (f *frame) reorder(order []int) {
	n := len(order)
	rows := make([]float64, 0, n*n)
	for _, i := range order {
		rows = append(rows, f.matrix[i*n:(i+1)*n]...)
	}
	f.matrix = rows
}

func (f frame) rotation() *kernel.Matrix { return kernel.NewMatrix(len(f.shift), f.matrix) }

// offset returns scale·(x - shift) in dst.
func offset(dst, x, shift []float64, scale float64) []float64 {
	dst, x = dst[:len(shift)], x[:len(shift)]
	for i, o := range shift {
		dst[i] = (x[i] - o) * scale
	}
	return dst
}

// A basic shape is one formula, shifted, scaled to its natural range and rotated.
type basic struct {
	scale   float64
	formula func(n int) objective
	aligned bool // not rotated
}

func (b basic) unrotated() basic {
	b.aligned = true
	return b
}

func (b basic) needs() needs { return needs{frames: 1, matrix: !b.aligned} }

func (b basic) place(frames []frame) placed {
	shift := frames[0].shift
	g := b.formula(len(shift))
	if b.aligned {
		return func(x []float64, s *scratch) float64 { return g(offset(s.y, x, shift, b.scale)) }
	}
	m := frames[0].rotation()
	return func(x []float64, s *scratch) float64 { return g(m.MulVec(s.z, offset(s.y, x, shift, b.scale))) }
}

// A composition blends its parts, each weighted by how near its centre is.
// Part i is raised by 100 i, so the first holds the optimum.
type composition []part

const maxParts = 6

// A part is one shape of a composition.
type part struct {
	shape         shape
	sigma, lambda float64 // its reach, and the factor on its value
}

func (c composition) needs() needs {
	all := needs{frames: len(c)}
	for _, p := range c {
		n := p.shape.needs()
		all.matrix = all.matrix || n.matrix
		all.shuffle = all.shuffle || n.shuffle
	}
	return all
}

func (c composition) place(frames []frame) placed {
	return staggered{c, []int{0, 1, 2, 3, 4, 5}}.place(frames)
}

// A staggered composition raises part i by 100 times levels[i].
type staggered struct {
	composition
	levels []int
}

func (st staggered) place(frames []frame) placed {
	c := st.composition
	parts := make([]placed, len(c))
	for i, p := range c {
		parts[i] = p.shape.place(frames[i : i+1])
	}
	return func(x []float64, s *scratch) (sum float64) {
		var weights [maxParts]float64
		total := 0.0
		for i, p := range c {
			weights[i] = p.weight(x, frames[i].shift)
			total += weights[i]
		}
		for i, p := range c {
			share := 1 / float64(len(c))
			if total != 0 {
				share = weights[i] / total
			}
			sum += share * (p.lambda*parts[i](x, s) + 100*float64(st.levels[i]))
		}
		return sum
	}
}

func (p part) weight(x, centre []float64) float64 {
	q := 0.0
	for j, o := range centre {
		q += sq(x[j] - o)
	}
	if q == 0 {
		return 1e99
	}
	return math.Exp(-q/(2*float64(len(centre))*sq(p.sigma))) / math.Sqrt(q)
}

// lunacek is the bi-Rastrigin function: two funnels, under ripples that alone are rotated.
type lunacek struct{}

const lunacekScale = 0.2

func (lunacek) needs() needs { return needs{frames: 1, matrix: true} }

func (lunacek) place(frames []frame) placed {
	shift := frames[0].shift
	m := frames[0].rotation()
	n := float64(len(shift))
	funnels := newFunnels(shift)
	return func(x []float64, s *scratch) float64 {
		t := offset(s.y, x, shift, lunacekScale)
		lower := funnels.lower(t)
		return lower + 10*(n-cosineSum(m.MulVec(s.z, t)))
	}
}

// funnels are the two bowls of Lunacek's function.
type funnels struct {
	shift        []float64
	depth, apart float64 // the second's factor, and its distance in each coordinate
}

func newFunnels(shift []float64) funnels {
	n := float64(len(shift))
	depth := 1 - 1/(2*math.Sqrt(n+20)-8.2)
	return funnels{shift: shift, depth: depth, apart: 2.5 + math.Sqrt(5.25/depth)}
}

// lower returns the lower funnel's value at t. It first negates t, in place, wherever the shift is negative.
func (f funnels) lower(t []float64) float64 {
	second := 0.0
	for i, o := range f.shift {
		if o < 0 {
			t[i] = -t[i]
		}
		second += sq(t[i] + f.apart)
	}
	return min(sphere(t), float64(len(t))+f.depth*second)
}
