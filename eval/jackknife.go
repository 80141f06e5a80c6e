package eval

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/trainers"
)

const (
	jackknifeBlocks  = 30
	maxJackknifeRows = 20_000
)

// jackknife returns the standard error of each score of m on some labelled rows, for each target.
// It leaves out one block of rows at a time, and returns the number of blocks too.
func jackknife(m *trainers.Model, rows *datasets.Dataset) (standardErrors []Scores, blocks int, err error) {
	sample, err := rows.Subset(jackknifeOrder(rows))
	if err != nil {
		return nil, 0, err
	}
	whole, err := predict(m, sample)
	if err != nil {
		return nil, 0, err
	}
	starts := append(numeric.Spaced(sample.Len(), jackknifeBlocks), sample.Len())
	blocks = len(starts) - 1
	replicates := make([][]Scores, len(rows.Targets()))
	for b := range blocks {
		all, byTarget := whole.without(starts[b], starts[b+1]).scoresByTarget()
		if byTarget == nil {
			byTarget = []Scores{all}
		}
		for k, scores := range byTarget {
			replicates[k] = append(replicates[k], scores)
		}
	}
	sampled := float64(sample.Len()) / float64(rows.Len())
	for _, ofTarget := range replicates {
		standardErrors = append(standardErrors, jackknifeErrors(ofTarget, sampled))
	}
	return standardErrors, blocks, nil
}

// without returns an outcome of one part, less the rows from one up to another. Some must be left.
func (o outcome) without(from, to int) outcome {
	p := o.parts[0]
	n, width := p.Values.Dims()
	rows, _ := p.Rows.Subset(slices.Delete(numeric.Spaced(n, n), from, to)) // they are in range
	values := p.Values.RawMatrix().Data
	rest := &trainers.Predictions{Values: mat.NewDense(rows.Len(), width, slices.Concat(values[:from*width], values[to*width:]))}
	if p.Classes != nil {
		rest.Classes = slices.Concat(p.Classes[:from], p.Classes[to:])
	}
	return newOutcome(rows, rest, o.positive, o.costs)
}

// jackknifeOrder returns the rows to use, at random. Those of a series stay in order, so that like errors share a block.
func jackknifeOrder(rows *datasets.Dataset) []int {
	order := rand.New(rand.NewPCG(0, 0)).Perm(rows.Len())
	order = order[:min(len(order), maxJackknifeRows)]
	if rows.Sampling().ByTime {
		slices.Sort(order)
	}
	return order
}

// jackknifeErrors returns the standard errors for a whole table, from replicates on the given share of its rows.
// One is NaN if any replicate lacks the metric.
func jackknifeErrors(replicates []Scores, sampled float64) Scores {
	standardErrors := Scores{}
	values := make([]float64, len(replicates))
	for metric := range replicates[0] {
		for b, scores := range replicates {
			values[b] = scores.get(metric)
		}
		standardErrors[metric] = math.Sqrt(sampled * float64(len(values)-1) * stat.PopVariance(values, nil))
	}
	return standardErrors
}
