package main

// eachVector loops over the vectors of the lines named param, with the address of the same vector in each of the other slices.
func eachVector(m machine, param string, body func(column int, in func(slice gp) mem)) {
	eachLine(m, param, func(line gp) {
		for column := range perLine(m) {
			body(column, func(slice gp) mem { return mem{slice, line, column * m.vectorBytes()} })
		}
	})
}

// loadAffine returns the slope and the offset of the Affine named param.
func loadAffine(m machine, param string) (slope, offset vec) {
	pair := m.pointer(param)
	slope, offset = m.vector(), m.vector()
	m.broadcast32(slope, at(pair))
	m.broadcast32(offset, mem{base: pair, offset: 4})
	return slope, offset
}

// newRestriction returns the code that restrict and ruleSums share. It leaves the strength in h.
// The maximum with 0 is that of integers, which gives the same bits and leaves the multipliers free.
func newRestriction(m machine) func(h vec, in func(gp) mem) {
	strength := m.pointer("strength")
	x := m.pointer("x")
	slope, offset := loadAffine(m, "shortfall")
	zero := m.splat(0)
	shortfall := m.vector()
	return func(h vec, in func(gp) mem) {
		m.load(h, in(x))
		m.move(shortfall, offset)
		m.op(fma32, shortfall, h, slope)
		m.op(maxInt, shortfall, shortfall, zero)
		m.load(h, in(strength))
		m.op(sub32, h, h, shortfall)
		m.op(maxInt, h, h, zero)
	}
}

func restrict(m machine) {
	dst := m.pointer("dst")
	restricted := newRestriction(m)
	h := m.vector()
	eachVector(m, "dst", func(_ int, in func(gp) mem) {
		restricted(h, in)
		m.store(in(dst), h)
	})
}

// ruleSums keeps two sets of sums, so that no addition waits for the one before.
func ruleSums(m machine) {
	residuals := m.pointer("residuals")
	weights := m.pointer("weights")
	restricted := newRestriction(m)
	sets := [2][]vec{vectors(m, 3), vectors(m, 3)}
	h := m.splat(0)
	for _, sum := range append(sets[0], sets[1]...) {
		m.move(sum, h)
	}
	t := m.vector()
	eachVector(m, "x", func(column int, in func(gp) mem) {
		sums := sets[column%2]
		restricted(h, in)
		m.load(t, in(residuals))
		m.op(fma32, sums[0], t, h)
		m.load(t, in(weights))
		m.op(mul32, t, t, h)
		m.op(add32, sums[1], sums[1], t)
		m.op(fma32, sums[2], t, h)
	})
	dst := m.pointer("dst")
	for k, sum := range sets[0] {
		m.op(add32, sum, sum, sets[1][k])
		m.storeSum(mem{base: dst, offset: 4 * k}, sum)
	}
}

func addAffine(m machine) {
	dst := m.pointer("dst")
	x := m.pointer("x")
	slope, offset := loadAffine(m, "f")
	sum, t := m.vector(), m.vector()
	eachVector(m, "dst", func(_ int, in func(gp) mem) {
		m.load(sum, in(dst))
		m.op(add32, sum, sum, offset)
		m.load(t, in(x))
		m.op(fma32, sum, t, slope)
		m.store(in(dst), sum)
	})
}

func divide(m machine) {
	x := m.pointer("x")
	by := m.pointer("by")
	a, b := m.vector(), m.vector()
	eachVector(m, "x", func(_ int, in func(gp) mem) {
		m.load(a, in(x))
		m.load(b, in(by))
		m.op(div32, a, a, b)
		m.store(in(x), a)
	})
}

func weightedResiduals(m machine) {
	dst := m.pointer("dst")
	predicted := m.pointer("predicted")
	target := m.pointer("target")
	weight := m.pointer("weight")
	r, t := m.vector(), m.vector()
	eachVector(m, "dst", func(_ int, in func(gp) mem) {
		m.load(r, in(target))
		m.load(t, in(predicted))
		m.op(sub32, r, r, t)
		storeWeighted(m, in(dst), in(weight), r, t)
	})
}

func weightedVariances(m machine) {
	dst := m.pointer("dst")
	probability := m.pointer("probability")
	weight := m.pointer("weight")
	one := splat32(m, 1)
	p, t := m.vector(), m.vector()
	eachVector(m, "dst", func(_ int, in func(gp) mem) {
		m.load(p, in(probability))
		m.op(sub32, t, one, p)
		m.op(mul32, p, p, t)
		storeWeighted(m, in(dst), in(weight), p, t)
	})
}

// storeWeighted stores v times the weights. It overwrites v and scratch.
func storeWeighted(m machine, dst, weights mem, v, scratch vec) {
	m.load(scratch, weights)
	m.op(mul32, v, v, scratch)
	m.store(dst, v)
}

// sumRules uses no fused multiply-add, so every path gives the same bits. A line of strengths stays in registers.
func sumRules(m machine) {
	const wordBytes, line64Bytes = 8, 2 * lineBytes
	x := m.pointer("x")
	code := m.pointer("code")
	zero := m.splat(0)
	one := splat64(m, 1)
	strengths := vectors(m, line64Bytes/m.vectorBytes())
	a, b, t := m.vector(), m.vector(), m.vector()
	m.while(m.pointer("rules"), 1, func() {
		for _, h := range strengths {
			m.move(h, one)
		}
		conditions := m.fetch(at(code))
		m.advance(code, wordBytes)
		m.while(conditions, 1, func() {
			input := m.fetch(at(code))
			m.add(input, x)
			m.broadcast64(a, mem{base: code, offset: wordBytes})
			m.broadcast64(b, mem{base: code, offset: 2 * wordBytes})
			m.advance(code, 3*wordBytes)
			for v, h := range strengths {
				m.load(t, mem{base: input, offset: v * m.vectorBytes()})
				m.op(sub64, t, a, t)
				m.op(mul64, t, t, b)
				m.op(max64, t, t, zero)
				m.op(sub64, h, h, t)
			}
		})
		for _, h := range strengths {
			m.op(max64, h, h, zero)
		}
		sums := m.pointer("sums")
		m.while(m.length("sums"), 1, func() {
			m.broadcast64(a, at(code))
			m.advance(code, wordBytes)
			for v, h := range strengths {
				sum := mem{base: sums, offset: v * m.vectorBytes()}
				m.op(mul64, t, h, a)
				m.load(b, sum)
				m.op(add64, b, b, t)
				m.store(sum, b)
			}
			m.advance(sums, line64Bytes)
		})
	})
}
