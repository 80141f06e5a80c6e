package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A sample holds the runs of one algorithm on one problem.
type sample struct {
	algorithm int
	// all are the runs, and records those that have a score.
	all, records []eval.Record
	// costs are the scores, negated if higher is better, in ascending order. An infeasible run costs +Inf.
	// A function's errors are rounded as by [resolved].
	costs []float64
	byRun map[int]float64

	failed, infeasible int
	// mean and deviation describe the feasible costs.
	mean, deviation float64
	// rank counts from 1 by the median, and is shared by equal medians. It is 0 without a score.
	rank int
	// imported is true if another program made the algorithm's runs, of which this problem may have none.
	imported bool
}

// orient turns a score into a cost, or a cost into a score.
func orient(p eval.ProblemInfo, v float64) float64 {
	if p.HigherIsBetter {
		return 0 - v // unlike -v, never −0
	}
	return v
}

// resolved rounds a function's error to the 13th digit of its value. The later ones are the rounding of the function's own arithmetic.
func resolved(p eval.ProblemInfo, score float64) float64 {
	const digits = 13
	size := max(math.Abs(p.Optimum), math.Abs(p.Optimum+score))
	if !p.Function || p.Front != nil || score == 0 || !numeric.IsFinite(size) {
		return score
	}
	lostToOptimum := int(math.Floor(math.Log10(size)) - math.Floor(math.Log10(math.Abs(score))))
	if lostToOptimum >= digits {
		return 0
	}
	return numeric.Significant(score, digits-lostToOptimum)
}

func newSample(p eval.ProblemInfo, algorithm int, records []eval.Record) *sample {
	s := &sample{algorithm: algorithm, all: records, byRun: map[int]float64{}}
	var feasible []float64
	for _, r := range records {
		cost := orient(p, resolved(p, r.Score))
		switch {
		case r.Failure != "" || math.IsNaN(r.Score):
			s.failed++
			continue
		case !r.Feasible && math.IsInf(r.Score, 1):
			s.infeasible++
			cost = math.Inf(1)
		default:
			feasible = append(feasible, cost)
		}
		s.records = append(s.records, r)
		s.costs = append(s.costs, cost)
		s.byRun[r.Run] = cost
	}
	slices.Sort(s.costs)
	s.mean, s.deviation = moments(feasible)
	return s
}

func (s *sample) empty() bool { return len(s.costs) == 0 }

// made counts the runs, with those that failed.
func (s *sample) made() int { return len(s.costs) + s.failed }

func (s *sample) median() float64 { return quantile(s.costs, 0.5) }

// summary returns the best, median, mean and worst scores, and their deviation.
func (s *sample) summary(p eval.ProblemInfo) []float64 {
	best := quantile(s.costs, 0)
	worst := quantile(s.costs, 1)
	return []float64{orient(p, best), orient(p, s.median()), orient(p, s.mean), orient(p, worst), s.deviation}
}

// moments returns the mean and the sample's standard deviation, or NaN for what x leaves undefined.
func moments(x []float64) (mean, deviation float64) {
	if len(x) == 0 {
		return math.NaN(), math.NaN()
	}
	// Errors such as 1e-200 are common, and their squares would vanish.
	_, exponent := math.Frexp(max(-slices.Min(x), slices.Max(x)))
	scaled := make([]float64, len(x))
	for i, v := range x {
		scaled[i] = math.Ldexp(v, -exponent)
	}
	mean, deviation = stat.MeanStdDev(scaled, nil)
	return math.Ldexp(mean, exponent), math.Ldexp(deviation, exponent)
}

// quantile interpolates as NumPy does. Unlike stat.Quantile it gives the usual median, and allows infinities.
func quantile(sorted []float64, q float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	whole, part := math.Modf(q * float64(len(sorted)-1))
	lo := sorted[int(whole)]
	hi := sorted[int(whole+math.Ceil(part))]
	if lo == hi || math.IsInf(hi, 1) {
		return hi
	}
	return lo*(1-part) + hi*part
}

// rescored returns the runs of s as a sample on p, each with the score that rescore gives it.
func (s *sample) rescored(p eval.ProblemInfo, rescore func(eval.Record) eval.Record) *sample {
	var records []eval.Record
	for _, r := range s.all {
		records = append(records, rescore(r))
	}
	other := newSample(p, s.algorithm, records)
	other.imported = s.imported
	return other
}
