package series

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func generate(n int, value func(t float64) float64) []float64 {
	y := make([]float64, n)
	for t := range y {
		y[t] = value(float64(t))
	}
	return y
}

// The expected values are from thetaf in R's forecast package 8.20. It finds a season in the first series alone.
func TestThetaIsThatOfR(t *testing.T) {
	seasonal := generate(40, func(t float64) float64 { return (50 + t + 3*math.Sin(t*t)) * (1 + 0.2*math.Cos(math.Pi*t/2+1)) })
	level := 100.0
	wandering := generate(40, func(t float64) float64 {
		level += 4 * math.Sin(t*t)
		return level + 3*math.Cos(t*t*t)
	})
	for _, c := range []struct{ y, want []float64 }{
		{seasonal, []float64{98.11, 74.638, 79.985, 106.495, 100.332}},
		{wandering, []float64{85.718, 85.446, 84.461, 84.336, 84.692}},
	} {
		if got := SeasonalTheta(c.y, 4, 5); floats.Distance(got, c.want, math.Inf(1)) > 0.02 {
			t.Errorf("got %.3f, want %v", got, c.want)
		}
	}
}

func TestAnExactSeasonIsFoundUnderATrend(t *testing.T) {
	for _, want := range []Season{{3, -1, -4, 2}, {5, -2, -3}} {
		y := generate(5*len(want)+1, func(t float64) float64 { return 7*t + want.At(int(t)) })
		if got := FitSeason(y, len(want)); !floats.EqualApprox(got, want, 1e-6) {
			t.Errorf("got %v, want %v", got, want)
		}
		if got := FitSeason(y[:2*len(want)-1], len(want)); got != nil {
			t.Errorf("under two cycles gave %v", got)
		}
	}
}

func TestNoiseGivesLittleSeasonAndNoPeriod(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const runs = 200
	squares, periods := 0.0, 0
	for range runs {
		noise := generate(60, func(float64) float64 { return random.NormFloat64() })
		season := FitSeason(noise, 12)
		squares += floats.Dot(season, season) / 12
		if FindPeriod(floats.CumSum(noise, noise)) != 0 {
			periods++
		}
	}
	// Unshrunk means of four values have a variance of about a quarter.
	if squares/runs > 0.05 || periods > 3 {
		t.Errorf("the indices have a mean square of %.3f, and %d random walks have a period", squares/runs, periods)
	}
}

func TestFindPeriod(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, period := range []int{2, 7, 12, 30} {
		for _, noise := range []float64{0, 0.2} {
			// The second harmonic is the stronger, as in a day with two peaks.
			y := generate(8*max(period, 10), func(t float64) float64 {
				angle := 2 * math.Pi * t / float64(period)
				return t/10 + 4*math.Cos(angle) + 5*math.Sin(2*angle) + noise*random.NormFloat64()
			})
			if got := FindPeriod(y); got != period {
				t.Errorf("with noise of %v: got %d, want %d", noise, got, period)
			}
		}
	}
}

func TestDampedDriftOnALine(t *testing.T) {
	got := DampedDrift(generate(20, func(t float64) float64 { return 10 * t }), 3)
	if want := []float64{199, 207.1, 214.39}; !floats.EqualApprox(got, want, 1e-4) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestGapsAndNaiveForecasts(t *testing.T) {
	nan := math.NaN()
	y := []float64{nan, 1, nan, nan, 7, nan}
	got := fmt.Sprint(Interpolate(y), HoldLast(y), SeasonalNaive([]float64{1, 2, 3, 4}, 3, 4), SeasonalNaive([]float64{1, 2}, 3, 2))
	if want := "[1 1 3 5 7 7] [1 1 1 1 7 7] [2 3 4 2] [2 2]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	text, _ := json.Marshal(Values(y))
	var back Values
	if err := json.Unmarshal(text, &back); err != nil || fmt.Sprint(back) != fmt.Sprint(y) {
		t.Errorf("%s came back as %v, %v", text, back, err)
	}
}

func TestLimits(t *testing.T) {
	line := generate(11, func(t float64) float64 { return 10 + t })
	r := RangeOf(line)
	for _, c := range []struct {
		v, want float64
		steps   int
	}{{25, 25, 1}, {99, 30, 1}, {120, 120, 100}, {-5, 0, 1}} {
		got, wasBeyond := r.Limit(c.v, c.steps)
		if got != c.want || wasBeyond != (c.v == 99) { // the floor at zero needs no warning
			t.Errorf("%v after %d steps: got %v, %v", c.v, c.steps, got, wasBeyond)
		}
	}
	if r.Floor(-1) != 0 || RangeOf(slices.Insert(line, 0, -3)).Floor(-1) != -1 {
		t.Error("only a series that never was negative has a floor")
	}
}
