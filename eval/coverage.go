package eval

import (
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// An IntervalScore says how the prediction intervals of one target did on some rows.
type IntervalScore struct {
	Target string `json:"target"`
	// Level is the share of the rows that they were to cover, and Coverage the share that they did.
	Level    float64 `json:"level"`
	Coverage float64 `json:"coverage"`
	// Width is the mean distance between their ends.
	Width float64 `json:"width"`
	Rows  int     `json:"rows"`

	meanWeight float64 // their sum could overflow
}

// ScoreIntervals measures the prediction intervals of m on the rows of d that have a target, and gives a score for each target.
// In a series it passes over the rows that lack an earlier value.
func ScoreIntervals(m *trainers.Model, d *datasets.Dataset, level float64) ([]IntervalScore, error) {
	if err := m.CheckLevel(level); err != nil {
		return nil, err
	}
	d, err := crossval.Labelled(m.Encoder(), d)
	if err != nil {
		return nil, err
	}
	x, err := m.InputMatrix(d)
	if err != nil {
		return nil, err
	}
	intervals, err := m.PredictInterval(x, level)
	if err != nil {
		return nil, err
	}
	var scores []IntervalScore
	for k, target := range m.Encoder().Targets {
		s := IntervalScore{Target: target.Name, Level: level}
		for i := range d.Len() {
			lower, y, upper := intervals.Lower[i][k], d.Target(i, k), intervals.Upper[i][k]
			row := IntervalScore{Width: min(upper-lower, math.MaxFloat64), Rows: 1, meanWeight: d.Weight(i)}
			if lower <= y && y <= upper {
				row.Coverage = 1
			}
			if !math.IsNaN(row.Width) {
				s = s.Pool(row)
			}
		}
		scores = append(scores, s)
	}
	return scores, nil
}

// Pool returns the score on the rows of s and of another together. Each is zero, or comes from [ScoreIntervals] or from Pool.
func (s IntervalScore) Pool(other IntervalScore) IntervalScore {
	if other.Rows == 0 {
		return s
	}
	share := 1 / (1 + s.meanWeight/other.meanWeight*float64(s.Rows)/float64(other.Rows))
	s.Rows += other.Rows
	s.meanWeight += (other.meanWeight - s.meanWeight) * (float64(other.Rows) / float64(s.Rows))
	s.Coverage += share * (other.Coverage - s.Coverage)
	s.Width += share * (other.Width - s.Width)
	return s
}
