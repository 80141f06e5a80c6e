package optima

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/trainers"
)

const profileSteps, mostCategories = 81, 16

// A profile is the model's answer as one input changes, while the others stay as they are in the suggested point.
type profile struct {
	input int
	// xs is in ascending order, and holds the suggested point's own value at the index best.
	xs      []float64
	best    int
	outputs *mat.Dense
	// intervals is nil if there are none.
	intervals *trainers.Intervals
	outside   []bool
}

// candidates returns values that input j could take, as the model reads them.
func (r *Report) candidates(j int) (values []float64) {
	in := r.Result.Inputs[j]
	for _, choice := range in.Choices {
		category := slices.Index(r.encoder().Inputs[j].Categories, choice)
		number, isNumber := celltext.ParseNumber(choice)
		switch {
		case category >= 0 && len(values) < mostCategories-1:
			values = append(values, float64(category))
		case isNumber && !r.isCategory(j):
			values = append(values, number)
		}
	}
	if len(in.Choices) > 0 {
		return values
	}
	values = floats.Span(make([]float64, profileSteps), in.Low, in.High)
	if in.Whole {
		for i, v := range values {
			values[i] = math.Round(v)
		}
	}
	return values
}

func (r *Report) profileOf(j int) (profile, error) {
	point := r.suggested().X
	xs := append(r.candidates(j), point[j])
	slices.Sort(xs)
	xs = slices.Compact(xs)
	rows := mat.NewDense(len(xs), len(point), nil)
	for i, x := range xs {
		rows.SetRow(i, point)
		rows.Set(i, j, x)
	}
	predictions, err := r.Model.PredictMatrix(rows)
	if err != nil {
		return profile{}, err
	}
	p := profile{input: j, xs: xs, best: slices.Index(xs, point[j]), outputs: predictions.Values, outside: make([]bool, len(xs))}
	outside, err := r.Model.Outside(rows)
	if err != nil && !errors.Is(err, trainers.ErrNoRegion) {
		return profile{}, err
	}
	for _, e := range outside {
		p.outside[e.Row] = true
	}
	if !r.hasIntervals() {
		return p, nil
	}
	p.intervals, err = r.Model.PredictInterval(rows, r.Result.Interval)
	return p, err
}

// extent returns the values that an axis for output k must hold.
func (p profile) extent(k int) []float64 {
	values := mat.Col(nil, k, p.outputs)
	if p.intervals != nil {
		for i := range p.xs {
			values = append(values, p.intervals.Lower[i][k], p.intervals.Upper[i][k])
		}
	}
	return values
}
