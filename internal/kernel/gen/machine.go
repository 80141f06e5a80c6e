package main

import "math"

const lineBytes = 128 // one kernel.Line

type (
	vec int // a vector register
	gp  int // a general register; 0 is none
)

// A mem is the address base + index + offset, in bytes.
type mem struct {
	base, index gp
	offset      int
}

func at(base gp) mem { return mem{base: base} }

// An opcode is a lane-wise operation on two vectors.
type opcode int

const (
	add32 opcode = iota
	sub32
	mul32
	div32
	min32
	max32
	fma32  // dst += a*b
	fnma32 // dst -= a*b
	add64
	sub64
	mul64
	min64
	max64
	addInt // on 32-bit lanes, as the four below
	subInt
	mulInt
	minInt
	maxInt
	and
	xor
)

// A machine emits the instructions of one routine for one instruction set.
type machine interface {
	vectorBytes() int
	vectorRegisters() int

	pointer(param string) gp // the base of a slice, a pointer, or an int
	length(param string) gp
	fetch(src mem) gp // a 64-bit word
	clone(r gp) gp
	zero() gp
	advance(r gp, n int)
	add(r, by gp)
	scale(r gp, shift int)
	// while runs body and takes step from count, as long as count holds at least step.
	while(count gp, step int, body func())

	vector() vec
	splat(bits uint64) vec       // a constant in every 64-bit lane
	splatParam(param string) vec // a uint32 or a float64 in every lane
	iota() vec                   // 0, 1, 2, ... in 32-bit lanes
	load(dst vec, src mem)
	broadcast32(dst vec, src mem)
	broadcast64(dst vec, src mem)
	store(dst mem, src vec)
	storeSum(dst mem, src vec)    // the sum of the float32 lanes; destroys src
	storeNarrow(dst mem, src vec) // the float64 lanes as float32; destroys src
	move(dst, src vec)
	op(code opcode, dst, a, b vec)
	shift(dst, src vec, left int) // of 32-bit lanes; a negative count shifts right, unsigned
	sqrt32(dst, src vec)
	intToFloat32(dst, src vec)
	intToFloat64(low, high, src vec)
}

func splatInt(m machine, v uint32) vec { return m.splat(uint64(v)<<32 | uint64(v)) }
func splat32(m machine, v float32) vec { return splatInt(m, math.Float32bits(v)) }
func splat64(m machine, v float64) vec { return m.splat(math.Float64bits(v)) }

func vectors(m machine, n int) []vec {
	v := make([]vec, n)
	for i := range v {
		v[i] = m.vector()
	}
	return v
}

func perLine(m machine) int { return lineBytes / m.vectorBytes() }

func advanceAll(m machine, n int, pointers ...gp) {
	for _, p := range pointers {
		m.advance(p, n)
	}
}

// eachColumn calls body with the offset of each vector of a line.
func eachColumn(m machine, body func(offset int)) {
	for offset := 0; offset < lineBytes; offset += m.vectorBytes() {
		body(offset)
	}
}

// eachLine loops over the lines of the slice named param, with index at the start of each in turn.
func eachLine(m machine, param string, body func(index gp)) {
	index := m.zero()
	m.while(m.length(param), 1, func() {
		body(index)
		m.advance(index, lineBytes)
	})
}
