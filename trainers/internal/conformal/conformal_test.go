package conformal

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func withSizes(sizes ...float64) (residuals []Residual) {
	for _, size := range sizes {
		residuals = append(residuals, Residual{Size: size, Weight: 1})
	}
	return residuals
}

// With n errors, the interval reaches the one of rank ⌈(n+1)·level⌉.
func TestRankOfTheQuantile(t *testing.T) {
	c := Fit(Halves{withSizes(9, 1, 8, 2, 7), withSizes(3, 6, 4, 5)}, Halves{})
	for level, want := range map[float64]float64{0.9: 9, 0.81: 9, 0.8: 8, 0.7: 7, 0.3: 3, 0.001: 1} {
		if got := c.HalfWidth(nil, level); got != want {
			t.Errorf("level %v: got %v, want %v", level, got, want)
		}
	}
	if got := c.HighestLevel(); got != 0.9 {
		t.Errorf("the highest level is %v", got)
	}
}

func TestManyErrorsAreThinnedToQuantiles(t *testing.T) {
	var sizes []float64
	for i := range 4999 {
		sizes = append(sizes, float64(i+1))
	}
	c := Fit(Halves{withSizes(sizes...)}, Halves{})
	if got := c.HalfWidth(nil, 0.9); got != 4500 || len(c.Scores) != MaxScores {
		t.Errorf("got %v from %d scores, want 4500", got, len(c.Scores))
	}
}

func TestHeavyRowsDecideTheQuantile(t *testing.T) {
	var residuals []Residual
	for i := range 1000 {
		residuals = append(residuals, Residual{Size: 1, Weight: 19}, Residual{Size: 100 + float64(i), Weight: 1})
	}
	c := Fit(Halves{residuals}, Halves{})
	if low, high := c.HalfWidth(nil, 0.9), c.HalfWidth(nil, 0.975); low != 1 || math.Abs(high-600) > 30 {
		t.Errorf("got %v and %v, want 1 and about 600", low, high)
	}
}

// draw returns errors whose deviation is a function of the first of three uniform inputs.
func draw(rnd *rand.Rand, n int, deviation func(x float64) float64) (residuals []Residual) {
	for range n {
		x := []float64{rnd.Float64(), rnd.Float64(), rnd.Float64()}
		residuals = append(residuals, Residual{Inputs: x, Size: math.Abs(rnd.NormFloat64()) * deviation(x[0]), Weight: 1})
	}
	return residuals
}

func drawHalves(rnd *rand.Rand, n int, deviation func(x float64) float64) Halves {
	return Halves{draw(rnd, n/2, deviation), draw(rnd, n/2, deviation)}
}

// trueCoverages returns the exact chance of covering a normal error, as a mean over each third of the first input.
func trueCoverages(c Calibration, rnd *rand.Rand, deviation func(x float64) float64) []float64 {
	const n = 300
	thirds := make([]float64, 3)
	for i := range 3 * n {
		x := []float64{(float64(i) + 0.5) / (3 * n), rnd.Float64(), rnd.Float64()}
		thirds[i/n] += math.Erf(c.HalfWidth(x, 0.9)/deviation(x[0])/math.Sqrt2) / n
	}
	return thirds
}

func TestTheWidthFollowsTheNoise(t *testing.T) {
	for name, deviation := range map[string]func(x float64) float64{
		"constant":    func(float64) float64 { return 1e-9 },
		"linear":      func(x float64) float64 { return 1 + 19*x },
		"exponential": func(x float64) float64 { return 1e9 * math.Pow(20, -x) },
		"hump":        func(x float64) float64 { return 0.1 + math.Sin(math.Pi*x) },
	} {
		for seed := range uint64(5) {
			rnd := rand.New(rand.NewPCG(seed, 0))
			halves := drawHalves(rnd, 2000, deviation)
			halves[0][0].Size *= 1e6 // a wrong target
			c := Fit(halves, Halves{})
			if got := trueCoverages(c, rnd, deviation); slices.Min(got) < 0.85 || slices.Max(got) > 0.95 {
				t.Errorf("%s, seed %d: the thirds are covered %.3f", name, seed, got)
			}
			if err := c.Validate(3); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestTrainingErrorsGiveTheScaleOnlyIfHeldOutOnesAgree(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 0))
	rising := func(x float64) float64 { return 1 + 19*x }
	heldOut := drawHalves(rnd, 50, rising) // too few to learn a scale from
	growth := func(training Halves) float64 {
		c := Fit(heldOut, training)
		return c.HalfWidth([]float64{0.9, 0.5, 0.5}, 0.9) / c.HalfWidth([]float64{0.1, 0.5, 0.5}, 0.9)
	}
	if got := growth(drawHalves(rnd, 2000, func(x float64) float64 { return rising(x) / 3 })); got < 4 || got > 9 {
		t.Errorf("the width grows %v times, want about 6", got)
	}
	if got := growth(drawHalves(rnd, 2000, func(x float64) float64 { return rising(1 - x) })); got != 1 {
		t.Errorf("the width grows %v times by a pattern that the held-out rows deny", got)
	}
}

func TestExactPredictionsGiveNoWidth(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 0))
	c := Fit(drawHalves(rnd, 200, func(float64) float64 { return 0 }), Halves{})
	if got := c.HalfWidth([]float64{0, 0, 0}, 0.9); got != 0 {
		t.Errorf("got %v", got)
	}
}

// Of nine groups with one error each, only the largest error covers a tenth group nine times in ten.
func TestAGroupCountsOnce(t *testing.T) {
	var residuals []Residual
	for i := range 900 {
		residuals = append(residuals, Residual{Size: float64(1 + i/100), Weight: 1, Group: i / 100})
	}
	c := Fit(Halves{residuals}, Halves{})
	if low, high := c.HalfWidth(nil, 0.75), c.HalfWidth(nil, 0.85); low != 8 || high != 9 {
		t.Errorf("got %v and %v, want 8 and 9", low, high)
	}
}
