package metaheur

import (
	"math"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Each test here checks the behaviour that sets one rival apart.

func TestMGWOScheduleIsQuadratic(t *testing.T) {
	s := newRig[*moverSearch](t, MGWO{}, 10, 300)
	x, share := snapshot(s.search.Members), s.advance()
	s.expectPack(s.search.Members, s.expectGWO(x, 2*(1-share*share)))
}

func TestCGWOFollowsItsMap(t *testing.T) {
	for _, chaos := range []ChaoticMap{Sinusoidal, Singer} {
		s, y := newRig[*cgwoSearch](t, CGWO{Map: chaos}, 5, 1), 0.7
		for range 4 {
			x := snapshot(s.search.Wolves)
			s.advance()
			s.expectGWO(x, 2*y)
			if mu := 0.9 + 0.18*s.stream(s.step, stepStream).Float64(); chaos == Singer {
				y = mu * (7.86*y - 23.31*y*y + 28.75*y*y*y - 13.3*y*y*y*y)
			} else {
				y = 2.3 * y * y * math.Sin(math.Pi*y)
			}
		}
	}
}

func TestGWOSCADampsOnlyAlpha(t *testing.T) {
	s := newRig[*moverSearch](t, GWOSCA{}, 10, 5)
	x, a := snapshot(s.search.Members), 2-2*s.advance()
	s.expect(10, func(i int, d draws, l [][]float64) []float64 {
		r1, r2 := d.u(), d.u()
		damping := each(func(int) float64 { return d.Float64() * sinOrCos(d.Float64(), d.Rand) })
		r := [][]float64{d.u(), d.u(), d.u(), d.u()}
		return each(func(j int) float64 {
			return (guided(l[0][j], x[i][j], r1[j], r2[j], a*damping[j]) +
				guided(l[1][j], x[i][j], r[0][j], r[1][j], a) + guided(l[2][j], x[i][j], r[2][j], r[3][j], a)) / 3
		})
	})
}

func TestCrowsFollowMemoriesOrLandAnywhere(t *testing.T) {
	s := newRig[*crowSearch](t, CSA{}, 40, 4)
	x, memory := snapshot(s.search.Crows), snapshot(s.search.Memory)
	s.advance()
	s.expectPack(s.search.Memory, fittest(memory, s.expect(40, func(i int, d draws, _ [][]float64) []float64 {
		if d.chance(0.1) {
			return inBox(d.u())
		}
		m, flight := memory[d.of(1, 40, i)[0]], 2*d.Float64()
		return each(func(j int) float64 { return x[i][j] + flight*(m[j]-x[i][j]) })
	})))
}

func TestWhalesDrawOncePerMember(t *testing.T) {
	s := newRig[*moverSearch](t, WOA{}, 30, 3)
	x, share := snapshot(s.search.Members), s.advance()
	s.expect(30, func(i int, d draws, l [][]float64) []float64 {
		spiral, r1 := d.chance(0.5), d.Float64()
		if turn := 1 - (2+share)*r1; spiral {
			return each(func(j int) float64 {
				return l[0][j] + math.Abs(l[0][j]-x[i][j])*math.Exp(turn)*math.Cos(2*math.Pi*turn)
			})
		}
		r2, a := d.Float64(), 2-2*share
		return each(func(j int) float64 {
			if math.Abs(2*a*r1-a) >= 1 {
				return guided(x[d.IntN(30)][j], x[i][j], r1, r2, a)
			}
			return guided(l[0][j], x[i][j], r1, r2, a)
		})
	})
}

func TestSCASwingsAboutItsOwnPosition(t *testing.T) {
	s := newRig[*moverSearch](t, SCA{}, 10, 400)
	x, a := snapshot(s.search.Members), 2-2*s.advance()
	s.expectPack(s.search.Members, s.expect(10, func(i int, d draws, l [][]float64) []float64 {
		angle, u := d.u(), d.u()
		return each(func(j int) float64 {
			return x[i][j] + a*sinOrCos(2*math.Pi*angle[j], d.Rand)*math.Abs(2*u[j]*l[0][j]-x[i][j])
		})
	}))
}

func TestEORelaxesTowardItsPool(t *testing.T) {
	s := newRig[*eoSearch](t, EO{}, 30, 20)
	x, share := snapshot(s.search.Particles), s.advance()
	s.expectPack(s.search.Particles, fittest(s.expect(30, func(i int, d draws, l [][]float64) []float64 {
		pool := [][]float64{l[0], l[1], l[2], l[3], each(func(j int) float64 { return (l[0][j] + l[1][j] + l[2][j] + l[3][j]) / 4 })}
		c, q := pool[d.IntN(5)], d.Float64()/2*map[bool]float64{false: 1}[d.chance(0.5)]
		u, sign := d.u(), d.u()
		return each(func(j int) float64 {
			lambda := 1 - u[j]
			f := 2 * math.Copysign(1, sign[j]-0.5) * math.Expm1(-lambda*math.Pow(1-share, share))
			return c[j] + (x[i][j]-c[j])*f + q*(c[j]-lambda*x[i][j])*f/lambda*(1-f)
		})
	}), x))
}

func TestGSAOnlyTheLighterAgentFalls(t *testing.T) {
	s := newRig[*gsaSearch](t, GSA{Gravity: new(1.0)}, 2, 1)
	x := snapshot(s.search.Agents)
	s.advance()
	heavy, light := ranked(x)[0], ranked(x)[1]
	if !slices.Equal(s.search.Agents.X[heavy], x[heavy]) {
		t.Error("the massless agent pulled the other")
	}
	for j, v := range s.search.Agents.X[light] {
		// The pull has length at most G, whatever the distance.
		part := (v - x[light][j]) / (x[heavy][j] - x[light][j]) * floats.Distance(x[0], x[1], 2)
		if part <= 0 || part > 1 {
			t.Errorf("coordinate %d moved by %v of G", j, part)
		}
	}
}

func TestPSOKeepsLimitedMomentum(t *testing.T) {
	s := newRig[*psoSearch](t, PSO{}, 10, 3)
	x, best, v := snapshot(s.search.Swarm), snapshot(s.search.Best), snapshot(Pack{X: s.search.Velocity})
	s.advance()
	s.expectPack(s.search.Best, fittest(best, s.expect(10, func(i int, d draws, l [][]float64) []float64 {
		u1, u2 := d.u(), d.u()
		return each(func(j int) float64 {
			return x[i][j] + min(max(0.7298*v[i][j]+1.49618*(u1[j]*(best[i][j]-x[i][j])+u2[j]*(l[0][j]-x[i][j])), -2), 2)
		})
	})))
}

func TestCLPSOExemplars(t *testing.T) {
	const n = 10
	s := newRig[*clpsoSearch](t, CLPSO{}, n, 2)
	var foreign [n]float64
	for range 500 {
		before, stalls := slices.Clone(s.search.Exemplars[n-1]), s.search.Stalls[n-1]
		s.advance()
		if stalls < 7 && !slices.Equal(before, s.search.Exemplars[n-1]) {
			t.Fatalf("exemplars changed after %d stalls", stalls)
		}
		for i, e := range s.search.Exemplars {
			others := len(slices.DeleteFunc(slices.Clone(e), func(k int) bool { return k == i }))
			if foreign[i] += float64(others) / rigDim / 500; others == 0 {
				t.Fatalf("particle %d learns from itself alone", i)
			}
		}
	}
	if foreign[0] > 0.2 || math.Abs(foreign[n-1]-0.5) > 0.15 {
		t.Errorf("shares learnt from others: %.2f", foreign)
	}
}

func TestDETrialIsRandOneBin(t *testing.T) {
	s := newRig[*deSearch](t, DE{}, 10, 3)
	x := snapshot(s.search.Members)
	s.advance()
	s.expectPack(s.search.Members, fittest(s.expect(10, func(i int, d draws, _ [][]float64) []float64 {
		p, forced, u := d.of(3, 10, i), d.IntN(rigDim), d.u()
		return each(func(j int) float64 {
			if u[j] < 0.9 || j == forced {
				return x[p[0]][j] + 0.5*(x[p[1]][j]-x[p[2]][j])
			}
			return x[i][j]
		})
	}), x))
}

func TestLSHADEShrinksAndLearns(t *testing.T) {
	s := newRig[*lshadeSearch](t, LSHADE{}, 0, 1)
	for s.run.stop == Running {
		s.advance()
		n, want := len(s.search.Members.X), math.Round(120-116*float64(len(s.log))/rigBudget)
		if n != int(want) || float64(len(s.search.Archive)) > 2.6*want+0.5 {
			t.Fatalf("after %d evaluations: %d members and %d archived, want %v members",
				len(s.log), n, len(s.search.Archive), want)
		}
		if slices.Min(s.search.Members.Cost) != s.run.state.Leaders[0].Cost {
			t.Fatal("the best member was dropped")
		}
	}
	l := &lshadeSearch{
		Members: Pack{X: [][]float64{{1}, {2}, {3}}, Cost: []float64{5, 5, 5}}, Memory: make([]control, 2),
		used: []control{{0.2, 1}, {0.8, 0.5}, {0.9, 0.9}},
	}
	l.learn(Pack{Cost: []float64{2, 4, 6}}) // gains of 3 and 1, and a loss
	got := l.Memory[0]
	rightMeans := math.Abs(got.F-0.76/1.4) <= 1e-15 && got.CR == 3.25/3.5
	rightArchive := len(l.Archive) == 2 && l.Archive[1][0] == 2
	if !rightMeans || !rightArchive || l.Slot != 1 {
		t.Errorf("learnt %+v", l)
	}
}

func TestGAKeepsItsEliteAndSpreadsChildrenEvenly(t *testing.T) {
	s := newRig[*gaSearch](t, GA{}, 10, 1)
	for range 100 {
		if s.advance(); slices.Min(s.search.Members.Cost) != s.run.state.Leaders[0].Cost || len(s.log)-s.cursor != 9 {
			t.Fatal("the elite was lost, or evaluated again")
		}
	}
	var spreads []float64
	for range 1000 {
		child := slices.Repeat([]float64{1}, rigDim)
		crossSimulatedBinary(child, slices.Repeat([]float64{-1}, rigDim), rootFor(*s.search.options.CrossoverIndex), s.run.rnd)
		for _, v := range slices.DeleteFunc(child, func(v float64) bool { return v == 1 }) {
			spreads = append(spreads, math.Log(math.Abs(v)))
		}
	}
	// The logarithm of SBX's spread has a Laplace distribution of scale 1/(index + 1).
	if mean, sd := stat.MeanStdDev(spreads, nil); math.Abs(mean) > 0.005 || math.Abs(sd-math.Sqrt2/16) > 0.005 {
		t.Errorf("log spread is %v ± %v", mean, sd)
	}
}

func TestOnlyFullCMAESLearnsARotation(t *testing.T) {
	ellipse := func(mixing float64) func(*Problem) {
		return func(p *Problem) {
			p.Func = func(x []float64) float64 {
				long := x[0] - 1.5 + mixing*(floats.Sum(x[1:])-1.5*(rigDim-1))
				return tilted(x) + 1e3*long*long
			}
		}
	}
	for _, c := range []struct {
		a      Algorithm
		mixing float64
		solved bool
	}{{CMAES{}, 1, true}, {SepCMAES{}, 0, true}, {SepCMAES{}, 1, false}} {
		s := newRig[*cmaSearch](t, c.a, 0, 540, ellipse(c.mixing))
		if best := s.run.state.Leaders[0].Value; best < 1e-6 != c.solved {
			t.Errorf("%s with mixing %v reached %v", Name(c.a), c.mixing, best)
		}
	}
}

func TestCMAESRestartsWithTwiceThePopulation(t *testing.T) {
	s := newRig[*cmaSearch](t, CMAES{}, 0, 0)
	for s.search.Lambda == 11 && s.run.stop == Running {
		s.advance()
	}
	if best := s.run.state.Leaders[0].Value; s.search.Lambda != 22 || best > 1e-12 || s.search.Sigma != 1 {
		t.Errorf("population %d after reaching %v", s.search.Lambda, best)
	}
}

func TestRandomIgnoresWhatItFinds(t *testing.T) {
	s := newRig[*moverSearch](t, Random{}, 30, 200)
	mean, sd := stat.MeanStdDev(slices.Concat(s.log[3000:]...), nil)
	if math.Abs(mean-1) > 0.06 || math.Abs(sd-10/math.Sqrt(12)) > 0.04 {
		t.Errorf("coordinates are %v ± %v", mean, sd)
	}
}

func TestGSAGivesNoMassToAnAgentWithoutAValue(t *testing.T) {
	for _, c := range []struct{ cost, mass []float64 }{
		{[]float64{1, math.Inf(1), 4, math.MaxFloat64, 5}, []float64{0.8, 0, 0.2, 0, 0}},
		{[]float64{3, math.Inf(1), 3}, []float64{0.5, 0, 0.5}},
		{[]float64{-1e308, 1e308}, []float64{1, 0}},
		{[]float64{math.Inf(1), math.Inf(1)}, []float64{0, 0}},
	} {
		s := &gsaSearch{Agents: Pack{Cost: c.cost}, mass: make([]float64, len(c.cost))}
		s.weigh()
		if !floats.EqualApprox(s.mass, c.mass, 1e-15) {
			t.Errorf("the costs %v weigh %v, want %v", c.cost, s.mass, c.mass)
		}
	}
}

func TestLSHADEFreezesARateOfZeroForGood(t *testing.T) {
	s := &lshadeSearch{Members: Pack{X: [][]float64{{1}}, Cost: []float64{5}}, Memory: []control{{0.5, 0.5}}}
	rnd := newRand(1)
	for _, successfulCR := range []float64{0, 0.9} {
		s.used = []control{{F: 0.5, CR: successfulCR}}
		s.learn(Pack{Cost: []float64{4}})
		for range 20 {
			if cr := s.Memory[0].vary(rnd).CR; cr != 0 {
				t.Fatalf("after a success with CR %v, it draws %v", successfulCR, cr)
			}
		}
	}
}

func TestTrialsCrossAPlateau(t *testing.T) {
	flat := func(p *Problem) {
		logPoint := p.Func
		p.Func = func(x []float64) float64 { return 0 * logPoint(x) }
	}
	de := newRig[*deSearch](t, DE{}, 4, 2, flat)
	eo := newRig[*eoSearch](t, EO{}, 4, 2, flat)
	lshade := newRig[*lshadeSearch](t, LSHADE{}, 4, 2, flat)
	jso := newRig[*jsoSearch](t, JSO{}, 4, 2, flat)
	for name, c := range map[string]struct{ members, trials [][]float64 }{
		"de":     {de.search.Members.X, de.log[4:]},
		"eo":     {eo.search.Particles.X, eo.log[4:]},
		"lshade": {lshade.search.Members.X, lshade.log[4:]},
		"jso":    {jso.search.Members.X, jso.log[4:]},
	} {
		if !slices.EqualFunc(c.members, c.trials, slices.Equal) {
			t.Errorf("%s refused a trial that was as good as its parent", name)
		}
	}
}

func TestStartingSpreadIsThatOfInit(t *testing.T) {
	s := newRig[*cmaSearch](t, CMAES{}, 0, 0, func(p *Problem) {
		p.Init = func(x []float64, rnd *Rand) {
			copy(x, each(func(int) float64 { return 3 + 0.2*rnd.NormFloat64() }))
			x[0] = 0
		}
	})
	spread := startingSpread(s.run)
	// The mean of ten estimates from 32 pairs each deviates by 4%.
	if spread[0] != 0.01 || math.Abs(stat.Mean(spread[1:], nil)/0.2-1) > 0.16 {
		t.Errorf("got %.3f, want a thousandth of the box and then about 0.2", spread)
	}
}

func TestDefaultPopulationSizes(t *testing.T) {
	for _, c := range []struct {
		a            Algorithm
		budget, want int
	}{
		{GWO{}, 25_000, 30},
		{FSGWO{}, 25_000, 50},
		{ClbGWO{}, 25_000, 50},
		{ClbGWO{}, 1000, 20},
		{ClbGWO{}, 1e8, 1000},
		{ClbGWO{}, 0, 50},
		{LSHADE{}, 25_000, 18 * rigDim},
		{LSHADE{}, 5000, 100},
		{LSHADE{}, 100, 4},
		{JSO{}, 25_000, 199},
		{JSO{}, 5000, 100},
		{LSRTDE{}, 25_000, 20 * rigDim},
		{LSRTDE{}, 5000, 100},
		{MPSO{}, 25_000, 50},
		{CMAES{}, 25_000, 11},
		{SepCMAES{}, 25_000, 11},
	} {
		p := Problem{Lower: make([]float64, rigDim), Upper: slices.Repeat([]float64{1}, rigDim), Func: tilted}
		stepper, err := NewStepper(p, c.a, Settings{Evaluations: c.budget, Time: time.Hour})
		if err != nil {
			t.Fatal(err)
		}
		if got := len(stepper.Ask()); got != c.want {
			t.Errorf("%s with a budget of %d has a population of %d, want %d", Name(c.a), c.budget, got, c.want)
		}
		_, _ = stepper.Close() // only the first batch was wanted
	}
}
