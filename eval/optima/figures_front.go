package optima

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/internal/plot"
	"github.com/wolfnet-go/wolfnet/trainers/optimize"
)

const pointRadius, boundRadius vg.Length = 2.2, 1.3

func (r *Report) drawFront(width vg.Length) *plot.Sheet {
	f := plot.Front{Marked: r.suggested().Goals, MarkedName: "suggested compromise"}
	for g := range r.Query.Goals {
		f.Labels = append(f.Labels, r.goalWords(g))
		if k := r.outputOf(g); k >= 0 && r.hasIntervals() {
			f.Sets = append(f.Sets, r.intervalDots(g, k))
		}
	}
	inside := plot.PointSet{Series: dots(false)}
	outside := plot.PointSet{Series: dots(true)}
	for _, p := range r.Result.Points {
		if p.Outside == "" {
			inside.Points = append(inside.Points, p.Goals)
		} else {
			outside.Points = append(outside.Points, p.Goals)
		}
	}
	f.Sets = slices.DeleteFunc(append(f.Sets, inside, outside), func(set plot.PointSet) bool { return set.Points == nil })
	return f.Draw("", width)
}

func dots(outside bool) plot.Series {
	if outside {
		return plot.DotsOf(plot.Color(1), pointRadius, "outside the training region")
	}
	return plot.DotsOf(plot.Color(0), pointRadius, "front")
}

// intervalDots shows the intervals of goal g, which is target k. With two goals they are the ends of every point's,
// which run beside the front. More goals give clouds of points, so there the compromise's alone is drawn, as a row of dots.
func (r *Report) intervalDots(g, k int) plot.PointSet {
	const firstColour, opacity, dotsInRow = 2, 0.7, 40
	points, perPoint := r.Result.Points, 2
	if len(r.Query.Goals) > 2 {
		points, perPoint = []optimize.Point{r.suggested()}, dotsInRow
	}
	name := fmt.Sprintf("%s of %s", r.intervalWords(), r.outputLabel(k))
	set := plot.PointSet{Series: plot.DotsOf(plot.Tint(firstColour+g, opacity), boundRadius, name)}
	for _, p := range points {
		for _, v := range floats.Span(make([]float64, perPoint), p.Lower[k], p.Upper[k]) {
			moved := slices.Clone(p.Goals)
			moved[g] = v
			set.Points = append(set.Points, moved)
		}
	}
	return set
}

// frontPanels draws each input against the first goal.
func (r *Report) frontPanels() (panels []panel) {
	for _, j := range r.drawnInputs() {
		label := r.Result.Inputs[j].Name
		panels = append(panels, panel{fmt.Sprint("input-", j+1), "Along the front: " + label, r.drawAlongFront(j)})
	}
	return panels
}

func (r *Report) drawAlongFront(j int) *plot.Sheet {
	xs, ys := r.values(goal(0)), r.values(input(j))
	var axis plot.Axis
	height := panelHeight
	if r.isCategory(j) {
		used := slices.Compact(slices.Sorted(slices.Values(ys)))
		axis, height = r.categoryAxis(j, used)
		for i, category := range ys {
			ys[i] = float64(slices.Index(used, category))
		}
	} else {
		// With the whole range on the axis, an input that hardly changes looks so.
		axis = plot.Linear(r.Result.Inputs[j].Name, append(r.candidates(j), ys...)...)
	}
	p := plot.NewPlot(panelWidth, height, plot.Linear(r.goalWords(0), xs...), axis)
	for i, point := range r.Result.Points {
		p.Add(dots(point.Outside != ""), xs[i:i+1], ys[i:i+1])
	}
	at := r.Result.Compromise
	p.Add(plot.RingOf(""), xs[at:at+1], ys[at:at+1])
	return p.Sheet
}
