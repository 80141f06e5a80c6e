package suites

import (
	"math"
	"slices"
)

// A textbook function is defined at any dimension, on a cube around the origin.
type textbook struct {
	title   string
	bound   float64
	formula func(n int) objective
	// best is every coordinate of the optimum, and least its value per coordinate.
	best, least float64
}

func classic() suite {
	const summary = "13 functions in 2 to 1000 dimensions, and on request F14 to F23, in 2 to 6"
	const evaluations = 15_000
	s := textbookSuite("classic", summary, 30, evaluations, []textbook{
		{title: "sphere", bound: 100, formula: anyLength(sphere)},
		{title: "Schwefel 2.22", bound: 100, formula: anyLength(schwefel222)},
		{title: "Schwefel 1.2", bound: 100, formula: anyLength(schwefel12)},
		{title: "Schwefel 2.21", bound: 100, formula: anyLength(schwefel221)},
		{title: "Rosenbrock", bound: 30, formula: anyLength(rosenbrock), best: 1},
		{title: "step", bound: 100, formula: anyLength(step), best: -0.5},
		{title: "quartic", bound: 1.28, formula: anyLength(noisyQuartic)},
		{title: "Schwefel 2.26", bound: 500, formula: anyLength(schwefel226), best: schwefelPeak, least: -schwefelHeight},
		{title: "Rastrigin", bound: 5.12, formula: anyLength(rastrigin)},
		{title: "Ackley", bound: 32, formula: anyLength(ackley)},
		{title: "Griewank", bound: 600, formula: newGriewank},
		{title: "penalized 1", bound: 50, formula: anyLength(penalized1), best: -1},
		{title: "penalized 2", bound: 50, formula: anyLength(penalized2), best: 1},
	})
	for _, t := range fixedFunctions() {
		s.members = append(s.members, t.member(label(len(s.members)+1), evaluations))
	}
	return s
}

func large() suite {
	return textbookSuite("large", "4 large-scale functions, in 2 to 1000 dimensions", 100, 9000, []textbook{
		{title: "quartic", bound: 1.28, formula: anyLength(noisyQuartic)},
		{title: "Rastrigin", bound: 100, formula: anyLength(rastrigin)},
		{title: "Salomon", bound: 100, formula: anyLength(salomon)},
		{title: "Schaffer", bound: 100, formula: anyLength(schaffer)},
	})
}

func textbookSuite(name, summary string, dim, evaluations int, functions []textbook) suite {
	s := suite{name: name, summary: summary, usualDim: dim, shiftable: true}
	for i, t := range functions {
		id := label(i + 1)
		central := math.Abs(t.best) <= 1
		s.members = append(s.members, member{id: id, title: t.title, central: central, build: func(o Options) (Function, error) {
			f := t.formula(o.Dim)
			var shift []float64
			if o.Shift {
				shift = newGenerator(name+"-"+id, o.Dim).point(t.bound)
				f = moved(f, slices.Repeat([]float64{t.best}, o.Dim), shift)
			}
			return Function{
				Problem:     cube(o.Dim, -t.bound, t.bound, f),
				Optimum:     t.least * float64(o.Dim),
				Evaluations: evaluations,
				Fingerprint: fingerprint(o.Dim, shift),
			}, nil
		}})
	}
	return s
}

// moved translates f, so that what was at the point from is at the point to.
func moved(f objective, from, to []float64) objective {
	return withScratch(len(to), func(x []float64, s *scratch) float64 {
		for i, o := range to {
			s.y[i] = x[i] - o + from[i]
		}
		return f(s.y)
	})
}

func schwefel222(x []float64) float64 {
	sum, product := 0.0, 1.0
	for _, v := range x {
		sum += math.Abs(v)
		product *= math.Abs(v)
	}
	if math.IsNaN(product) { // it overflowed, and then met a zero
		return sum
	}
	return sum + product
}

func schwefel12(x []float64) (sum float64) {
	prefix := 0.0
	for _, v := range x {
		prefix += v
		sum += prefix * prefix
	}
	return sum
}

func schwefel221(x []float64) (most float64) {
	for _, v := range x {
		most = max(most, math.Abs(v))
	}
	return most
}

func rosenbrock(x []float64) (sum float64) {
	for i, next := range x[1:] {
		sum += valley(x[i], next)
	}
	return sum
}

// step has no floor, as in the grey wolf papers, whose results are not whole numbers.
func step(x []float64) (sum float64) {
	for _, v := range x {
		sum += sq(v + 0.5)
	}
	return sum
}

// noisyQuartic takes its noise, in [0, 1), from a hash of x, so that runs can be repeated.
func noisyQuartic(x []float64) (sum float64) {
	const odd = 0x9e3779b97f4a7c15
	hash := uint64(odd)
	for i, v := range x {
		sum += float64(i+1) * sq(v*v)
		hash = (hash ^ hash>>32 ^ math.Float64bits(v)) * odd
	}
	return sum + unit((hash^hash>>32)*odd)
}

func schwefel226(x []float64) (sum float64) {
	for _, v := range x {
		sum -= schwefelTerm(v, len(x))
	}
	return sum
}

// wall penalises the coordinates beyond ±limit.
func wall(x []float64, limit float64) (sum float64) {
	for _, v := range x {
		sum += sq(sq(max(math.Abs(v)-limit, 0)))
	}
	return 100 * sum
}

func penalized1(x []float64) float64 {
	// d is y-1 for the usual y = 1 + (x+1)/4. The sines' squares have period 1.
	d := (x[0] + 1) / 4
	sum := 10 * sq(math.Sin(math.Pi*d))
	for _, v := range x[1:] {
		next := (v + 1) / 4
		sum += d * d * (1 + 10*sq(math.Sin(math.Pi*next)))
		d = next
	}
	return math.Pi/float64(len(x))*(sum+d*d) + wall(x, 10)
}

func penalized2(x []float64) float64 {
	d := x[0] - 1
	sum := sq(math.Sin(3 * math.Pi * d))
	for _, v := range x[1:] {
		sum += d * d * (1 + sq(math.Sin(3*math.Pi*(v-1))))
		d = v - 1
	}
	return 0.1*(sum+d*d*(1+sq(math.Sin(2*math.Pi*d)))) + wall(x, 5)
}

func salomon(x []float64) float64 {
	r := math.Sqrt(sphere(x))
	return 1 - math.Cos(2*math.Pi*r) + 0.1*r
}

func schaffer(x []float64) float64 { return ripple(sphere(x)) }
