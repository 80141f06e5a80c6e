package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/series"
	"github.com/wolfnet-go/wolfnet/trainers/internal/ridge"
)

// An effect is what the inputs add to a series at each step or, in logs, multiply it by. The zero effect is none.
type effect struct {
	sizes  []float64 // the last holds for all later steps
	inLogs bool
}

// fitEffect is a ridge regression of the changes of a series on those of its inputs, each without its seasonal means.
// Changes keep a common trend from passing for an effect. It takes logs if the values are then the likelier.
func fitEffect(t track, period int) effect {
	if len(t.inputs) == 0 {
		return effect{}
	}
	plain, squares := regress(t.values, t.inputs, period)
	present := numeric.SortedPresent(t.values)
	if present[0] <= 0 {
		return effect{sizes: plain}
	}
	inLogs, logSquares := regress(logs(t.values), t.inputs, period)
	typical := stat.GeometricMean(present, nil) // converts an error in logs to one in units
	if logSquares*typical*typical < squares {
		return effect{sizes: inLogs, inLogs: true}
	}
	return effect{sizes: plain}
}

// regress returns the effect at each step, with a mean of 0 over those of y, and the squared errors of the changes.
func regress(y []float64, inputs [][]float64, period int) (sizes []float64, squares float64) {
	const leastChanges = 4
	changesOf := func(values []float64) []float64 {
		// The inputs get the gaps of y, or their changes there would seem to have no effect.
		values = slices.Clone(values[:len(y)])
		for t, v := range y {
			if math.IsNaN(v) {
				values[t] = v
			}
		}
		changes := series.Changes(series.Interpolate(values))
		if len(changes) >= 2*period {
			return series.WithoutMeans(changes, period)
		}
		return changes
	}
	if len(y) <= leastChanges {
		return nil, 0
	}
	x := mat.NewDense(len(y)-1, len(inputs), nil)
	scales := make([]float64, len(inputs))
	for j, input := range inputs {
		const rounding = 1e-9
		changes := changesOf(input)
		if spread := stat.StdDev(changes, nil); spread > rounding*series.MeanChange(input[:len(y)], 1) {
			scales[j] = 1 / spread
		}
		floats.Scale(scales[j], changes)
		x.SetCol(j, changes)
	}
	problem, ok := ridge.New(x, mat.NewDense(len(y)-1, 1, changesOf(y)), nil)
	if !ok {
		return nil, 0
	}
	penalty, _ := problem.BestPenalty()
	sizes = make([]float64, len(inputs[0]))
	for j, weight := range problem.Solve(penalty)[:len(inputs)] {
		floats.AddScaled(sizes, weight*scales[j], inputs[j])
	}
	floats.AddConst(-stat.Mean(sizes[:len(y)], nil), sizes)
	errors, _ := problem.Errors(penalty)
	return sizes, floats.Sum(errors)
}

// apply adds the effect of step t to v, so many times.
func (e effect) apply(v float64, t int, times float64) float64 {
	if e.sizes == nil {
		return v
	}
	size := times * e.sizes[min(t, len(e.sizes)-1)]
	if e.inLogs {
		return v * math.Exp(size)
	}
	return v + size
}

// removeFrom returns the series as it would have been with its usual inputs.
func (e effect) removeFrom(y []float64) []float64 {
	bare := make([]float64, len(y))
	for t, v := range y {
		bare[t] = e.apply(v, t, -1)
	}
	return bare
}

func logs(y []float64) []float64 {
	out := make([]float64, len(y))
	for t, v := range y {
		out[t] = math.Log(v)
	}
	return out
}
