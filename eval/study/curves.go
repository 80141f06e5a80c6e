package study

import (
	"cmp"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/eval/internal/weighted"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// This file computes the curves of a classifier, for one class against the rest.

// A binaryCase is one row's score for a class, and whether the row is of that class.
type binaryCase struct {
	score    float64
	positive bool
	weight   float64
}

// An operatingPoint sums the weights of the cases that score at least some threshold.
type operatingPoint struct{ truePositives, falsePositives float64 }

// operatingPoints returns one for each distinct score, from the highest down. It sorts the cases.
func operatingPoints(cases []binaryCase) []operatingPoint {
	slices.SortFunc(cases, func(a, b binaryCase) int { return cmp.Compare(b.score, a.score) })
	var points []operatingPoint
	var p operatingPoint
	for i, c := range cases {
		if c.positive {
			p.truePositives += c.weight
		} else {
			p.falsePositives += c.weight
		}
		if i+1 == len(cases) || cases[i+1].score != c.score {
			points = append(points, p)
		}
	}
	return points
}

// prevalence returns the share of the weight that is in positive cases.
func prevalence(cases []binaryCase) float64 {
	var positives, total float64
	for _, c := range cases {
		total += c.weight
		if c.positive {
			positives += c.weight
		}
	}
	return positives / total
}

// A curve is a line through the unit square, and the area below it.
type curve struct {
	x, y []float64
	area float64
}

// add extends the line. A point that the eye could not tell from the last but one replaces the last.
func (c *curve) add(x, y float64) {
	const resolution = 0.003
	n := len(c.x)
	if n >= 2 && math.Abs(x-c.x[n-2]) < resolution && math.Abs(y-c.y[n-2]) < resolution {
		c.x, c.y = c.x[:n-1], c.y[:n-1]
	}
	c.x = append(c.x, x)
	c.y = append(c.y, y)
}

// rocCurve needs both positive and negative cases.
func rocCurve(cases []binaryCase) (c curve) {
	points := operatingPoints(cases)
	all := points[len(points)-1]
	c.add(0, 0)
	for _, p := range points {
		c.add(p.falsePositives/all.falsePositives, p.truePositives/all.truePositives)
	}
	positive, scores, weights := make([]bool, len(cases)), make([]float64, len(cases)), make([]float64, len(cases))
	for i, one := range cases {
		positive[i], scores[i], weights[i] = one.positive, one.score, one.weight
	}
	c.area = weighted.AUC(positive, scores, weights)
	return c
}

// precisionCurve goes in steps, so that its area is the average precision.
func precisionCurve(cases []binaryCase) (c curve) {
	points := operatingPoints(cases)
	all := points[len(points)-1]
	recalled := 0.0
	for _, p := range points {
		recall, precision := p.truePositives/all.truePositives, p.truePositives/(p.truePositives+p.falsePositives)
		if recall == recalled {
			continue
		}
		c.add(recalled, precision)
		c.add(recall, precision)
		c.area += (recall - recalled) * precision
		recalled = recall
	}
	return c
}

// A bin holds cases of similar scores: their mean score, the share that is positive, and Wilson's 95% interval for that.
type bin struct{ score, share, low, high float64 }

// calibrate sorts cases into ten bins of equal width, and returns those that are not empty.
func calibrate(cases []binaryCase) (bins []bin) {
	var byBin [10][]binaryCase
	for _, c := range cases {
		i := min(max(int(c.score*float64(len(byBin))), 0), len(byBin)-1)
		byBin[i] = append(byBin[i], c)
	}
	for _, inBin := range byBin {
		if len(inBin) > 0 {
			bins = append(bins, newBin(inBin))
		}
	}
	return bins
}

// newBin takes the interval from the effective number of the cases, so that the unit of the weights does not matter.
func newBin(cases []binaryCase) bin {
	const z = 1.96
	var weights []float64
	var total, scores, positives float64
	for _, c := range cases {
		weights = append(weights, c.weight)
		total += c.weight
		scores += c.weight * c.score
		if c.positive {
			positives += c.weight
		}
	}
	n := numeric.EffectiveRows(weights)
	successes, failures := positives*(n/total), (total-positives)*(n/total)
	centre := (successes + z*z/2) / (n + z*z)
	halfWidth := z * math.Sqrt(successes*failures/n+z*z/4) / (n + z*z)
	return bin{score: scores / total, share: positives / total, low: centre - halfWidth, high: centre + halfWidth}
}
