package metaheur

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// withSecondObjective adds to the rig's problem one that conflicts with the first.
func withSecondObjective(p *Problem) {
	first := p.Func
	p.Func, p.Objectives = nil, 2
	p.VectorFunc = func(dst, x []float64) { dst[0], dst[1] = first(x), sphereOf(x) }
}

func sphereOf(x []float64) float64 { return numeric.SquaredDistance(x, make([]float64, len(x))) }

func dominatesInRig(a, b []float64) bool { return tilted(a) < tilted(b) && sphereOf(a) < sphereOf(b) }

func nonDominatedInRig(points [][]float64) [][]float64 {
	return slices.DeleteFunc(slices.Clone(points), func(b []float64) bool {
		return slices.ContainsFunc(points, func(a []float64) bool { return dominatesInRig(a, b) })
	})
}

func TestNSGA2ChildrenFollowTheEquations(t *testing.T) {
	s := newRig[*nsga2Search](t, NSGA2{}, 20, 2, withSecondObjective)
	for range 5 {
		x, cost := snapshot(s.search.Members), slices.Clone(s.search.Members.Cost)
		s.advance()
		children := s.expect(20, func(_ int, d draws, _ [][]float64) []float64 {
			child := slices.Clone(x[tournament(cost, nobody, d.Rand)])
			if d.Float64() < 0.9 {
				mate := x[tournament(cost, nobody, d.Rand)]
				coin, u := d.u(), d.u()
				for j := range child {
					child[j] = boundedSBX(child[j], mate[j], coin[j], u[j])
				}
			}
			for j, chance := range d.u() {
				if chance < 1.0/rigDim {
					child[j] += 10 * boundedMutation(child[j], d.Float64())
				}
			}
			return child
		})
		// Whole fronts survive in their order, and each member knows the number of its own.
		left, survivors := slices.Concat(x, children), s.search.Members
		for rank, room := 0.0, 20; room > 0; rank++ {
			front := slices.CompactFunc(byCost(nonDominatedInRig(left)), slices.Equal)
			found := 0
			for _, p := range front {
				left = slices.Delete(left, indexOfPoint(left, p), indexOfPoint(left, p)+1)
				for i, survivor := range survivors.X {
					if slices.Equal(p, survivor) && math.Floor(survivors.Cost[i]) == rank {
						found++
					}
				}
			}
			if found != min(room, len(front)) {
				t.Fatalf("front %v has %d survivors of %d, with room for %d", rank, found, len(front), room)
			}
			room -= len(front)
		}
	}
}

func indexOfPoint(points [][]float64, p []float64) int {
	return slices.IndexFunc(points, func(q []float64) bool { return slices.Equal(p, q) })
}

func boundedSBX(a, b, coin, u float64) float64 {
	gap := math.Abs(a - b)
	if coin >= 0.5 || gap < 1e-14 {
		return a
	}
	side, room := 1.0, 6-max(a, b)
	if coin < 0.25 {
		side, room = -1, min(a, b)+4
	}
	alpha := 2 - 1/math.Pow(1+2*room/gap, 21)
	beta := math.Pow(u*alpha, 1./21)
	if u > 1/alpha {
		beta = math.Pow(1/(2-u*alpha), 1./21)
	}
	return (a + b + side*beta*gap) / 2
}

func boundedMutation(x, u float64) float64 {
	if u < 0.5 {
		return math.Pow(2*u+(1-2*u)*math.Pow(1-(x+4)/10, 21), 1./21) - 1
	}
	return 1 - math.Pow(2*(1-u)+2*(u-0.5)*math.Pow(1-(6-x)/10, 21), 1./21)
}

func TestMOGWOStepFollowsTheEquations(t *testing.T) {
	s := newRig[*mogwoSearch](t, MOGWO{}, 12, 20, withSecondObjective)
	x, archive := snapshot(s.search.Wolves), snapshot(s.search.Archive)
	cells := s.search.Grid.group(s.search.Archive.Values)
	a := 2 * (1 - s.advance())
	moved := s.expect(12, func(i int, d draws, _ [][]float64) []float64 {
		l := s.search.drawLeaders(cells, cellWeights(cells, -4), d.Rand)
		if len(archive) < 3 || l[0] == l[1] || l[0] == l[2] || l[1] == l[2] {
			t.Fatalf("the leaders %v are of an archive of %d", l, len(archive))
		}
		r := [6][]float64{d.u(), d.u(), d.u(), d.u(), d.u(), d.u()}
		return each(func(j int) float64 {
			return (guided(archive[l[0]][j], x[i][j], r[0][j], r[1][j], a) + guided(archive[l[1]][j], x[i][j], r[2][0], r[3][j], a) +
				guided(archive[l[2]][j], x[i][j], r[4][0], r[5][j], a)) / 3
		})
	})
	s.expectPack(s.search.Wolves, moved)
	s.expectPack(s.search.Archive, byCost(nonDominatedInRig(s.log)))
}

func TestMOGWODrawsCellsByTheirCounts(t *testing.T) {
	// The edges are −1, 0.5, 2, …, 11, so these fill three cells with 2, 1 and 1.
	values := [][]float64{{0, 10}, {0.4, 9.6}, {0.6, 9.4}, {10, 0}}
	s := mogwoSearch{
		Archive: Pack{X: values, Values: values}, Grid: newGrid(values, 10, 0.1),
		options: MOGWO{Archive: new(3), LeaderPressure: new(4.0), DeletionPressure: new(2.0)},
	}
	const n = 20_000
	rnd, cells := newRand(1), s.Grid.group(values)
	rnd.reseed(1, 1, 1)
	leads, survives := make([]float64, 4), make([]float64, 4)
	for range n {
		leads[s.drawLeaders(cells, cellWeights(cells, -4), rnd)[0]] += 1.0 / n
		for _, i := range s.survivors(rnd) {
			survives[i] += 1.0 / n
		}
	}
	if !floats.EqualApprox(leads, []float64{1. / 66, 1. / 66, 16. / 33, 16. / 33}, 0.01) ||
		!floats.EqualApprox(survives, []float64{2. / 3, 2. / 3, 5. / 6, 5. / 6}, 0.015) {
		t.Errorf("they lead %.3f, and survive %.3f", leads, survives)
	}
}

func TestWeightsFillTheSimplex(t *testing.T) {
	for m := 2; m <= 4; m++ {
		if centre := simplexPoint(m, m); math.Abs(slices.Max(centre)-1/float64(m)) > 1e-12 {
			t.Errorf("the centre is %v", centre)
		}
		mean := make([]float64, m)
		for index := range 200 {
			floats.AddScaled(mean, float64(m)/200, simplexPoint(m, index))
		}
		if !floats.EqualApprox(mean, slices.Repeat([]float64{1}, m), 0.05) {
			t.Errorf("the weights have %v times their share", mean)
		}
	}
}

func TestMOEAFavoursWhatSucceeds(t *testing.T) {
	s := moeaSearch{SuccessRates: []float64{0.2, 0.2, 0.2}, strategies: []int{0, 0, 1, 1}, dominates: []bool{true, true, false, true}}
	s.learn(func(child int) bool { return child != 3 })
	if got, want := s.strategyWeights(), []float64{1.3, 0.3 + 0.18/0.28, 0.3 + 0.2/0.28}; !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLocalMatesAreNearAndDistinct(t *testing.T) {
	var members Pack
	for i := range 100 {
		members.X = append(members.X, []float64{float64(i)})
		members.Values = append(members.Values, []float64{float64(i), 1e9 * math.Sin(float64(i))})
	}
	rnd := newRand(1)
	rnd.reseed(1, 1, 1)
	// The least of 16 uniform draws has the mean 1/17.
	for isLocal, want := range map[bool]float64{false: 50, true: 100.0 / 17} {
		mean := 0.0
		for range 2000 {
			m := mating{members: &members, scales: []float64{1, 0}, isLocal: isLocal}.mates(3, rnd)
			if m[0][0] == m[1][0] || m[0][0] == m[2][0] || m[1][0] == m[2][0] || m[0][0]*m[1][0]*m[2][0] == 0 {
				t.Fatalf("the mates of 0 are %v", m)
			}
			mean += m[0][0] / 2000
		}
		if math.Abs(mean-want) > 2 {
			t.Errorf("a mate is %v away on average, want %v", mean, want)
		}
	}
}
