package boost

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/rules"
)

// sample holds rows whose targets depend on a corner of the first two of three inputs. The third is 0 or 1.
type sample struct {
	Data
	x, y    [][]float64
	weights []float64
}

func newSample(rows, outputs int, logits bool) *sample {
	rnd := rand.New(rand.NewPCG(1, 2))
	s := &sample{Data: Data{Rows: rows, Inputs: 3, Outputs: outputs, Logits: logits}}
	for range rows {
		x, y := []float64{rnd.NormFloat64(), rnd.NormFloat64(), float64(rnd.IntN(2))}, make([]float64, outputs)
		level := 0.3 * rnd.NormFloat64()
		if x[0] > 0.5 && x[1] < 0 {
			level++
		}
		class := min(max(int(2*level), 0), max(outputs, 2)-1)
		switch {
		case !logits:
			floats.AddConst(level, y)
		case outputs == 1:
			y[0] = float64(class)
		default:
			y[class] = 1
		}
		s.x, s.y, s.weights = append(s.x, x), append(s.y, y), append(s.weights, 0.5+rnd.Float64())
	}
	s.Fill = func(i int, inputs, targets []float64) float64 {
		copy(inputs, s.x[i])
		copy(targets, s.y[i])
		return s.weights[i]
	}
	return s
}

func (s *sample) folds(k int) []Fold {
	folds := make([]Fold, k)
	for i := range s.Rows {
		for j := range folds {
			if i%k == j {
				folds[j].Test = append(folds[j].Test, i)
			} else {
				folds[j].Train = append(folds[j].Train, i)
			}
		}
	}
	return folds
}

func sumsOf(set *rules.Set, x []float64) []float64 {
	sums := make([]float64, len(set.Intercepts))
	set.Sum(sums, x)
	return sums
}

// predict returns the value or the probability of output k.
func (s *sample) predict(sums []float64, k int) float64 {
	switch {
	case !s.Logits:
		return sums[k]
	case s.Outputs == 1:
		return 1 / (1 + math.Exp(-sums[0]))
	}
	return math.Exp(sums[k] - floats.LogSumExp(sums))
}

// The step is worked out again in float64, as the ridge regression of the working residuals on the strength.
func TestARulesWeightIsAShrunkNewtonStep(t *testing.T) {
	for _, s := range []*sample{newSample(333, 2, false), newSample(333, 1, true), newSample(333, 3, true)} {
		table, fold := newTable(s.Data), s.folds(3)[0]
		b := newBooster(table, fold, stream{}, nil)
		for range 6 {
			if err := b.grow(0.3); err != nil {
				t.Fatal(err)
			}
		}
		before, last := table.ruleSet(5, b), table.ruleSet(6, b).Rules[5]
		strength := &rules.Set{Intercepts: []float64{0}, Rules: []rules.Rule{{Conditions: last.Conditions, Weights: []float64{1}}}}
		for k, got := range last.Weights {
			var h, residuals, weights []float64
			ridge := float64(weightRidge)
			for _, i := range fold.Train {
				p, variance := s.predict(sumsOf(before, s.x[i]), k), 1.0
				if s.Logits {
					variance, ridge = p*(1-p), weightRidge/2.0
				}
				h = append(h, sumsOf(strength, s.x[i])[0])
				residuals = append(residuals, (s.y[i][k]-p)/variance)
				weights = append(weights, s.weights[i]*variance)
			}
			_, slope := stat.LinearRegression(h, residuals, weights, false)
			squares := stat.PopVariance(h, weights) * floats.Sum(weights)
			if want := 0.3 * slope * squares / (squares + ridge); !(math.Abs(got-want) < 1e-4) {
				t.Errorf("%d outputs, logits %v: weight %d is %v, want %v", s.Outputs, s.Logits, k, got, want)
			}
		}
	}
}

func TestLeavingOutUncoveredRowsKeepsTheSums(t *testing.T) {
	s := newSample(2000, 1, false)
	b := newBooster(newTable(s.Data), s.folds(5)[0], stream{}, nil)
	b.updateResiduals()
	conditions, candidate := []ramp{{0, 200, 220}, {2, 0, 1}, {1, 30, 0}}, ramp{1, 140, 10}
	dense, sparse := newHeldRule(b), newHeldRule(b)
	dense.reset(nil)
	sparse.reset(nil)
	for _, r := range conditions {
		dense.add(r)
		sparse.add(r)
		sparse.narrow()
		got, want := sparse.sumsWith(candidate), dense.sumsWith(candidate)
		if sparse.rows == nil || !slices.EqualFunc(got[:], want[:], func(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-3 }) {
			t.Errorf("on %d rows the sums are %v, want %v", len(sparse.rows), got, want)
		}
		if row := sparse.drawRow(rand.New(rand.NewPCG(1, 1))); kernel.Values(dense.strength)[row] == 0 {
			t.Errorf("row %d is not covered", row)
		}
	}
}

func TestTheLossIsThatOfTheFoldsRulesOnTheirTestRows(t *testing.T) {
	s := newSample(600, 1, false)
	folds := s.folds(3)
	// So few rules are all kept.
	result, err := Fit(t.Context(), s.Data, folds, Options{Most: 3})
	if err != nil {
		t.Fatal(err)
	}
	loss := 0.0
	for k, fold := range folds {
		for _, i := range fold.Test {
			loss += s.weights[i] * math.Pow(sumsOf(result.ByFold[k], s.x[i])[0]-s.y[i][0], 2) / float64(s.Rows)
		}
	}
	if result.Loss > loss+1e-5 || result.Loss < 0.9*loss || loss > 0.13 || len(result.Model.Rules) > 3 {
		t.Errorf("the loss is %v, and that of the sets %v; the noise gives 0.09", result.Loss, loss)
	}
}

func TestSimplifyingKeepsToItsAllowance(t *testing.T) {
	s := newSample(600, 1, false)
	table := newTable(s.Data)
	g := newGrowth(table, s.folds(5), Options{})
	if _, err := g.run(t.Context()); err != nil {
		t.Fatal(err)
	}
	n := g.curve.rulesToKeep()
	whole := table.ruleSet(n, g.boosters...)
	const loss = 0.5
	short := table.simplified(table.ruleSet(n, g.boosters...), loss)
	change := 0.0
	for _, x := range s.x {
		change += math.Pow(sumsOf(short, x)[0]-sumsOf(whole, x)[0], 2) / float64(s.Rows)
	}
	if share := change / loss / removalAllowance; share > 1.02 || share < 0.5 || len(short.Rules) > len(whole.Rules)*3/4 {
		t.Errorf("%d of %d rules are left, for %v of the allowance", len(short.Rules), len(whole.Rules), share)
	}
}

func TestWhenTheGrowthStops(t *testing.T) {
	falling := curve{{0, 1}, {50, 0.5}, {100, 0.45}}
	for _, c := range []struct {
		name string
		schedule
		curve
		want bool
	}{
		{"still gaining", schedule{most: 500}, falling, false},
		{"at the limit", schedule{most: 100}, falling, true},
		{"just past the best", schedule{most: 500}, curve{{0, 1}, {100, 0.5}, {200, 0.6}}, false},
		{"long past the best", schedule{most: 500}, curve{{0, 1}, {100, 0.5}, {210, 0.6}}, true},
		{"catching up with a rival", schedule{most: 500, rival: 0.3, trial: 100}, falling, false},
		{"far behind it", schedule{most: 500, rival: 0.25, trial: 100}, falling, true},
		{"behind it after much work", schedule{most: 500, rival: 0.4, trial: 99}, falling, true},
		{"ahead of it after much work", schedule{most: 500, rival: 0.5, trial: 99}, falling, false},
	} {
		if got := c.isOver(c.curve); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}
