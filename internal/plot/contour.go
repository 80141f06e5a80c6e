package plot

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Surface holds finite values on a grid: Z[i][j] is that at X[i] and Y[j].
type Surface struct {
	XLabel, YLabel, ZLabel string
	X, Y                   []float64
	Z                      [][]float64
}

// NewContours returns a plot of the surface in filled bands between round values, with a colour bar.
// Gonum's own contours are lines alone, and its heat map takes a rectangle for each cell.
func NewContours(width, height vg.Length, s Surface, legend ...Series) *Plot {
	levels, bar := bands(s.ZLabel, slices.Concat(s.Z...), width-2*Margin-2*barInset)
	p := newPlotWithBar(width, height, Linear(s.XLabel, s.X...), Linear(s.YLabel, s.Y...), bar, legend...)
	p.Box(bar.colours[0], s.X[0], s.Y[0], s.X[len(s.X)-1], s.Y[len(s.Y)-1])
	for i, level := range levels {
		var path vg.Path
		for _, outline := range s.outlines(level) {
			path.Move(p.At(outline[0].x, outline[0].y))
			for _, point := range outline[1:] {
				path.Line(p.At(point.x, point.y))
			}
			path.Close()
		}
		p.SetColor(bar.colours[i+1])
		p.Fill(path)
		p.SetLineStyle(draw.LineStyle{Color: color.White, Width: 0.5})
		p.Stroke(path)
	}
	return p
}

// bands returns round levels among the values, and a bar of the given length with a colour below, between and above them.
func bands(label string, values []float64, length vg.Length) (levels []float64, bar colourBar) {
	const mostBands, characterWidth = 10, 7.5
	scale := NewScale(values, false)
	step := scale.step(mostBands)
	lo, hi := slices.Min(values), slices.Max(values)
	levels = slices.DeleteFunc(scale.roundValues(step), func(v float64) bool { return v <= lo || v >= hi })
	lightToDark := gradient{0xfcfce0, 0xb4e0c0, 0x58b6cc, 0x2f76b8}
	bar = colourBar{label: label, colours: lightToDark.steps(len(levels) + 1)}
	spell := scale.labeller(levels, step)
	for i, level := range levels {
		bar.ticks = append(bar.ticks, Tick{Value: float64(i+1) / float64(len(bar.colours)), Label: spell(level)})
	}
	if len(levels) == 0 { // the surface is flat
		bar.ticks = []Tick{{Value: 0.5, Label: spell(lo)}}
	}
	bar.ticks = uncrowd(bar.ticks, int(length/characterWidth))
	return levels, bar
}

// A node is a place in the grid, or in a border around it that counts as below every level.
type node struct{ i, j int }

// A crossing is an edge of the grid that a contour passes through.
type crossing struct{ above, below node }

type point struct{ x, y float64 }

func (s Surface) has(n node) bool { return n.i >= 0 && n.i < len(s.X) && n.j >= 0 && n.j < len(s.Y) }

// outlines returns those of the region at or above a level, by marching squares. A hole runs the other way round, and so is not filled.
func (s Surface) outlines(level float64) (outlines [][]point) {
	starts, next := s.segments(level)
	for _, at := range starts {
		var outline []point
		for to, ok := next[at]; ok; to, ok = next[at] {
			outline = append(outline, s.interpolate(at, level))
			delete(next, at)
			at = to
		}
		if outline != nil {
			outlines = append(outlines, outline)
		}
	}
	return outlines
}

// segments returns where the contour enters each cell, in a fixed order, and where it then leaves.
func (s Surface) segments(level float64) (starts []crossing, next map[crossing]crossing) {
	isAbove := func(n node) bool { return s.has(n) && s.Z[n.i][n.j] >= level }
	next = map[crossing]crossing{}
	for i := -1; i < len(s.X); i++ {
		for j := -1; j < len(s.Y); j++ {
			corners := [4]node{{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}}
			corner := func(k int) node { return corners[k%4] }
			for k := range corners {
				if !isAbove(corner(k)) || isAbove(corner(k+1)) {
					continue
				}
				end := k + 2
				for !isAbove(corner(end)) {
					end++
				}
				start := crossing{corner(k), corner(k + 1)}
				starts = append(starts, start)
				next[start] = crossing{corner(end), corner(end - 1)}
			}
		}
	}
	return starts, next
}

// interpolate returns the point of a crossing that is at the level.
func (s Surface) interpolate(c crossing, level float64) point {
	a, b := c.above, c.below
	if !s.has(b) {
		return point{s.X[a.i], s.Y[a.j]}
	}
	share := Scale{lo: s.Z[a.i][a.j], hi: s.Z[b.i][b.j]}.At(level)
	return point{(1-share)*s.X[a.i] + share*s.X[b.i], (1-share)*s.Y[a.j] + share*s.Y[b.j]}
}
