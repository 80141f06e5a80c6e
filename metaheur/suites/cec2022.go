package suites

func cec2022() suite {
	budgets := map[int]int{10: 200_000, 20: 1_000_000}
	c := competition{name: "cec2022", budget: func(dim int) int { return budgets[dim] }, negligible: 1e-8}
	optima := []float64{300, 400, 600, 800, 900, 1800, 2000, 2200, 2300, 2400, 2600, 2700}
	s := suite{name: c.name, summary: "12 functions in 10 or 20 dimensions", usualDim: 10, dims: []int{10, 20}}
	for i, t := range shapes2022() {
		s.members = append(s.members, c.member(i+1, i+1, optima[i], t))
	}
	return s
}

func shapes2022() []titled {
	b := newBasics()
	f7 := leading{b.schafferF7}
	c1 := composition{
		{b.rosenbrock, 10, 1}, {b.elliptic, 20, 1e-6}, {b.bentCigar, 30, 1e-26}, {b.discus, 40, 1e-6}, {b.elliptic.unrotated(), 50, 1e-6},
	}
	c2 := composition{{b.schwefel.unrotated(), 20, 1}, {b.rastrigin, 10, 1}, {b.hgBat, 10, 1}}
	c3 := composition{{b.schaffer, 20, 5e-4}, {b.schwefel, 20, 1}, {b.griewank, 30, 10}, {b.rosenbrock, 30, 1}, {b.rastrigin, 20, 10}}
	c4 := composition{
		{b.hgBat, 10, 10}, {b.rastrigin, 20, 10}, {b.schwefel, 30, 2.5}, {b.bentCigar, 40, 1e-26}, {b.elliptic, 50, 1e-6},
		{b.schaffer, 60, 5e-4},
	}
	return []titled{
		{"Zakharov", b.zakharov},
		{"Rosenbrock", b.rosenbrock},
		{"Schaffer F7", b.schafferF7.unrotated()},
		{"Rastrigin", b.rastrigin},
		{"Levy", b.centredLevy},
		{"hybrid 1", hybrid{[]ingredient{b.bentCigar, b.hgBat, b.rastrigin}, tenths(4, 4, 2)}},
		{"hybrid 2", hybrid{[]ingredient{b.hgBat, b.katsuura, b.ackley, b.rastrigin, b.schwefel, f7}, tenths(1, 2, 2, 2, 1, 2)}},
		{"hybrid 3", hybrid{[]ingredient{b.katsuura, b.happyCat, b.grieRosen, b.schwefel, b.ackley}, tenths(3, 2, 2, 1, 2)}},
		{"composition 1", staggered{c1, []int{0, 2, 3, 1, 4}}},
		{"composition 2", staggered{c2, []int{0, 2, 1}}},
		{"composition 3", staggered{c3, []int{0, 2, 3, 4, 2}}},
		{"composition 4", staggered{c4, []int{0, 3, 5, 1, 4, 2}}},
	}
}
