package suites

import "math"

// cec2017 keeps the numbers of the official code, which still counts the withdrawn F2.
func cec2017() suite {
	c := competition{name: "cec2017", budget: func(dim int) int { return 10_000 * dim }, negligible: 1e-8}
	members := c.numbered(shapes2017())
	members[1].onRequest = true
	return suite{
		name: c.name, summary: "29 shifted, rotated, hybrid and composition functions, and the withdrawn F2",
		usualDim: 30, dims: []int{10, 30, 50, 100}, members: members,
	}
}

func shapes2017() []titled {
	b := newBasics()
	f7 := leading{b.schafferF7}
	h5 := hybrid{[]ingredient{b.bentCigar, b.hgBat, b.rastrigin, b.rosenbrock}, tenths(2, 2, 3, 3)}
	h6 := hybrid{[]ingredient{b.schaffer, b.hgBat, b.rosenbrock, b.schwefel}, tenths(2, 2, 3, 3)}
	h7 := hybrid{[]ingredient{b.katsuura, b.ackley, b.grieRosen, b.schwefel, b.rastrigin}, tenths(1, 2, 2, 2, 3)}
	h8 := hybrid{[]ingredient{b.elliptic, b.ackley, b.rastrigin, b.hgBat, b.discus}, tenths(2, 2, 2, 2, 2)}
	h9 := hybrid{[]ingredient{b.bentCigar, b.rastrigin, b.grieRosen, b.weierstrass, b.schaffer}, tenths(2, 2, 2, 2, 2)}
	return []titled{
		{"bent cigar", b.bentCigar},
		{"different powers", b.powers},
		{"Zakharov", b.zakharov},
		{"Rosenbrock", b.rosenbrock},
		{"Rastrigin", b.rastrigin},
		{"Schaffer F7", b.schafferF7.unrotated()},
		{"Lunacek", lunacek{}},
		{"Rastrigin 2", b.rastrigin}, // the rounding that would make it discontinuous has no effect in the official code
		{"Levy", b.levy},
		{"Schwefel", b.schwefel},
		{"hybrid 1", hybrid{[]ingredient{b.zakharov, b.rosenbrock, b.rastrigin}, tenths(2, 4, 4)}},
		{"hybrid 2", hybrid{[]ingredient{b.elliptic, b.schwefel, b.bentCigar}, tenths(3, 3, 4)}},
		{"hybrid 3", hybrid{[]ingredient{b.bentCigar, b.rosenbrock, lunacek{}}, tenths(3, 3, 4)}},
		{"hybrid 4", hybrid{[]ingredient{b.elliptic, b.ackley, f7, b.rastrigin}, tenths(2, 2, 2, 4)}},
		{"hybrid 5", h5},
		{"hybrid 6", h6},
		{"hybrid 7", h7},
		{"hybrid 8", h8},
		{"hybrid 9", h9},
		{"hybrid 10", hybrid{[]ingredient{b.hgBat, b.katsuura, b.ackley, b.rastrigin, b.schwefel, f7}, tenths(1, 1, 2, 2, 2, 2)}},
		{"composition 1", composition{{b.rosenbrock, 10, 1}, {b.elliptic, 20, 1e-6}, {b.rastrigin, 30, 1}}},
		{"composition 2", composition{{b.rastrigin, 10, 1}, {b.griewank, 20, 10}, {b.schwefel, 30, 1}}},
		{"composition 3", composition{{b.rosenbrock, 10, 1}, {b.ackley, 20, 10}, {b.schwefel, 30, 1}, {b.rastrigin, 40, 1}}},
		{"composition 4", composition{{b.ackley, 10, 10}, {b.elliptic, 20, 1e-6}, {b.griewank, 30, 10}, {b.rastrigin, 40, 1}}},
		{"composition 5", composition{
			{b.rastrigin, 10, 10}, {b.happyCat, 20, 1}, {b.ackley, 30, 10}, {b.discus, 40, 1e-6}, {b.rosenbrock, 50, 1},
		}},
		{"composition 6", composition{
			{b.schaffer, 10, 5e-4}, {b.schwefel, 20, 1}, {b.griewank, 20, 10}, {b.rosenbrock, 30, 1}, {b.rastrigin, 40, 10},
		}},
		{"composition 7", composition{
			{b.hgBat, 10, 10}, {b.rastrigin, 20, 10}, {b.schwefel, 30, 2.5}, {b.bentCigar, 40, 1e-26}, {b.elliptic, 50, 1e-6},
			{b.schaffer, 60, 5e-4},
		}},
		{"composition 8", composition{
			{b.ackley, 10, 10}, {b.griewank, 20, 10}, {b.discus, 30, 1e-6}, {b.rosenbrock, 40, 1}, {b.happyCat, 50, 1},
			{b.schaffer, 60, 5e-4},
		}},
		{"composition 9", composition{{h5, 10, 1}, {h6, 30, 1}, {h7, 50, 1}}},
		{"composition 10", composition{{h5, 10, 1}, {h8, 30, 1}, {h9, 50, 1}}},
	}
}

// differentPowers sums |z_i|^i, counting from 1.
func differentPowers(z []float64) (sum float64) {
	for i, v := range z {
		sum += math.Pow(math.Abs(v), float64(i+1))
	}
	return sum
}

func zakharov(z []float64) float64 {
	t := 0.0
	for i, v := range z {
		t += 0.5 * float64(i+1) * v
	}
	return sphere(z) + t*t + sq(t*t)
}

func schafferF7(z []float64) float64 {
	sum := 0.0
	for i, next := range z[1:] {
		r := math.Sqrt(z[i]*z[i] + next*next)
		sum += math.Sqrt(r) * (1 + sq(math.Sin(50*math.Pow(r, 0.2))))
	}
	return sq(sum / float64(len(z)-1))
}

func levy(z []float64) float64 { return levyAround(z, 1) }

func centredLevy(z []float64) float64 { return levyAround(z, 0) }

// levyAround is Levy's function, with its minimum where every coordinate equals best.
func levyAround(z []float64, best float64) float64 {
	// d is w-1 for the usual w = 1 + (z-best)/4. The sines' squares have period 1.
	d := (z[0] - best) / 4
	sum := sq(math.Sin(math.Pi * d))
	for _, v := range z[1:] {
		sum += d * d * (1 + 10*sq(math.Sin(math.Pi*d+1)))
		d = (v - best) / 4
	}
	return sum + d*d*(1+sq(math.Sin(2*math.Pi*d)))
}
