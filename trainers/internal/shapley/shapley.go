// Package shapley computes Shapley values, exactly or from sampled permutations.
//
// It visits coalitions on walks. A walk starts from the empty coalition, and at each step one player joins or leaves.
// So a game has little to change from one coalition to the next.
package shapley

import (
	"math/bits"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// Games are several games with the same players. In each, a coalition has a value for each output.
type Games interface {
	// Matters may report false if the player changes no value of that game, which saves work.
	Matters(game, player int) bool
	// Values takes a walk for each game, as the players that join or leave. For each game
	// in turn it returns the values of the empty coalition, and then those after each step.
	Values(walks [][]int) []float64
}

// A Size counts the games, their players and the outputs.
type Size struct{ Games, Players, Outputs int }

// A method estimates the Shapley values of one game.
type method interface {
	// appendWalk adds the steps among the players that matter.
	appendWalk(walk []int, game int, matters func(player int) bool) []int
	// add adds the Shapley values to sums, given the values on that walk.
	add(sums []float64, walk []int, values []float64)
}

// A Solver gives the Shapley values of the mean of some games. It is for one goroutine.
type Solver struct {
	size   Size
	method method
	walks  [][]int
}

// NewExact returns a solver that visits every coalition.
func NewExact(size Size) *Solver {
	return &Solver{size: size, method: &enumeration{size: size}, walks: make([][]int, size.Games)}
}

// NewSampled returns a solver that takes so many permutations for each game, and the reverse of each (antithetic sampling).
// That is exact if no three players interact. The permutations depend on the arguments alone.
func NewSampled(size Size, pairs int) *Solver {
	rnd := rand.New(rand.NewPCG(1, 0))
	s := &sampling{outputs: size.Outputs, pairs: pairs, orders: make([][][]int, size.Games)}
	for game := range s.orders {
		for range pairs {
			s.orders[game] = append(s.orders[game], rnd.Perm(size.Players))
		}
	}
	return &Solver{size: size, method: s, walks: make([][]int, size.Games)}
}

// Solve stores the Shapley values in dst: for each player, one for each output.
func (s *Solver) Solve(dst []float64, g Games) {
	for game := range s.walks {
		matters := func(player int) bool { return g.Matters(game, player) }
		s.walks[game] = s.method.appendWalk(s.walks[game][:0], game, matters)
	}
	values := g.Values(s.walks)
	clear(dst)
	for _, walk := range s.walks {
		n := (1 + len(walk)) * s.size.Outputs
		s.method.add(dst, walk, values[:n])
		values = values[n:]
	}
	floats.Scale(1/float64(s.size.Games), dst)
}

// An enumeration walks through all coalitions in the order of the Gray code.
type enumeration struct {
	size        Size
	byCoalition []float64 // the values, with a bit of the index for each player that matters
}

func (e *enumeration) appendWalk(walk []int, _ int, matters func(int) bool) []int {
	for player := range e.size.Players {
		if matters(player) {
			before := walk
			walk = append(walk, player)
			walk = append(walk, before...)
		}
	}
	return walk
}

func (e *enumeration) add(sums []float64, walk []int, values []float64) {
	outputs := e.size.Outputs
	coalitions := 1 + len(walk)
	e.byCoalition = numeric.Resize(e.byCoalition, len(values))
	for step := range coalitions {
		coalition := step ^ step>>1
		copy(e.byCoalition[coalition*outputs:], values[step*outputs:][:outputs])
	}
	weights := weightsBySize(bits.Len(uint(len(walk))))
	for bit := 1; bit < coalitions; bit *= 2 {
		player := walk[bit-1] // that step is its first
		for without := range coalitions {
			if without&bit == 0 {
				weight := weights[bits.OnesCount(uint(without))]
				addGain(sums[player*outputs:][:outputs], weight, e.byCoalition[(without|bit)*outputs:], e.byCoalition[without*outputs:])
			}
		}
	}
}

// weightsBySize returns the chance that a given coalition of each size is what precedes a player in a random order.
func weightsBySize(players int) []float64 {
	weights := make([]float64, players)
	for size := range weights {
		weights[size] = 1 / float64(players*combin.Binomial(players-1, size))
	}
	return weights
}

// A sampling lets the players join in a random order, and then leave in the same order. Read backwards, that is the reverse permutation.
type sampling struct {
	outputs, pairs int
	orders         [][][]int // for each game and pair
}

func (s *sampling) appendWalk(walk []int, game int, matters func(int) bool) []int {
	for _, order := range s.orders[game] {
		start := len(walk)
		for _, player := range order {
			if matters(player) {
				walk = append(walk, player)
			}
		}
		walk = append(walk, walk[start:]...)
	}
	return walk
}

func (s *sampling) add(sums []float64, walk []int, values []float64) {
	permutations := 2 * s.pairs
	players := len(walk) / permutations
	for step, player := range walk {
		without, with := values[step*s.outputs:], values[(step+1)*s.outputs:]
		if leaves := step/players%2 == 1; leaves {
			without, with = with, without
		}
		addGain(sums[player*s.outputs:][:s.outputs], 1/float64(permutations), with, without)
	}
}

// addGain adds a player's weighted marginal contribution. Subtracting first gives exactly 0 to one that changes nothing.
func addGain(sums []float64, weight float64, with, without []float64) {
	for k := range sums {
		sums[k] += weight * (with[k] - without[k])
	}
}
