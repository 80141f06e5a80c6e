package suites

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// zdt is the suite of Zitzler, Deb and Thiele (2000).
func zdt() suite {
	function := func(dim int, formula vectorObjective, front func() [][]float64) multiobjective {
		return multiobjective{objectives: 2, usualDim: dim, box: interval{0, 1}, formula: anyDim(formula), front: front}
	}
	multimodal := function(10, zdt4, convexFront)
	multimodal.box, multimodal.paretoSet = interval{-5, 5}, atCentre
	members := frontMembers("ZDT", []multiobjective{
		function(30, zdt1, convexFront),
		function(30, zdt2, concaveFront),
		function(30, zdt3, zdt3Front),
		multimodal,
		{},
		function(10, zdt6, zdt6Front),
	})
	members[4].missing = "ZDT5 is a problem on bit strings, and is not included (choose from 1-4 and 6)"
	const summary = "ZDT1 to ZDT4 and ZDT6, with two objectives, in 2 to 1000 dimensions"
	return suite{name: "zdt", summary: summary, leastDim: 2, shiftable: true, central: true, members: members}
}

func mean(x []float64) float64 { return floats.Sum(x) / float64(len(x)) }

func zdt1(dst, x []float64) {
	g := 1 + 9*mean(x[1:])
	dst[0], dst[1] = x[0], g*convex(x[0]/g)
}

func zdt2(dst, x []float64) {
	g := 1 + 9*mean(x[1:])
	dst[0], dst[1] = x[0], g*concave(x[0]/g)
}

func zdt3(dst, x []float64) {
	zdt1(dst, x)
	dst[1] -= zdt3Wave(x[0])
}

func zdt3Wave(u float64) float64 { return u * math.Sin(10*math.Pi*u) }

func zdt4(dst, x []float64) {
	g := 1.0
	for _, t := range x[1:] {
		g += t*t + 10 - 10*math.Cos(4*math.Pi*t)
	}
	dst[0], dst[1] = x[0], g*convex(x[0]/g)
}

func zdt6(dst, x []float64) {
	first := zdt6First(x[0])
	g := 1 + 9*math.Sqrt(math.Sqrt(mean(x[1:])))
	dst[0], dst[1] = first, g*concave(first/g)
}

func zdt6First(u float64) float64 { return 1 - math.Exp(-4*u)*sq(cubed(math.Sin(6*math.Pi*u))) }

// zdt3Front has five pieces. Each ends at a local minimum, and the next starts where the curve falls below that.
func zdt3Front() [][]float64 {
	firsts := spread(curvePoints,
		interval{0, 0.0830015349},
		interval{0.1822287280, 0.2577623634},
		interval{0.4093136748, 0.4538821041},
		interval{0.6183967944, 0.6525117038},
		interval{0.8233317983, 0.8518328654})
	return curve(firsts, func(u float64) float64 { return convex(u) - zdt3Wave(u) })
}

// zdt6Front starts at the least first objective, where tan(6πu) = 9π.
func zdt6Front() [][]float64 {
	least := zdt6First(math.Atan(9*math.Pi) / (6 * math.Pi))
	return curve(spread(curvePoints, interval{least, 1}), concave)
}
