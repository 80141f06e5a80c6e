package blockwise

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// maxDirections is the most dimensions that the algorithm is given.
const maxDirections = 12

// directions returns orthonormal directions in the parameters of a unit. They are valid until the next call.
//
// A small unit gets all its axes. A larger one gets those that have served so far: its last moves, its own
// parameters, and the parameters and the moves of two others of its layer. Axes drawn at random make up the number.
func (s *search) directions(unit int, rnd *metaheur.Rand) [][]float64 {
	n := len(s.units[unit].Params)
	b := &s.basis
	b.reset(n)
	if n <= maxDirections {
		for j := range n {
			b.addAxis(j)
		}
		return b.vectors
	}
	b.add(s.Memories[unit].Move)
	b.add(s.paramsOf(unit))
	b.add(s.paramsOf(s.drawPeer(unit, rnd)))
	b.add(s.Memories[s.drawPeer(unit, rnd)].Move)
	for len(b.vectors) < maxDirections {
		b.addAxis(rnd.IntN(n))
	}
	return b.vectors
}

func (s *search) paramsOf(unit int) []float64 {
	s.basis.spare = s.units[unit].Gather(s.basis.spare, s.state.Params())
	return s.basis.spare
}

// drawPeer returns a unit of the same layer, which may be the same unit.
func (s *search) drawPeer(unit int, rnd *metaheur.Rand) int {
	for {
		peer := rnd.IntN(len(s.units))
		if s.units[peer].Layer == s.units[unit].Layer {
			return peer
		}
	}
}

// A basis is a growing set of at most maxDirections orthonormal vectors.
type basis struct {
	vectors     [][]float64
	length      int
	room, spare []float64
}

func (b *basis) reset(length int) {
	b.vectors = b.vectors[:0]
	b.length = length
	b.room = numeric.Resize(b.room, maxDirections*length)
}

// next returns the room of the next vector.
func (b *basis) next() []float64 { return b.room[len(b.vectors)*b.length:][:b.length] }

func (b *basis) add(v []float64) {
	copy(b.next(), v)
	b.orthonormalise()
}

func (b *basis) addAxis(j int) {
	clear(b.next())
	b.next()[j] = 1
	b.orthonormalise()
}

// orthonormalise adds the part of the next vector that the others do not span, unless that is next to nothing (Gram-Schmidt).
func (b *basis) orthonormalise() {
	v := b.next()
	before := floats.Dot(v, v)
	for _, other := range b.vectors {
		floats.AddScaled(v, -floats.Dot(v, other), other)
	}
	after := floats.Dot(v, v)
	if after > 1e-8*before {
		floats.Scale(1/math.Sqrt(after), v)
		b.vectors = append(b.vectors, v)
	}
}
