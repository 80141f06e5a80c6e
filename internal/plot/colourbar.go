package plot

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A gradient runs evenly through some colours, as 0xRRGGBB.
type gradient []uint32

// at returns the colour at a place from 0 to 1.
func (g gradient) at(place float64) color.NRGBA {
	place *= float64(len(g) - 1)
	i := min(int(place), len(g)-2)
	share := place - float64(i)
	mix := func(shift int) uint8 {
		from, to := float64(uint8(g[i]>>shift)), float64(uint8(g[i+1]>>shift))
		return uint8(from + share*(to-from) + 0.5)
	}
	return color.NRGBA{R: mix(16), G: mix(8), B: mix(0), A: 255}
}

// steps returns so many colours, from the middle of equal parts of the gradient.
func (g gradient) steps(n int) []color.NRGBA {
	colours := make([]color.NRGBA, n)
	for i := range colours {
		colours[i] = g.at((float64(i) + 0.5) / float64(n))
	}
	return colours
}

// A colourBar is a legend for colours that stand for numbers. Its ticks have places from 0 to 1.
type colourBar struct {
	label   string
	colours []color.NRGBA
	ticks   []Tick
}

// The measures of a colour bar. It is inset, so that a label at its end has room.
const barHeight, barInset, barGap = 7, 24, 2

// newPlotWithBar is [NewPlot] with a colour bar above the legend.
func newPlotWithBar(width, height vg.Length, x, y Axis, bar colourBar, legend ...Series) *Plot {
	style := TextStyle(draw.XCenter, draw.YTop)
	bar.label = Wrap(style, bar.label, width-2*Margin)
	room := style.Height(bar.label) + barGap + barHeight + barGap + keyHeight + swatchGap
	keys, legendHeight := layOutLegend(legend, width-2*Margin)
	sheet := NewSheet("", width, height+room+legendHeight)
	bar.draw(sheet, style)
	for _, key := range keys {
		key.down += room
		key.draw(sheet)
	}
	return newPlotOn(sheet, height, room+legendHeight, x, y)
}

func (b colourBar) draw(on *Sheet, style draw.TextStyle) {
	on.FillText(style, vg.Point{X: on.Center().X, Y: on.Max.Y}, b.label)
	top := on.Max.Y - style.Height(b.label) - barGap
	bottom := top - barHeight
	at := func(place float64) vg.Length { return on.Min.X + barInset + vg.Length(place)*(on.Size().X-2*barInset) }
	for i, c := range b.colours {
		const overlap = 1 // which leaves no seams
		left := at(float64(i) / float64(len(b.colours)))
		right := min(at(float64(i+1)/float64(len(b.colours)))+overlap, at(1))
		on.FillPolygon(c, []vg.Point{{X: left, Y: bottom}, {X: right, Y: bottom}, {X: right, Y: top}, {X: left, Y: top}})
	}
	for _, tick := range b.ticks {
		if tick.Label != "" {
			x := at(tick.Value)
			on.StrokeLine2(draw.LineStyle{Color: color.Black, Width: 0.5}, x, top, x, bottom-barGap)
			on.FillText(style, vg.Point{X: x, Y: bottom - barGap}, tick.Label)
		}
	}
}
