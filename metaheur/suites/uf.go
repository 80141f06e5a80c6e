package suites

import (
	"math"
	"slices"
)

// uf is the unconstrained suite of the CEC 2009 competition (Zhang et al. 2008).
func uf() suite {
	function := func(objectives int, box interval, f ufFunction, front func() [][]float64) multiobjective {
		formula := func(dim int) vectorObjective { return f.formula(objectives, dim) }
		return multiobjective{objectives: objectives, usualDim: 30, box: box, paretoSet: acrossBox, formula: formula, front: front}
	}
	positive, narrow, wide := interval{0, 1}, interval{-1, 1}, interval{-2, 2}
	members := frontMembers("UF", []multiobjective{
		function(2, narrow, ufFunction{uf1Base, offSine, ufSphere}, convexFront),
		function(2, narrow, ufFunction{uf1Base, offSpiral, ufSphere}, convexFront),
		function(2, positive, ufFunction{uf1Base, offPower, ufGriewank}, convexFront),
		function(2, wide, ufFunction{uf4Base, offSine, ufPlateau}, concaveFront),
		function(2, narrow, ufFunction{uf5Base, offSine, ufRastrigin(2)}, uf5Front),
		function(2, narrow, ufFunction{uf6Base, offSine, ufGriewank}, uf6Front),
		function(2, narrow, ufFunction{uf7Base, offSine, ufSphere}, linearFront),
		function(3, wide, ufFunction{uf8Base, offDisc, ufSphere}, sphericalFront),
		function(3, wide, ufFunction{uf9Base, offDisc, ufSphere}, uf9Front),
		function(3, wide, ufFunction{uf8Base, offDisc, ufRastrigin(4)}, sphericalFront),
	})
	const summary = "UF1 to UF10 of CEC 2009, with two or three objectives, in 5 to 1000 dimensions"
	return suite{name: "uf", summary: summary, leastDim: 5, shiftable: true, members: members}
}

// A ufFunction deals its distance variables out to the objectives in turn. Each objective is its base, plus twice the mean
// penalty of its variables for lying off the Pareto set.
type ufFunction struct {
	base vectorObjective
	// offsets stores in y how far each distance variable lies from the Pareto set.
	offsets func(y, x []float64, phases []phase)
	// penalty sums over y[first], y[first+stride] and so on.
	penalty func(y []float64, first, stride int) float64
}

// A phase is the angle jπ/D of variable j, counted from 1. With its sine and cosine at hand, a point needs few others.
type phase struct{ sin, cos float64 }

func newPhase(angle float64) phase {
	sin, cos := math.Sincos(angle)
	return phase{sin, cos}
}

func (a phase) plus(b phase) phase {
	return phase{a.sin*b.cos + a.cos*b.sin, a.cos*b.cos - a.sin*b.sin}
}

func (f ufFunction) formula(objectives, dim int) vectorObjective {
	phases := make([]phase, dim)
	for i := range phases {
		phases[i] = newPhase(float64(i+1) * math.Pi / float64(dim))
	}
	pool := newScratchPool(dim)
	return func(dst, x []float64) {
		s := pool.Get().(*scratch)
		f.base(dst, x)
		f.offsets(s.y, x, phases)
		for first := objectives - 1; first < 2*objectives-1; first++ {
			count := (dim-1-first)/objectives + 1
			dst[first%objectives] += 2 * f.penalty(s.y, first, objectives) / float64(count)
		}
		pool.Put(s)
	}
}

func uf1Base(dst, x []float64) { dst[0], dst[1] = x[0], convex(x[0]) }

func uf4Base(dst, x []float64) { dst[0], dst[1] = x[0], concave(x[0]) }

func uf5Base(dst, x []float64) {
	bump := 0.15 * math.Abs(math.Sin(20*math.Pi*x[0]))
	dst[0], dst[1] = x[0]+bump, 1-x[0]+bump
}

func uf6Base(dst, x []float64) {
	bump := max(0, 0.7*math.Sin(4*math.Pi*x[0]))
	dst[0], dst[1] = x[0]+bump, 1-x[0]+bump
}

func uf7Base(dst, x []float64) {
	root := math.Pow(x[0], 0.2)
	dst[0], dst[1] = root, 1-root
}

func uf8Base(dst, x []float64) { onSphere(dst, 1, x[0], x[1]) }

func uf9Base(dst, x []float64) {
	u, v := x[0], x[1]
	bump := max(0, 0.55*(1-4*sq(2*u-1)))
	dst[0], dst[1], dst[2] = (bump+u)*v, (bump+1-u)*v, 1-v
}

func offSine(y, x []float64, phases []phase) {
	turn := newPhase(6 * math.Pi * x[0])
	for i := 1; i < len(y); i++ {
		y[i] = x[i] - turn.plus(phases[i]).sin
	}
}

func offSpiral(y, x []float64, phases []phase) {
	u := x[0]
	turn := newPhase(6 * math.Pi * u)
	for i := 1; i < len(y); i++ {
		angle := turn.plus(phases[i])
		double := angle.plus(angle)
		radius := 0.3*u*u*double.plus(double).cos + 0.6*u
		if i%2 == 0 {
			y[i] = x[i] - radius*angle.cos
		} else {
			y[i] = x[i] - radius*angle.sin
		}
	}
}

// offPower has exponents that rise evenly from 0.5 to 2.
func offPower(y, x []float64, _ []phase) {
	power := math.Sqrt(x[0])
	ratio := math.Pow(x[0], 1.5/float64(len(y)-2))
	for i := 1; i < len(y); i++ {
		y[i] = x[i] - power
		power *= ratio
	}
}

func offDisc(y, x []float64, phases []phase) {
	turn := newPhase(2 * math.Pi * x[0])
	for i := 2; i < len(y); i++ {
		y[i] = x[i] - 2*x[1]*turn.plus(phases[i]).sin
	}
}

func ufSphere(y []float64, first, stride int) (sum float64) {
	for i := first; i < len(y); i += stride {
		sum += y[i] * y[i]
	}
	return sum
}

func ufGriewank(y []float64, first, stride int) float64 {
	product := 1.0
	for i := first; i < len(y); i += stride {
		product *= math.Cos(20 * math.Pi * y[i] / math.Sqrt(float64(i+1)))
	}
	return 4*ufSphere(y, first, stride) - 2*product + 2
}

func ufPlateau(y []float64, first, stride int) (sum float64) {
	for i := first; i < len(y); i += stride {
		size := math.Abs(y[i])
		sum += size / (1 + math.Exp(2*size))
	}
	return sum
}

func ufRastrigin(scale float64) func(y []float64, first, stride int) float64 {
	return func(y []float64, first, stride int) (sum float64) {
		for i := first; i < len(y); i += stride {
			sum += scale*y[i]*y[i] - math.Cos(2*scale*math.Pi*y[i]) + 1
		}
		return sum
	}
}

func uf5Front() [][]float64 { return curve(spread(21, interval{0, 1}), linear) }

// uf6Front is one point and two pieces, which include their starts.
func uf6Front() [][]float64 {
	firsts := slices.Concat([]float64{0}, spread(curvePoints/2, interval{0.25, 0.5}), spread(curvePoints/2, interval{0.75, 1}))
	return curve(firsts, linear)
}

// uf9Front is a plane without the wedge that is half of it, so its lattice is finer.
func uf9Front() [][]float64 {
	const divisions = 60
	isInWedge := func(p []float64) bool { return 3*p[0] > p[1] && p[0] < 3*p[1] }
	return project(slices.DeleteFunc(lattice(divisions), isInWedge), 1, 1)
}
