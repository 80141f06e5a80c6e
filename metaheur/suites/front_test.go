package suites

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/pareto"
)

func everyFrontFunction(tb testing.TB) (all []Function) {
	for _, info := range ListFronts() {
		all = slices.Concat(all, load(tb, info.Name, Options{}), load(tb, info.Name, Options{Shift: true}))
	}
	return all
}

func valuesAt(f Function, x []float64) []float64 {
	values := make([]float64, f.Problem.Objectives)
	f.Problem.VectorFunc(values, x)
	return values
}

// plainOptimum returns variable j, counted from 1, of the Pareto set as the suites' authors give it.
func plainOptimum(title string, j, dim, u, v float64) float64 {
	angle := 6*math.Pi*u + j*math.Pi/dim
	switch title {
	case "DTLZ1", "DTLZ2", "DTLZ3", "DTLZ4", "DTLZ5":
		return 0.5
	case "UF1", "UF4", "UF5", "UF6", "UF7":
		return math.Sin(angle)
	case "UF2":
		return (0.3*u*u*math.Cos(4*angle) + 0.6*u) * math.Sin(angle+math.Mod(j, 2)*math.Pi/2)
	case "UF3":
		return math.Pow(u, 0.5+1.5*(j-2)/(dim-2))
	case "UF8", "UF9", "UF10":
		return 2 * v * math.Sin(2*math.Pi*u+j*math.Pi/dim)
	}
	return 0
}

// optimalPoint returns the point with the given position variables whose distance variables are at their best.
// It shifts them by the formula in the docs.
func optimalPoint(f Function, position ...float64) []float64 {
	x := slices.Clone(position)
	dim := len(f.Problem.Lower)
	lower, upper := f.Problem.Lower[dim-1], f.Problem.Upper[dim-1]
	centre := (lower + upper) / 2
	for i := 1.0; len(x) < dim; i++ {
		best := plainOptimum(f.Title, float64(len(x)+1), float64(dim), position[0], position[len(position)-1])
		offset := math.Mod(i*(math.Phi-1), 1) - 0.5
		switch {
		case !strings.HasSuffix(f.Name, "-shifted"):
		case strings.HasPrefix(f.Title, "UF"):
			best = centre + float64(0.4*(upper-lower)*offset) + (best-centre)/2
		default:
			best = centre + float64(0.8*(upper-lower)*offset)
		}
		x = append(x, best)
	}
	return x
}

// optimalPoints has a grid of position variables, which is warped for the functions that crowd theirs.
func optimalPoints(f Function) (points [][]float64) {
	power := map[string]float64{"DTLZ4": 0.01, "UF7": 5}[f.Title]
	if power == 0 {
		power = 1
	}
	if f.Problem.Objectives == 2 {
		for _, u := range floats.Span(make([]float64, 2001), 0, 1) {
			points = append(points, optimalPoint(f, math.Pow(u, power)))
		}
		return points
	}
	grid := floats.Span(make([]float64, 41), 0, 1)
	for _, u := range grid {
		for _, v := range grid {
			points = append(points, optimalPoint(f, math.Pow(u, power), math.Pow(v, power)))
		}
	}
	return points
}

// everyNth thins a set, to keep the tests quick.
func everyNth(points [][]float64, n int) (kept [][]float64) {
	for i := 0; i < len(points); i += n {
		kept = append(kept, points[i])
	}
	return kept
}

func TestTheParetoSetReachesAllOfTheFrontAndNoMore(t *testing.T) {
	for _, f := range everyFrontFunction(t) {
		var values [][]float64
		for _, x := range optimalPoints(f) {
			values = append(values, valuesAt(f, x))
		}
		reached := pareto.Pick(values, pareto.NonDominated(values))
		reference := f.Front.Points()
		gridStep := map[int]float64{2: 0.008, 3: 0.06}[f.Problem.Objectives]
		for _, p := range everyNth(reference, 13) {
			gap := pareto.IGDPlus(reached, [][]float64{p})
			if gap > gridStep {
				t.Fatalf("%s: the reference point %v is %v out of reach", f.Name, p, gap)
			}
		}
		for _, p := range everyNth(reached, 13) {
			gap := pareto.IGDPlus(reference, [][]float64{p})
			if gap > gridStep {
				t.Fatalf("%s: %v is %v ahead of the reference set", f.Name, p, gap)
			}
		}
	}
}

func TestReferenceSets(t *testing.T) {
	for _, f := range everyFrontFunction(t) {
		points := f.Front.Points()
		isUsualSize := len(points) >= 990 && len(points) <= 1040
		if isUsualSize == (f.Title == "UF5") || len(pareto.NonDominated(points)) != len(points) {
			t.Errorf("%s: %d of %d points are non-dominated", f.Name, len(pareto.NonDominated(points)), len(points))
		}
	}
}

func TestNoPointBeatsTheFront(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 2))
	for _, f := range everyFrontFunction(t) {
		all := f.Front.Points()
		size := len(all)
		for range 500 {
			x := randomPoint(f, rnd)
			// Most points lie near the Pareto set, on any side of it.
			best := optimalPoint(f, x[:f.Problem.Objectives-1]...)
			share := math.Pow(rnd.Float64(), 20)
			for j := range x {
				x[j] = best[j] + share*(x[j]-best[j])
			}
			values := valuesAt(f, x)
			floats.AddConst(1e-9, values)
			all = append(all, values)
		}
		survivors := slices.DeleteFunc(pareto.NonDominated(all), func(i int) bool { return i >= size })
		if len(survivors) != size {
			t.Errorf("%s: %d reference points are dominated", f.Name, size-len(survivors))
		}
	}
}

func TestShiftedSetsAvoidTheBoundsTheCentreAndTheDiagonal(t *testing.T) {
	for _, info := range ListFronts() {
		plain := load(t, info.Name, Options{})
		for i, f := range load(t, info.Name, Options{Shift: true}) {
			if f.Fingerprint == plain[i].Fingerprint || !slices.EqualFunc(f.Front.Points(), plain[i].Front.Points(), slices.Equal) {
				t.Errorf("%s has its twin's fingerprint, or another front", f.Name)
			}
			for _, x := range everyNth(optimalPoints(f), 50) {
				var shares []float64
				for j := f.Problem.Objectives - 1; j < len(x); j++ {
					shares = append(shares, (x[j]-f.Problem.Lower[j])/(f.Problem.Upper[j]-f.Problem.Lower[j]))
				}
				least, most := slices.Min(shares), slices.Max(shares)
				if least < 0.05 || most > 0.95 || most-least < 0.3 {
					t.Fatalf("%s: the distance variables lie from %v to %v of the box", f.Name, least, most)
				}
			}
		}
	}
}

func TestShiftsAreTheSameOnEveryPlatform(t *testing.T) {
	for suite, want := range map[string]string{"zdt": "b380aadfb9d8eaec", "dtlz": "aef99ad3d920d106", "uf": "89d2532d4094e674"} {
		if got := loadOne(t, suite, "4", Options{Shift: true}).Fingerprint; got != want {
			t.Errorf("%s: got the fingerprint %s, want %s", suite, got, want)
		}
	}
}

func TestIndicatorsOfAFront(t *testing.T) {
	// Each true hypervolume is the box less what lies under the front.
	for _, c := range []struct {
		suite, choice string
		corner        []float64
		volume, gap   float64
	}{
		{"zdt", "1", []float64{1.1, 1.1}, 1.21 - 1.0/3, 0.001},
		{"uf", "4", []float64{1.1, 1.1}, 1.21 - 2.0/3, 0.001},
		{"dtlz", "1", []float64{0.55, 0.55, 0.55}, 0.55*0.55*0.55 - 0.125/6, 0.002},
		{"dtlz", "2", []float64{1.1, 1.1, 1.1}, 1.331 - math.Pi/6, 0.02},
	} {
		front := loadOne(t, c.suite, c.choice, Options{}).Front
		points := front.Points()
		shortfall := c.volume - front.Hypervolume(points)
		if !floats.EqualApprox(front.ReferencePoint(), c.corner, 1e-15) || shortfall < 0 || shortfall > c.gap {
			t.Errorf("%s %s: up to %v, the hypervolume is %v short", c.suite, c.choice, front.ReferencePoint(), shortfall)
		}
	}
	front := loadOne(t, "zdt", "6", Options{}).Front
	const least = 0.2807753191
	if got := front.ReferencePoint(); !floats.EqualApprox(got, []float64{1.1 - 0.1*least, 1.1 * (1 - least*least)}, 1e-9) {
		t.Errorf("ZDT6 has the reference point %v", got)
	}
	front.Points()[0][0] = -5
	origin := [][]float64{{0, 0}}
	if front.IGDPlus(origin) != 0 || front.IGD(origin) < 0.8 || front.Points()[0][0] < 0 {
		t.Errorf("the origin scores %v and %v, or Points is no copy", front.IGDPlus(origin), front.IGD(origin))
	}
}

func TestIndicatorsOfBadInput(t *testing.T) {
	front := loadOne(t, "zdt", "1", Options{}).Front
	if !math.IsInf(front.IGD(nil), 1) || !math.IsInf(front.IGDPlus(nil), 1) || front.Hypervolume(nil) != 0 {
		t.Errorf("an empty set scores %v, %v and %v", front.IGD(nil), front.IGDPlus(nil), front.Hypervolume(nil))
	}
	wantNaN := func(f *Front, point ...float64) {
		values := [][]float64{{0.5, 0.5}, point}
		if !math.IsNaN(f.IGD(values)) || !math.IsNaN(f.IGDPlus(values)) || !math.IsNaN(f.Hypervolume(values)) {
			t.Errorf("%v has a score", point)
		}
	}
	for _, point := range [][]float64{nil, {1}, {1, 1, 1}, {0, math.NaN()}, {math.Inf(-1), 0}} {
		wantNaN(front, point...)
	}
	for _, none := range []*Front{loadOne(t, "classic", "1", Options{}).Front, {}} {
		wantNaN(none, 1, 1)
		if none.Points() != nil || none.ReferencePoint() != nil {
			t.Error("a missing front has points")
		}
	}
}

func TestChoosingFrontFunctions(t *testing.T) {
	for _, choice := range []string{"6", "F6", "zdt6", "ZDT6", "zdt-F6"} {
		f := loadOne(t, "zdt", choice, Options{})
		if f.Name != "zdt-F6" || f.Title != "ZDT6" || len(f.Problem.Lower) != 10 || f.Evaluations != 25_000 {
			t.Errorf("%s gives %s, %s, in %d dimensions", choice, f.Name, f.Title, len(f.Problem.Lower))
		}
	}
	for _, c := range []struct {
		suite, choice string
		dim           int
		want          string
	}{
		{"zdt", "5", 0, "bit strings"},
		{"zdt", "zdt5", 0, "bit strings"},
		{"zdt", "1-6", 0, "choose from 1-4 and 6"},
		{"zdt", "1", 1, "from 2 to 1000"},
		{"dtlz", "1", 2, "from 3 to 1000"},
		{"uf", "8", 4, "from 5 to 1000"},
		{"uf", "1", 1001, "from 5 to 1000"},
	} {
		_, err := Load(c.suite, []string{c.choice}, Options{Dim: c.dim})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
	if got := ListFronts()[0].Functions; !slices.Equal(got, []string{"F1", "F2", "F3", "F4", "F6"}) {
		t.Errorf("zdt lists %v", got)
	}
}

func TestListHasOnlyFunctionsOfOneObjective(t *testing.T) {
	for _, info := range List() {
		if strings.HasPrefix(info.Name, "eld") {
			continue // it needs files
		}
		f := loadOne(t, info.Name, "1", Options{})
		if f.Problem.Func == nil || f.Front != nil {
			t.Errorf("List has %s", info.Name)
		}
	}
}

func TestEveryFrontFunctionIsPure(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 2))
	for _, f := range everyFrontFunction(t) {
		var wg sync.WaitGroup
		for range 4 {
			x := randomPoint(f, rnd)
			before := slices.Clone(x)
			want := valuesAt(f, x)
			wg.Go(func() {
				dst := slices.Clone(want)
				for range 20 {
					f.Problem.VectorFunc(dst, x)
					if !slices.Equal(dst, want) || !slices.Equal(x, before) {
						t.Errorf("%s: got %v and then %v, or changed its argument", f.Name, want, dst)
						return
					}
				}
			})
		}
		wg.Wait()
	}
}

// It goes by the best of many calls, because under the race detector a sync.Pool drops items at random.
func TestNoFrontFunctionAllocates(t *testing.T) {
	for _, f := range everyFrontFunction(t) {
		dst := make([]float64, f.Problem.Objectives)
		least := math.Inf(1)
		for try := 0; try < 100 && least > 0; try++ {
			least = min(least, testing.AllocsPerRun(1, func() { f.Problem.VectorFunc(dst, f.Problem.Upper) }))
		}
		if least != 0 {
			t.Errorf("%s allocates %v times a call", f.Name, least)
		}
	}
}
