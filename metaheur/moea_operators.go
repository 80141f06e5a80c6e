package metaheur

import (
	"math"
	"slices"
)

// moeaScale is F.
const moeaScale = 0.5

// moeaOperators each write a child of the mating's parent into x.
var moeaOperators = []func(r *Run, x []float64, m mating, rnd *Rand){
	func(r *Run, x []float64, m mating, rnd *Rand) {
		copy(x, m.members.X[m.parent])
		crossSimulatedBinary(x, m.mates(1, rnd)[0], sixteenthRoot, rnd)
		mutateMixed(r, x, rnd)
	},
	func(_ *Run, x []float64, m mating, rnd *Rand) {
		const crossover = 0.1
		mates := m.mates(3, rnd)
		addDifference(x, mates[0], moeaScale, mates[1], mates[2])
		crossBinomial(x, m.members.X[m.parent], crossover, rnd)
	},
	func(r *Run, x []float64, m mating, rnd *Rand) {
		mates := m.mates(2, rnd)
		addDifference(x, m.members.X[m.parent], moeaScale, mates[0], mates[1])
		mutateMixed(r, x, rnd)
	},
}

// sixteenthRoot gives the distribution index 15, several times as fast as [math.Pow].
func sixteenthRoot(v float64) float64 { return math.Sqrt(math.Sqrt(math.Sqrt(math.Sqrt(v)))) }

// mutateMixed is polynomial mutation. That seldom changes a whole number with few values, so now and then one is drawn anew.
func mutateMixed(r *Run, x []float64, rnd *Rand) {
	mutatePolynomially(r, x, sixteenthRoot, rnd)
	j := rnd.IntN(len(x))
	if r.problem.isInteger(j) && rnd.chance(0.5) {
		lower, upper := r.Bounds()
		x[j] = lower[j] - 0.5 + rnd.Float64()*(upper[j]-lower[j]+1)
	}
}

// A mating chooses the mates of one member.
type mating struct {
	members *Pack
	scales  []float64 // of the objectives
	parent  int
	isLocal bool
}

// mates draws n of the other members, up to 3, each once.
func (m mating) mates(n int, rnd *Rand) (mates [3][]float64) {
	// A neighbour is the nearest of a few members, which is far quicker than to rank them all.
	const candidatesForNeighbour = 16
	candidates := 1
	if m.isLocal {
		candidates = candidatesForNeighbour
	}
	taken := append(make([]int, 0, len(mates)+1), m.parent)
	for k := range n {
		mate := m.nearestOf(candidates, taken, rnd)
		taken = append(taken, mate)
		mates[k] = m.members.X[mate]
	}
	return mates
}

// nearestOf draws n members that are not taken, and returns the one whose values are nearest to the parent's.
func (m mating) nearestOf(n int, taken []int, rnd *Rand) int {
	own := m.members.Values[m.parent]
	nearest, least := nobody, math.Inf(1)
	for n > 0 {
		i := rnd.IntN(len(m.members.X))
		if slices.Contains(taken, i) {
			continue
		}
		n--
		distance := 0.0
		for k, v := range m.members.Values[i] {
			gap := (v - own[k]) * m.scales[k]
			distance += gap * gap
		}
		if distance < least {
			nearest, least = i, distance
		}
	}
	return nearest
}
