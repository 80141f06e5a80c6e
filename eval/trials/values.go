package trials

import (
	"slices"

	"gonum.org/v1/plot/vg/draw"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plot"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A valueAxis shows the values of one objective. It leaves wild outliers off its scale, where they would squash all the others.
type valueAxis struct {
	plot.Axis
	objective   int
	best, worst float64
}

func (r *Report) newValueAxis(objective int) valueAxis {
	var values []float64
	for _, t := range r.Trials {
		if !t.Failed() && numeric.IsFinite(valuesOf(t)[objective]) {
			values = append(values, valuesOf(t)[objective])
		}
	}
	if len(values) == 0 {
		values = []float64{0}
	}
	slices.Sort(values)
	values = slices.Compact(values)
	if r.Maximize {
		slices.Reverse(values)
	}
	values = withoutOutliers(values)
	axis := plot.Axis{Label: r.valueName(objective), Scale: plot.NewScale(values, true)}
	return valueAxis{axis, objective, values[0], values[len(values)-1]}
}

// withoutOutliers takes distinct values from the best to the worst. It drops the last few if they lie far beyond the scale of the rest.
func withoutOutliers(values []float64) []float64 {
	const mostDropped, droppedShare, far = 20, 5, 2
	for n := len(values) - min(len(values)/droppedShare, mostDropped); n < len(values); n++ {
		scale := plot.NewScale(values[:n], true)
		at := scale.At(values[n])
		isOffLogScale := scale.IsLog() && values[n] < 0
		if at < -far || at > 1+far || isOffLogScale {
			return values[:n]
		}
	}
	return values
}

// place returns the value at which a trial is drawn. One that failed is at the worst end.
func (a valueAxis) place(t metaheur.Trial) float64 {
	if t.Failed() {
		return a.worst
	}
	return min(max(valuesOf(t)[a.objective], min(a.best, a.worst)), max(a.best, a.worst))
}

// A group holds the trials that are drawn alike.
type group struct {
	plot.Series
	trials []int
}

// groups returns those that have any trials, each with at most so many.
func (r *Report) groups(a valueAxis, most int) []group {
	const plain, infeasible, outside, offScale, failed = 0, 1, 2, 3, 4
	groups := []group{
		plain:      {Series: plot.DotsOf(plot.Tint(0, 0.6), dotRadius, "trial")},
		infeasible: {Series: plot.MarksOf(draw.RingGlyph{}, plot.Color(4), "breaks a constraint")},
		outside:    {Series: plot.MarksOf(draw.SquareGlyph{}, plot.Color(5), "outside the ranges")},
		offScale:   {Series: plot.MarksOf(draw.PyramidGlyph{}, plot.Color(3), "off the scale")},
		failed:     {Series: plot.MarksOf(draw.CrossGlyph{}, plot.Color(1), "failed")},
	}
	for i, t := range r.Trials {
		kind := plain
		switch {
		case t.Failed():
			kind = failed
		case a.place(t) != valuesOf(t)[a.objective]:
			kind = offScale
		case !r.isInside(t):
			kind = outside
		case violation(t) > 0:
			kind = infeasible
		}
		groups[kind].trials = append(groups[kind].trials, i)
	}
	for g := range groups {
		groups[g].trials = spaced(groups[g].trials, most)
	}
	return slices.DeleteFunc(groups, func(g group) bool { return len(g.trials) == 0 })
}

// spaced returns at most so many of some indices, evenly spaced.
func spaced(indices []int, most int) (some []int) {
	for _, n := range numeric.Spaced(len(indices), most) {
		some = append(some, indices[n])
	}
	return some
}

func legendOf(groups []group) (legend []plot.Series) {
	for _, g := range groups {
		legend = append(legend, g.Series)
	}
	return legend
}

// each returns a number for each of some indices.
func each(indices []int, of func(i int) float64) []float64 {
	values := make([]float64, len(indices))
	for n, i := range indices {
		values[n] = of(i)
	}
	return values
}
