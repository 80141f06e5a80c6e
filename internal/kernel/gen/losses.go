package main

import "math"

func squaredError(m machine) {
	sumErrors(m, func(sum, r vec) { m.op(fma32, sum, r, r) })
}

func absoluteError(m machine) {
	magnitude := splatInt(m, math.MaxInt32)
	sumErrors(m, func(sum, r vec) {
		m.op(and, r, r, magnitude)
		m.op(add32, sum, sum, r)
	})
}

func sumErrors(m machine, accumulate func(sum, residual vec)) {
	out := m.pointer("out")
	target := m.pointer("target")
	total := m.pointer("sum")
	sums := loadLine(m, total)
	weights := loadLine(m, m.pointer("weight"))
	r := m.vector()
	t := m.vector()
	eachLine(m, "out", func(line gp) {
		for v, sum := range sums {
			offset := v * m.vectorBytes()
			m.load(r, mem{out, line, offset})
			m.load(t, mem{target, line, offset})
			m.op(sub32, r, r, t)
			m.op(mul32, r, r, weights[v])
			m.store(mem{out, line, offset}, r)
			accumulate(sum, r)
		}
	})
	storeLine(m, total, sums)
}

func deviate(m machine) {
	squares := m.pointer("squares")
	x := m.pointer("x")
	from := loadLine(m, m.pointer("from"))
	weights := loadLine(m, m.pointer("weight"))
	d := m.vector()
	sum := m.vector()
	eachLine(m, "x", func(line gp) {
		for v := range from {
			offset := v * m.vectorBytes()
			m.load(d, mem{x, line, offset})
			m.op(sub32, d, d, from[v])
			m.op(mul32, d, d, weights[v])
			m.store(mem{x, line, offset}, d)
			m.load(sum, mem{squares, line, offset})
			m.op(fma32, sum, d, d)
			m.store(mem{squares, line, offset}, sum)
		}
	})
}

func odds(m machine) {
	e := newPow2(m)
	scale := splat32(m, math.Log2E)
	dst := m.pointer("dst")
	logits := m.pointer("logits")
	target := m.pointer("target")
	columns := m.zero()
	m.advance(columns, perLine(m))
	x := m.vector()
	right := m.vector()
	sum := m.vector()
	m.while(columns, 1, func() {
		m.op(xor, right, scale, scale)
		m.move(sum, right)
		eachLine(m, "logits", func(line gp) {
			m.load(x, mem{base: logits, index: line})
			m.load(e.p, mem{base: target, index: line})
			m.op(fma32, right, x, e.p)
		})
		eachLine(m, "logits", func(line gp) {
			m.load(x, mem{base: logits, index: line})
			m.op(sub32, x, x, right)
			m.op(mul32, x, x, scale)
			e.apply(x)
			m.load(e.p, mem{base: target, index: line})
			m.op(sub32, e.p, e.one(), e.p)
			m.op(fma32, sum, x, e.p)
		})
		m.store(at(dst), sum)
		advanceAll(m, m.vectorBytes(), dst, logits, target)
	})
}

// deviance splits 1+x into 2^n·f with f in [√½, √2), and sums the series
// log f = 2(q + q³/3 + q⁵/5 + q⁷/7) in q = (f−1)/(f+1).
func deviance(m machine) {
	one := splat32(m, 1)
	rootHalf := splat32(m, math.Sqrt2/2)
	ln2 := splat32(m, math.Ln2)
	terms := []vec{splat32(m, 2./7), splat32(m, 2./5), splat32(m, 2./3), splat32(m, 2)}
	f := m.vector()
	n := m.vector()
	p := m.vector()
	q := m.vector()
	square := m.vector()
	inPlace(m, func(x vec) {
		m.op(add32, f, x, one)
		// What rounding took from 1+x is all of the logarithm when x is tiny.
		m.op(sub32, p, f, one)
		m.op(sub32, x, x, p)
		m.op(div32, x, x, f)

		m.op(subInt, n, f, rootHalf)
		m.shift(n, n, -23)
		m.shift(p, n, 23)
		m.op(subInt, f, f, p)
		m.intToFloat32(n, n)
		m.op(fma32, x, n, ln2)

		m.op(add32, p, f, one)
		m.op(sub32, f, f, one)
		m.op(div32, f, f, p)
		m.op(mul32, square, f, f)
		m.op(fma32, x, horner(m, square, terms, p, q), f)
		m.sqrt32(x, x)
	})
}
