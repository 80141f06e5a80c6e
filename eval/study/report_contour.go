package study

import (
	"errors"
	"image/color"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plot"
)

// Limits on a contour plot: the points along each side of its grid, and the rows that are drawn on it.
const contourPoints, contourDots = 25, 300

// A side is one of the two inputs of a contour plot.
type side struct {
	column int
	grid   []float64
}

func (s side) spans(v float64) bool { return v >= s.grid[0] && v <= s.grid[len(s.grid)-1] }

// contourFigures returns the partial dependence on the two leading numeric inputs, if there are two.
func (r *report) contourFigures(a attribution) []page.Figure {
	drawn, err := newEvalSet(r.Model, r.plan.Train, contourDots)
	averaged, averagedErr := newEvalSet(r.Model, r.plan.Train, r.contourRows())
	if err := errors.Join(err, averagedErr); err != nil {
		r.err = errors.Join(r.err, err)
		return nil
	}
	sides := drawn.leadingSides(a)
	if len(sides) < 2 {
		return nil
	}
	x, y := sides[0], sides[1]
	z, err := averaged.surface(x, y, a.output)
	r.err = errors.Join(r.err, err)
	if err != nil || !numeric.IsFinite(floats.Sum(slices.Concat(z...))) {
		return nil
	}
	surface := plot.Surface{
		XLabel: r.enc.Inputs[x.column].Name, YLabel: r.enc.Inputs[y.column].Name, ZLabel: r.outputName(a.output),
		X: x.grid, Y: y.grid, Z: z,
	}
	caption := "The " + r.outputName(a.output) + " over the two leading numeric inputs."
	if len(r.enc.Inputs) > 2 {
		caption += " It is the mean over " + r.trainingSample(len(averaged.rows)) +
			", whose other inputs stay as they are (partial dependence)."
	}
	caption += " The dots are " + r.trainingSample(len(drawn.rows)) + ", but for extreme or missing values."
	caption += " Far from them the model is guessing."
	return []page.Figure{r.figure(r.forOutput("contour", a.output), "Contours", caption, r.drawContours(surface, drawn, x, y, a.output))}
}

// contourRows returns the number to average over, which is lower for a large network.
func (r *report) contourRows() int {
	const least, most, budget = 8, 100, 1_000_000
	return min(max(budget/r.Model.Network().NumParams(), least), most)
}

// leadingSides returns up to two inputs that have an effect, and a range of values.
// A date is none, being a trend and cycles at once, and nor is a number with two values.
func (set evalSet) leadingSides(a attribution) (sides []side) {
	for _, column := range a.leading {
		input := set.model.Encoder().Inputs[column]
		if len(sides) == 2 || floats.Norm(a.effects[column], 1) == 0 {
			break
		}
		if len(input.Categories) > 0 || input.Date {
			continue
		}
		grid, _ := gridOf(set.sortedValues(column))
		if len(grid) > 2 && grid[0] < grid[len(grid)-1] {
			sides = append(sides, side{column, evenSteps(grid[0], grid[len(grid)-1], contourPoints)})
		}
	}
	return sides
}

// surface returns the mean of one output at each point of a grid.
func (set evalSet) surface(x, y side, output int) ([][]float64, error) {
	z := make([][]float64, len(x.grid))
	total := floats.Sum(set.weights)
	for i, u := range x.grid {
		z[i] = make([]float64, len(y.grid))
		for j, v := range y.grid {
			change := func(raw []float64, _ int) { raw[x.column], raw[y.column] = u, v }
			add := func(row int, predicted []float64) { z[i][j] += predicted[output] * set.weights[row] / total }
			if err := set.eachPrediction(change, add); err != nil {
				return nil, err
			}
		}
	}
	return z, nil
}

// drawContours marks the rows of the set, and among them those of the class whose score is drawn.
func (r *report) drawContours(s plot.Surface, set evalSet, x, y side, output int) *plot.Sheet {
	others := plot.DotsOf(color.NRGBA{A: 140}, 1.3, "other rows")
	var legend []plot.Series
	if r.enc.Task == datasets.Classify {
		legend = []plot.Series{plot.DotsOf(plot.Color(1), 1.7, r.enc.Classes[output]), others}
	}
	p := plot.NewContours(compactWidth, squareHeight, s, legend...)
	for i, row := range set.rows {
		dot := others
		if legend != nil && set.truths[i][output] == 1 {
			dot = legend[0]
		}
		if u, v := row[x.column], row[y.column]; x.spans(u) && y.spans(v) {
			p.Add(dot, []float64{u}, []float64{v})
		}
	}
	return p.Sheet
}
