package suites

import "math"

// dtlz is the suite of Deb, Thiele, Laumanns and Zitzler (2005), with three objectives.
func dtlz() suite {
	function := func(dim int, paretoSet placement, formula vectorObjective, front func() [][]float64) multiobjective {
		return multiobjective{
			objectives: 3, usualDim: dim, box: interval{0, 1}, paretoSet: paretoSet, formula: anyDim(formula), front: front,
		}
	}
	members := frontMembers("DTLZ", []multiobjective{
		function(7, atCentre, dtlz1, dtlz1Front),
		function(12, atCentre, dtlz2, sphericalFront),
		function(12, atCentre, dtlz3, sphericalFront),
		function(12, atCentre, dtlz4, sphericalFront),
		function(12, atCentre, dtlz5, arcFront),
		function(12, atLowerBound, dtlz6, arcFront),
		function(22, atLowerBound, dtlz7, dtlz7Front),
	})
	const summary = "DTLZ1 to DTLZ7, with three objectives, in 3 to 1000 dimensions"
	return suite{name: "dtlz", summary: summary, leastDim: 3, shiftable: true, central: true, members: members}
}

func dtlz1(dst, x []float64) {
	u, v := x[0], x[1]
	size := (1 + dtlzRastrigin(x[2:])) / 2
	dst[0], dst[1], dst[2] = size*u*v, size*u*(1-v), size*(1-u)
}

func dtlz2(dst, x []float64) { onSphere(dst, 1+dtlzSphere(x[2:]), x[0], x[1]) }

func dtlz3(dst, x []float64) { onSphere(dst, 1+dtlzRastrigin(x[2:]), x[0], x[1]) }

func dtlz4(dst, x []float64) {
	onSphere(dst, 1+dtlzSphere(x[2:]), math.Pow(x[0], 100), math.Pow(x[1], 100))
}

func dtlz5(dst, x []float64) { nearArc(dst, dtlzSphere(x[2:]), x[0], x[1]) }

func dtlz6(dst, x []float64) {
	g := 0.0
	for _, t := range x[2:] {
		g += math.Exp(0.1 * math.Log(t)) // twice as quick as Pow
	}
	nearArc(dst, g, x[0], x[1])
}

func dtlz7(dst, x []float64) {
	dst[0], dst[1], dst[2] = x[0], x[1], 6+27*mean(x[2:])-dtlz7Wave(x[0])-dtlz7Wave(x[1])
}

func dtlz7Wave(u float64) float64 { return u * (1 + math.Sin(3*math.Pi*u)) }

func dtlzSphere(distances []float64) (g float64) {
	for _, t := range distances {
		g += sq(t - 0.5)
	}
	return g
}

func dtlzRastrigin(distances []float64) (g float64) {
	for _, t := range distances {
		g += sq(t-0.5) + 1 - math.Cos(20*math.Pi*(t-0.5))
	}
	return 100 * g
}

// onSphere stores the point with the latitude u and the longitude v, in right angles.
func onSphere(dst []float64, radius, u, v float64) {
	sinU, cosU := math.Sincos(math.Pi / 2 * u)
	sinV, cosV := math.Sincos(math.Pi / 2 * v)
	dst[0], dst[1], dst[2] = radius*cosU*cosV, radius*cosU*sinV, radius*sinU
}

// nearArc is onSphere with longitudes that close in on one meridian as the distance g falls to 0.
func nearArc(dst []float64, g, u, v float64) { onSphere(dst, 1+g, u, (1+2*g*v)/(2+2*g)) }

func dtlz1Front() [][]float64 { return project(lattice(latticeDivisions), 1, 0.5) }

func arcFront() (points [][]float64) {
	for _, u := range spread(curvePoints, interval{0, 1}) {
		p := make([]float64, 3)
		nearArc(p, 0, u, 0)
		points = append(points, p)
	}
	return points
}

// dtlz7Front has four patches, where the wave of each position variable is higher than at any smaller value.
func dtlz7Front() (points [][]float64) {
	const side = 32
	positions := spread(side, interval{0, 0.2514118360}, interval{0.6316265307, 0.8594008566})
	for _, u := range positions {
		for _, v := range positions {
			p := make([]float64, 3)
			dtlz7(p, []float64{u, v, 0})
			points = append(points, p)
		}
	}
	return points
}
