package trials

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// Averaged returns a copy of r in which the trials at one point all have their mean outcome,
// so that the luckiest is not taken for the best. Those that failed stay as they are. It reports whether any point has several.
func (r *Report) Averaged() (averaged *Report, hasRepeats bool) {
	atPoint := map[uint64][]int{}
	for i, t := range r.Trials {
		if !t.Failed() {
			key := numeric.HashRow(t.X)
			atPoint[key] = append(atPoint[key], i)
		}
	}
	averaged = new(*r)
	averaged.Trials = slices.Clone(r.Trials)
	for _, repeats := range atPoint {
		if len(repeats) == 1 {
			continue
		}
		hasRepeats = true
		mean := r.meanOutcome(repeats)
		for _, i := range repeats {
			averaged.Trials[i].Outcome = mean
		}
	}
	return averaged, hasRepeats
}

func (r *Report) meanOutcome(trials []int) metaheur.Outcome {
	first := r.Trials[trials[0]]
	sum := metaheur.Outcome{Value: first.Value, Values: slices.Clone(first.Values), Constraints: slices.Clone(first.Constraints)}
	for _, i := range trials[1:] {
		t := r.Trials[i]
		if len(t.Values) != len(sum.Values) || len(t.Constraints) != len(sum.Constraints) {
			return first.Outcome // the report is refused later
		}
		sum.Value += t.Value
		floats.Add(sum.Values, t.Values)
		floats.Add(sum.Constraints, t.Constraints)
	}
	n := float64(len(trials))
	sum.Value /= n
	floats.Scale(1/n, sum.Values)
	floats.Scale(1/n, sum.Constraints)
	return sum
}
