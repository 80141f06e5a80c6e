package shapley

import (
	"math/bits"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/wolfnet-go/wolfnet/internal/testenv"
)

func TestMain(m *testing.M) { testenv.FixPropertySeed(m) }

// A dividend is paid to any coalition that has all its members. The Shapley value shares it equally among them.
type dividend struct {
	members uint
	amount  float64
}

// dividends holds those of each game. The second output is −2 times the first.
type dividends [][]dividend

func (d dividends) Matters(game, player int) bool {
	var all uint
	for _, v := range d[game] {
		all |= v.members
	}
	return all>>player&1 == 1 || player == 0 // which is often a dummy
}

func (d dividends) Values(walks [][]int) (values []float64) {
	for game, walk := range walks {
		var coalition uint
		values = append(values, 7, -14)
		for _, player := range walk {
			coalition ^= 1 << player
			value := 7.0
			for _, v := range d[game] {
				if coalition&v.members == v.members {
					value += v.amount
				}
			}
			values = append(values, value, -2*value)
		}
	}
	return values
}

func (d dividends) shares(players int) []float64 {
	shares := make([]float64, 2*players)
	for _, game := range d {
		for _, v := range game {
			for player := range players {
				share := float64(v.members>>player&1) * v.amount / float64(bits.OnesCount(v.members)*len(d))
				shares[2*player] += share
				shares[2*player+1] -= 2 * share
			}
		}
	}
	return shares
}

func TestDividendsAreSharedEqually(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := Size{Games: rapid.IntRange(1, 3).Draw(t, "games"), Players: rapid.IntRange(1, 7).Draw(t, "players"), Outputs: 2}
		games, largest := make(dividends, size.Games), 0
		for range rapid.IntRange(0, 6).Draw(t, "dividends") {
			v := dividend{rapid.UintRange(1, 1<<size.Players-1).Draw(t, "members"), rapid.Float64Range(-1, 1).Draw(t, "amount")}
			game := rapid.IntRange(0, size.Games-1).Draw(t, "game")
			games[game] = append(games[game], v)
			largest = max(largest, bits.OnesCount(v.members))
		}
		want := games.shares(size.Players)
		check := func(name string, s *Solver, tolerance float64) {
			got := make([]float64, len(want))
			s.Solve(got, games)
			if !floats.EqualApprox(got, want, tolerance) || !floats.EqualApprox([]float64{floats.Sum(got)}, []float64{floats.Sum(want)}, 1e-10) {
				t.Errorf("%s: got %v, want %v", name, got, want)
			}
		}
		check("exact", NewExact(size), 1e-12)
		check("many pairs", NewSampled(size, 2000), 0.1)
		if largest <= 2 {
			check("one pair", NewSampled(size, 1), 1e-12)
		}
	})
}
