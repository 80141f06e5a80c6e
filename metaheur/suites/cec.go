package suites

// cecBound is the half-width of the box of every CEC function that has data.
const cecBound = 100

// A competition holds the rules that the functions of one CEC suite share.
type competition struct {
	name        string
	budget      func(dim int) int
	negligible  float64
	shiftPerDim bool // see cecFiles
}

// A titled shape is an entry in a suite's list.
type titled struct {
	title string
	shape shape
}

// member makes function number k, whose data files carry the number file.
func (c competition) member(k, file int, optimum float64, t titled) member {
	return member{id: label(k), title: t.title, build: func(o Options) (Function, error) {
		frames, err := c.frames(file, t.shape.needs(), o)
		if err != nil {
			return Function{}, err
		}
		var tables [][]float64
		for _, f := range frames {
			tables = append(tables, f.shift, f.matrix)
		}
		g := t.shape.place(frames)
		f := withScratch(o.Dim, func(x []float64, s *scratch) float64 { return g(x, s) + optimum })
		return Function{
			Problem:     cube(o.Dim, -cecBound, cecBound, f),
			Optimum:     optimum,
			Evaluations: c.budget(o.Dim),
			Generated:   o.Data == "",
			Fingerprint: fingerprint(o.Dim, tables...),
			Negligible:  c.negligible,
		}, nil
	}}
}

func (c competition) frames(file int, n needs, o Options) ([]frame, error) {
	if o.Data == "" {
		return newGenerator(c.name+"-"+label(file), o.Dim).frames(n), nil
	}
	return cecFiles{folder: o.Data, number: file, dim: o.Dim, shiftPerDim: c.shiftPerDim}.frames(n)
}

// numbered makes the members of a suite in which function k has the optimum 100 k.
func (c competition) numbered(list []titled) []member {
	members := make([]member, len(list))
	for i, t := range list {
		members[i] = c.member(i+1, i+1, 100*float64(i+1), t)
	}
	return members
}

// basics holds the shapes that the competitions build on.
type basics struct {
	elliptic, bentCigar, discus, rosenbrock, ackley, weierstrass, griewank basic
	rastrigin, schwefel, katsuura, happyCat, hgBat, grieRosen, schaffer    basic
	powers, zakharov, schafferF7, levy, centredLevy                        basic
}

func newBasics() basics {
	return basics{
		elliptic:    basic{scale: 1, formula: newElliptic},
		bentCigar:   basic{scale: 1, formula: anyLength(bentCigar)},
		discus:      basic{scale: 1, formula: anyLength(discus)},
		rosenbrock:  basic{scale: 0.02048, formula: anyLength(centredRosenbrock)},
		ackley:      basic{scale: 1, formula: anyLength(ackley)},
		weierstrass: basic{scale: 0.005, formula: anyLength(weierstrass)},
		griewank:    basic{scale: 6, formula: newGriewank},
		rastrigin:   basic{scale: 0.0512, formula: anyLength(rastrigin)},
		schwefel:    basic{scale: 10, formula: anyLength(centredSchwefel)},
		katsuura:    basic{scale: 0.05, formula: newKatsuura},
		happyCat:    basic{scale: 0.05, formula: anyLength(happyCat)},
		hgBat:       basic{scale: 0.05, formula: anyLength(hgBat)},
		grieRosen:   basic{scale: 0.05, formula: anyLength(griewankRosenbrock)},
		schaffer:    basic{scale: 1, formula: anyLength(expandedSchaffer)},
		powers:      basic{scale: 1, formula: anyLength(differentPowers)},
		zakharov:    basic{scale: 1, formula: anyLength(zakharov)},
		schafferF7:  basic{scale: 1, formula: anyLength(schafferF7)},
		levy:        basic{scale: 1, formula: anyLength(levy)},
		centredLevy: basic{scale: 1, formula: anyLength(centredLevy)},
	}
}

func cec2014() suite {
	c := competition{name: "cec2014", budget: func(dim int) int { return 10_000 * dim }, negligible: 1e-8}
	return suite{
		name: c.name, summary: "30 shifted, rotated, hybrid and composition functions",
		usualDim: 30, dims: []int{10, 30, 50, 100}, members: c.numbered(shapes2014()),
	}
}

func shapes2014() []titled {
	b := newBasics()
	h1 := hybrid{[]ingredient{b.schwefel, b.rastrigin, b.elliptic}, tenths(3, 3, 4)}
	h2 := hybrid{[]ingredient{b.bentCigar, b.hgBat, b.rastrigin}, tenths(3, 3, 4)}
	h3 := hybrid{[]ingredient{b.griewank, b.weierstrass, b.rosenbrock, b.schaffer}, tenths(2, 2, 3, 3)}
	h4 := hybrid{[]ingredient{b.hgBat, b.discus, b.grieRosen, b.rastrigin}, tenths(2, 2, 3, 3)}
	h5 := hybrid{[]ingredient{b.schaffer, b.hgBat, b.rosenbrock, b.schwefel, b.elliptic}, tenths(1, 2, 2, 2, 3)}
	h6 := hybrid{[]ingredient{b.katsuura, b.happyCat, b.grieRosen, b.schwefel, b.ackley}, tenths(1, 2, 2, 2, 3)}
	return []titled{
		{"elliptic", b.elliptic},
		{"bent cigar", b.bentCigar},
		{"discus", b.discus},
		{"Rosenbrock", b.rosenbrock},
		{"Ackley", b.ackley},
		{"Weierstrass", b.weierstrass},
		{"Griewank", b.griewank},
		{"unrotated Rastrigin", b.rastrigin.unrotated()},
		{"Rastrigin", b.rastrigin},
		{"unrotated Schwefel", b.schwefel.unrotated()},
		{"Schwefel", b.schwefel},
		{"Katsuura", b.katsuura},
		{"HappyCat", b.happyCat},
		{"HGBat", b.hgBat},
		{"Griewank-Rosenbrock", b.grieRosen},
		{"Schaffer", b.schaffer},
		{"hybrid 1", h1},
		{"hybrid 2", h2},
		{"hybrid 3", h3},
		{"hybrid 4", h4},
		{"hybrid 5", h5},
		{"hybrid 6", h6},
		{"composition 1", composition{
			{b.rosenbrock, 10, 1}, {b.elliptic, 20, 1e-6}, {b.bentCigar, 30, 1e-26}, {b.discus, 40, 1e-6},
			{b.elliptic.unrotated(), 50, 1e-6},
		}},
		{"composition 2", composition{{b.schwefel.unrotated(), 20, 1}, {b.rastrigin, 20, 1}, {b.hgBat, 20, 1}}},
		{"composition 3", composition{{b.schwefel, 10, 0.25}, {b.rastrigin, 30, 1}, {b.elliptic, 50, 1e-7}}},
		{"composition 4", composition{
			{b.schwefel, 10, 0.25}, {b.happyCat, 10, 1}, {b.elliptic, 10, 1e-7}, {b.weierstrass, 10, 2.5}, {b.griewank, 10, 10},
		}},
		{"composition 5", composition{
			{b.hgBat, 10, 10}, {b.rastrigin, 10, 10}, {b.schwefel, 10, 2.5}, {b.weierstrass, 20, 25}, {b.elliptic, 20, 1e-6},
		}},
		{"composition 6", composition{
			{b.grieRosen, 10, 2.5}, {b.happyCat, 20, 10}, {b.schwefel, 30, 2.5}, {b.schaffer, 40, 5e-4}, {b.elliptic, 50, 1e-6},
		}},
		{"composition 7", composition{{h1, 10, 1}, {h2, 30, 1}, {h3, 50, 1}}},
		{"composition 8", composition{{h4, 10, 1}, {h5, 30, 1}, {h6, 50, 1}}},
	}
}

// cec2015 is a selection from CEC2014, with data of its own.
func cec2015() suite {
	c := competition{name: "cec2015", budget: func(dim int) int { return 50 * dim }, shiftPerDim: true}
	earlier := shapes2014()
	f := func(k int) titled { return earlier[k-1] }
	return suite{
		name: c.name, summary: "15 expensive functions, at 50 evaluations per dimension",
		usualDim: 10, dims: []int{10, 30},
		members: c.numbered([]titled{
			f(2), f(3), f(6), {"Schwefel", f(10).shape}, f(12), f(13), f(14), f(15), f(16),
			{"hybrid 1", f(17).shape}, {"hybrid 2", f(19).shape}, {"hybrid 3", f(22).shape},
			{"composition 1", f(23).shape}, {"composition 2", f(25).shape}, {"composition 3", f(27).shape},
		}),
	}
}

func cec2020() suite {
	budgets := map[int]int{5: 50_000, 10: 1_000_000, 15: 3_000_000, 20: 10_000_000}
	c := competition{name: "cec2020", budget: func(dim int) int { return budgets[dim] }, negligible: 1e-8}
	b := newBasics()
	f7 := c.member(7, 6, 2100, titled{"hybrid 3", hybrid{
		[]ingredient{b.schaffer, b.hgBat, b.rosenbrock, b.schwefel, b.elliptic},
		listed(map[int][]int{10: {1, 2, 2, 2, 3}, 15: {1, 3, 3, 3, 5}, 20: {2, 4, 4, 4, 6}}),
	}})
	f7.undefined = map[int]string{5: "its elliptic part gets one coordinate, so the official code returns NaN everywhere"}
	return suite{
		name: c.name, summary: "10 functions in few dimensions, with long budgets",
		usualDim: 10, dims: []int{5, 10, 15, 20},
		members: []member{
			c.member(1, 1, 100, titled{"bent cigar", b.bentCigar}),
			c.member(2, 2, 1100, titled{"Schwefel", b.schwefel}),
			c.member(3, 3, 700, titled{"Lunacek", lunacek{}}),
			c.member(4, 7, 1900, titled{"Griewank-Rosenbrock", b.grieRosen}),
			c.member(5, 4, 1700, titled{"hybrid 1", hybrid{
				[]ingredient{b.schwefel, b.rastrigin, b.elliptic},
				listed(map[int][]int{5: {1, 2, 2}, 10: {3, 3, 4}, 15: {4, 5, 6}, 20: {6, 6, 8}}),
			}}),
			c.member(6, 16, 1600, titled{"hybrid 2", hybrid{
				[]ingredient{b.schaffer, b.hgBat, b.rosenbrock, b.schwefel},
				listed(map[int][]int{5: {1, 1, 1, 2}, 10: {2, 2, 3, 3}, 15: {2, 3, 5, 5}, 20: {4, 4, 6, 6}}),
			}}),
			f7,
			c.member(8, 22, 2200, titled{"composition 1", composition{
				{b.rastrigin, 10, 1}, {b.griewank, 20, 10}, {b.schwefel, 30, 1},
			}}),
			c.member(9, 24, 2400, titled{"composition 2", composition{
				{b.ackley, 10, 10}, {b.elliptic, 20, 1e-6}, {b.griewank, 30, 10}, {b.rastrigin, 40, 1},
			}}),
			c.member(10, 25, 2500, titled{"composition 3", composition{
				{b.rastrigin, 10, 10}, {b.happyCat, 20, 1}, {b.ackley, 30, 10}, {b.discus, 40, 1e-6}, {b.rosenbrock, 50, 1},
			}}),
		},
	}
}
