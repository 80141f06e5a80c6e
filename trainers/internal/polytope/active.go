package polytope

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A face is one end of a slab. Its normal, which points inwards, is the slab's times sign.
type face struct {
	slab             *slab
	sign, multiplier float64
}

// An activeSet holds the faces that the point lies on, with the QR factorisation of their normals.
type activeSet struct {
	n     int
	faces []face
	q, r  []float64 // by columns of length n, with one to spare for the face that was last resolved
	rates []float64 // at which the multipliers fall as that face's rises
}

func (a *activeSet) reset(n int) {
	a.n, a.faces = n, a.faces[:0]
	a.q = numeric.Resize(a.q, n*(n+1))
	a.r = numeric.Resize(a.r, n*(n+1))
}

func (a *activeSet) column(m []float64, k int) []float64 { return m[k*a.n:][:a.n] }

// resolve returns the part of f's normal that is orthogonal to the active ones, and its length.
func (a *activeSet) resolve(f face) (direction []float64, length float64) {
	k := len(a.faces)
	direction, along := a.column(a.q, k), a.column(a.r, k)
	floats.ScaleTo(direction, f.sign, f.slab.normal)
	clear(along)
	for range 2 { // Gram–Schmidt is only accurate when it is repeated
		for i := range k {
			part := floats.Dot(a.column(a.q, i), direction)
			floats.AddScaled(direction, -part, a.column(a.q, i))
			along[i] += part
		}
		length = math.Sqrt(floats.Dot(direction, direction))
		if length > 0.5 {
			break
		}
	}
	return direction, length
}

// firstToRelease returns the inequality whose multiplier reaches 0 first as that of the resolved face rises, and how far that then has.
func (a *activeSet) firstToRelease() (index int, rise float64) {
	const leastRate = 1e-12
	k := len(a.faces)
	a.rates = append(a.rates[:0], a.column(a.r, k)[:k]...)
	rise = math.Inf(1)
	for i := k - 1; i >= 0; i-- {
		column := a.column(a.r, i)
		a.rates[i] /= column[i]
		floats.AddScaled(a.rates[:i], -a.rates[i], column[:i])
		f := a.faces[i]
		if f.slab.low < f.slab.high && a.rates[i] > leastRate && f.multiplier < rise*a.rates[i] {
			index, rise = i, f.multiplier/a.rates[i]
		}
	}
	return index, rise
}

func (a *activeSet) shiftMultipliers(rise float64) {
	for i, rate := range a.rates {
		a.faces[i].multiplier -= rise * rate
	}
}

// push adds the face that was last resolved.
func (a *activeSet) push(f face) {
	k := len(a.faces)
	direction := a.column(a.q, k)
	length := math.Sqrt(floats.Dot(direction, direction))
	floats.Scale(1/length, direction)
	a.column(a.r, k)[k] = length
	a.faces = append(a.faces, f)
}

// release removes a face, and factorises those after it again.
func (a *activeSet) release(index int) {
	a.faces[index].slab.isSettled = false
	later := a.faces[index+1:]
	a.faces = a.faces[:index]
	for _, f := range later {
		a.resolve(f)
		a.push(f)
	}
}
