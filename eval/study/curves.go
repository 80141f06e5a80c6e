package study

import (
	"cmp"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/eval/metrics"
)

// This file computes the curves of a classifier, for one class against the rest.

// A binaryCase is one row's score for a class, and whether the row is of that class.
type binaryCase struct {
	score    float64
	positive bool
}

// An operatingPoint counts the cases that score at least some threshold.
type operatingPoint struct{ truePositives, falsePositives float64 }

// operatingPoints returns one for each distinct score, from the highest down. It sorts the cases.
func operatingPoints(cases []binaryCase) []operatingPoint {
	slices.SortFunc(cases, func(a, b binaryCase) int { return cmp.Compare(b.score, a.score) })
	var points []operatingPoint
	var p operatingPoint
	for i, c := range cases {
		if c.positive {
			p.truePositives++
		} else {
			p.falsePositives++
		}
		if i+1 == len(cases) || cases[i+1].score != c.score {
			points = append(points, p)
		}
	}
	return points
}

// prevalence returns the share of the cases that are positive.
func prevalence(cases []binaryCase) float64 {
	positives := 0
	for _, c := range cases {
		if c.positive {
			positives++
		}
	}
	return float64(positives) / float64(len(cases))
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
	positive, scores := make([]bool, len(cases)), make([]float64, len(cases))
	for i, one := range cases {
		positive[i], scores[i] = one.positive, one.score
	}
	c.area = metrics.AUC(positive, scores)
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
	const z = 1.96
	var counts, scores, positives [10]float64
	for _, c := range cases {
		i := min(max(int(c.score*float64(len(counts))), 0), len(counts)-1)
		counts[i]++
		scores[i] += c.score
		if c.positive {
			positives[i]++
		}
	}
	for i, n := range counts {
		if n == 0 {
			continue
		}
		centre := (positives[i] + z*z/2) / (n + z*z)
		halfWidth := z * math.Sqrt(positives[i]*(n-positives[i])/n+z*z/4) / (n + z*z)
		bins = append(bins, bin{score: scores[i] / n, share: positives[i] / n, low: centre - halfWidth, high: centre + halfWidth})
	}
	return bins
}
