package plot

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A Swarm is one row of a beeswarm plot.
type Swarm struct {
	Values []float64
	// Shades colours each value's dot: from 0 for low to 1 for high, or NaN for grey.
	Shades []float64
}

// A Beeswarm shows the distributions of some values about 0, with a dot for each.
type Beeswarm struct {
	// Label is for the values, ShadeLabel for the colours, and GreyLabel for the dots without one.
	Label, ShadeLabel, GreyLabel string
	// Names is from [Rows], with one for each swarm.
	Names  Axis
	Swarms []Swarm
}

const swarmRadius vg.Length = 1.5

// lowToHigh passes through purple, since the direct way from blue to orange is through grey.
var lowToHigh = gradient{0x0085d0, 0x8f4bb0, 0xe8500a}

// shadedDots returns the series for a shade.
func shadedDots(shade float64, name string) Series {
	c := color.NRGBA{R: 0x90, G: 0x94, B: 0x9a}
	if !math.IsNaN(shade) {
		c = lowToHigh.at(shade)
	}
	c.A = 215
	return DotsOf(c, swarmRadius, name)
}

// Draw returns the figure.
func (b Beeswarm) Draw(width vg.Length) *Sheet {
	p := b.newPlot(width)
	p.Segment(Guide(), 0, -0.5, 0, float64(len(b.Swarms))-0.5)
	for row, s := range b.Swarms {
		for i, at := range p.swarm(s.Values, float64(row)) {
			p.DrawGlyphNoClip(shadedDots(s.Shades[i], "").Dot, at)
		}
	}
	return p.Sheet
}

// newPlot returns the axes, below a legend for the colours that occur.
func (b Beeswarm) newPlot(width vg.Length) *Plot {
	const leastRowHeight, leastRows, axisHeight, steps = 22, 4, 45, 24
	values := []float64{0}
	var shades []float64
	for _, s := range b.Swarms {
		values = append(values, s.Values...)
		shades = append(shades, s.Shades...)
	}
	x := Linear(b.Label, values...)
	height := max(b.Names.RowHeight(), leastRowHeight)*vg.Length(max(len(b.Swarms), leastRows)) + axisHeight
	var legend []Series
	if floats.HasNaN(shades) {
		legend = []Series{shadedDots(math.NaN(), b.GreyLabel)}
	}
	if !slices.ContainsFunc(shades, numeric.IsFinite) {
		return NewPlot(width, height, x, b.Names, legend...)
	}
	bar := colourBar{b.ShadeLabel, lowToHigh.steps(steps), []Tick{{Value: 0, Label: "low"}, {Value: 1, Label: "high"}}}
	return newPlotWithBar(width, height, x, b.Names, bar, legend...)
}

// swarm returns the places of a row's dots. Those that would cover one another go above and below in turn, as far as the row has room.
func (p *Plot) swarm(values []float64, row float64) []vg.Point {
	const halfRow = 0.36
	places := make([]vg.Point, len(values))
	layers := make([]float64, len(values))
	counts := map[int]int{}
	for i, v := range values {
		places[i] = p.At(v, row)
		bin := int(places[i].X / swarmRadius)
		layers[i] = float64((counts[bin] + 1) / 2)
		if counts[bin]%2 == 0 {
			layers[i] *= -1
		}
		counts[bin]++
	}
	room := p.At(0, row-halfRow).Y - p.At(0, row).Y
	spacing := min(swarmRadius*1.5, room/vg.Length(max(slices.Max(layers), 1)))
	for i := range places {
		places[i].Y += spacing * vg.Length(layers[i])
	}
	return places
}
