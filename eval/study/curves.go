package study

import (
	"cmp"
	"math"
	"slices"
)

// This file works out the curves of a classifier, from cases of one question such as "is it of class k?".

// A trial is one row's score for a question, and whether the answer is yes.
type trial struct {
	score float64
	yes   bool
}

// A cut counts the trials that score at least some threshold.
type cut struct{ hits, falseAlarms float64 }

// cutsOf returns one for each different score, from the highest down. It sorts the trials.
func cutsOf(trials []trial) []cut {
	slices.SortFunc(trials, func(a, b trial) int { return cmp.Compare(b.score, a.score) })
	var cuts []cut
	var c cut
	for i, t := range trials {
		if t.yes {
			c.hits++
		} else {
			c.falseAlarms++
		}
		if i+1 == len(trials) || trials[i+1].score != t.score {
			cuts = append(cuts, c)
		}
	}
	return cuts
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

// rocCurve needs trials with both answers.
func rocCurve(cuts []cut) (c curve) {
	all := cuts[len(cuts)-1]
	c.add(0, 0)
	var before cut
	for _, now := range cuts {
		c.add(now.falseAlarms/all.falseAlarms, now.hits/all.hits)
		c.area += (now.falseAlarms - before.falseAlarms) / all.falseAlarms * (now.hits + before.hits) / 2 / all.hits
		before = now
	}
	return c
}

// precisionCurve goes in steps, so that its area is the average precision.
func precisionCurve(cuts []cut) (c curve) {
	all := cuts[len(cuts)-1]
	recalled := 0.0
	for _, now := range cuts {
		recall, precision := now.hits/all.hits, now.hits/(now.hits+now.falseAlarms)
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

// A bin holds trials of like scores: their mean score, the share with a yes, and Wilson's 95% interval for that.
type bin struct{ score, share, low, high float64 }

// calibrate sorts trials into ten bins of equal width, and returns those that are not empty.
func calibrate(trials []trial) (bins []bin) {
	const z = 1.96
	var counts, scores, hits [10]float64
	for _, t := range trials {
		i := min(max(int(t.score*float64(len(counts))), 0), len(counts)-1)
		counts[i]++
		scores[i] += t.score
		if t.yes {
			hits[i]++
		}
	}
	for i, n := range counts {
		if n == 0 {
			continue
		}
		centre := (hits[i] + z*z/2) / (n + z*z)
		reach := z * math.Sqrt(hits[i]*(n-hits[i])/n+z*z/4) / (n + z*z)
		bins = append(bins, bin{score: scores[i] / n, share: hits[i] / n, low: centre - reach, high: centre + reach})
	}
	return bins
}
