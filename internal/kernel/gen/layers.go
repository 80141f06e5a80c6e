package main

// maxNeurons is as many weight pointers as fit in the general registers of x86.
const maxNeurons = 6

// dense works on as many neurons at once as the registers hold: each needs a
// line of accumulators and its weight, and one register is left for the input.
func dense(m machine) {
	dst := m.pointer("dst")
	src := m.pointer("src")
	w := m.pointer("w")
	left := m.length("dst")
	rowBytes := m.length("src")
	m.scale(rowBytes, 2)
	mostAtOnce := min(maxNeurons, (m.vectorRegisters()-1)/(perLine(m)+1))
	for neurons := mostAtOnce; neurons > 0; neurons-- {
		m.while(left, neurons, func() { denseBlock(m, dst, src, w, rowBytes, neurons) })
	}
}

func denseBlock(m machine, dst, src, w, rowBytes gp, neurons int) {
	rows := make([]gp, neurons)
	sums := make([][]vec, neurons)
	for j := range neurons {
		rows[j] = m.clone(w)
		sums[j] = vectors(m, perLine(m))
		m.add(w, rowBytes)
		m.broadcast32(sums[j][0], at(w)) // the bias ends the row
		m.advance(w, 4)
		for _, s := range sums[j][1:] {
			m.move(s, sums[j][0])
		}
	}
	line := m.clone(src)
	column := m.zero()
	m.while(m.length("src"), 1, func() {
		weights := vectors(m, neurons)
		x := m.vector()
		for j, weight := range weights {
			m.broadcast32(weight, mem{base: rows[j], index: column})
		}
		for v := range perLine(m) {
			m.load(x, mem{base: line, offset: v * m.vectorBytes()})
			for j, weight := range weights {
				m.op(fma32, sums[j][v], x, weight)
			}
		}
		m.advance(line, lineBytes)
		m.advance(column, 4)
	})
	for _, s := range sums {
		storeLine(m, dst, s)
	}
}

// storeLine writes one line and moves dst past it.
func storeLine(m machine, dst gp, line []vec) {
	for v, x := range line {
		m.store(mem{base: dst, offset: v * m.vectorBytes()}, x)
	}
	m.advance(dst, lineBytes)
}

func distance(m machine) {
	dst := m.pointer("dst")
	src := m.pointer("src")
	w := m.pointer("w")
	zero := m.splat(0)
	m.while(m.length("dst"), 1, func() {
		sums := vectors(m, perLine(m))
		for _, s := range sums {
			m.move(s, zero)
		}
		eachLine(m, "src", func(line gp) {
			centre := m.vector()
			scale := m.vector()
			x := m.vector()
			m.broadcast32(centre, at(w))
			m.broadcast32(scale, mem{base: w, offset: 4})
			m.advance(w, 8)
			for v, s := range sums {
				m.load(x, mem{src, line, v * m.vectorBytes()})
				m.op(sub32, x, x, centre)
				m.op(mul32, x, x, scale)
				m.op(fnma32, s, x, x)
			}
		})
		storeLine(m, dst, sums)
	})
}

func multiply(m machine) {
	dst := m.pointer("dst")
	src := m.pointer("src")
	by := loadLine(m, m.pointer("by"))
	x := m.vector()
	eachLine(m, "dst", func(line gp) {
		for v, factor := range by {
			m.load(x, mem{src, line, v * m.vectorBytes()})
			m.op(mul32, x, x, factor)
			m.store(mem{dst, line, v * m.vectorBytes()}, x)
		}
	})
}

func addScaled(m machine) {
	dst := m.pointer("dst")
	base := m.pointer("base")
	by := m.pointer("by")
	x := loadLine(m, m.pointer("x"))
	factor := m.vector()
	sum := m.vector()
	eachLine(m, "dst", func(line gp) {
		m.broadcast32(factor, at(by))
		m.advance(by, 4)
		for v := range x {
			m.load(sum, mem{base, line, v * m.vectorBytes()})
			m.op(fma32, sum, x[v], factor)
			m.store(mem{dst, line, v * m.vectorBytes()}, sum)
		}
	})
}

func loadLine(m machine, src gp) []vec {
	line := vectors(m, perLine(m))
	for v, x := range line {
		m.load(x, mem{base: src, offset: v * m.vectorBytes()})
	}
	return line
}

// dots keeps a block of 3 by 4 sums in registers, so that 7 loads feed 12 multiply-adds.
func dots(m machine) {
	strideA := m.pointer("strideA")
	strideB := m.pointer("strideB")
	m.scale(strideA, 7)
	m.scale(strideB, 7)
	a := m.pointer("a")
	b := m.pointer("b")
	sums := vectors(m, 12)
	zero := m.splat(0)
	for _, s := range sums {
		m.move(s, zero)
	}
	m.while(m.pointer("n"), 1, func() {
		x := vectors(m, 3)
		y := m.vector()
		eachColumn(m, func(offset int) {
			for i := range x {
				m.load(x[i], mem{base: a, offset: i*lineBytes + offset})
			}
			for j := range 4 {
				m.load(y, mem{base: b, offset: j*lineBytes + offset})
				for i := range x {
					m.op(fma32, sums[4*i+j], x[i], y)
				}
			}
		})
		m.add(a, strideA)
		m.add(b, strideB)
	})
	dst := m.pointer("dst")
	for k, s := range sums {
		m.storeSum(mem{base: dst, offset: 4 * k}, s)
	}
}
