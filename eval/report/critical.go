package report

import (
	"fmt"
	"image/color"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wolfnet-go/wolfnet/internal/chart"
)

// cliques returns the first and last standing of each longest stretch that is not shown to differ.
func (a *analysis) cliques() (cliques [][2]int) {
	if !a.ranksDiffer() {
		return [][2]int{{0, len(a.standings) - 1}}
	}
	reached := 0
	for first, s := range a.standings {
		last := first
		for last+1 < len(a.standings) && a.standings[last+1].meanRank-s.meanRank < a.critical {
			last++
		}
		if last > max(first, reached) {
			cliques, reached = append(cliques, [2]int{first, last}), last
		}
	}
	return cliques
}

// criticalDifference draws Demšar's diagram, with the better half of the names on the left.
func (a *analysis) criticalDifference() *sheet {
	const axisTop, barGap, elbow = 18, 7, 30
	title := fmt.Sprintf("Mean ranks on %s; critical difference %.2f", count(len(a.complete), "problem"), a.critical)
	if a.tooFewProblems() {
		title += " (too few problems to reach significance)"
	} else if !a.ranksDiffer() {
		title += " (no significant difference)"
	}
	labels, row := a.labels()
	row.Y += 3
	k, cliques := len(a.standings), a.cliques()
	half, bars := (k+1)/2, barGap*vg.Length(len(cliques)+1)
	s := newSheet(title, axisTop+bars+row.Y*vg.Length(half)+margin)
	left, right, axis := s.Min.X+row.X+elbow+5, s.Max.X-row.X-elbow-5, s.Max.Y-axisTop
	at := func(rank float64) vg.Length { return left + (right-left)*vg.Length((rank-1)/float64(k-1)) }

	thin := draw.LineStyle{Color: color.Black, Width: 0.7}
	s.StrokeLine2(thin, left, axis, right, axis)
	every := 1 + int(16/(at(2)-at(1)))
	for rank := 1; rank <= k; rank++ {
		x := at(float64(rank))
		s.StrokeLine2(thin, x, axis, x, axis+4)
		if (rank-1)%every == 0 {
			s.FillText(textStyle(draw.XCenter, draw.YBottom), vg.Point{X: x, Y: axis + 6}, strconv.Itoa(rank))
		}
	}
	for i, standing := range a.standings {
		// The outermost ranks take the top rows, so that no lines cross.
		depth, edge, outward, align := i, left, vg.Length(-1), draw.XRight
		if i >= half {
			depth, edge, outward, align = k-1-i, right, 1, draw.XLeft
		}
		x, y := at(standing.meanRank), axis-bars-row.Y*vg.Length(depth+1)
		s.StrokeLines(draw.LineStyle{Color: chart.Color(standing.algorithm), Width: 1},
			[]vg.Point{{X: x, Y: axis}, {X: x, Y: y}, {X: edge + outward*elbow, Y: y}})
		s.FillText(textStyle(draw.XCenter, draw.YBottom), vg.Point{X: edge + outward*(elbow/2+1), Y: y + 1}, fmt.Sprintf("%.2f", standing.meanRank))
		s.FillText(textStyle(align, draw.YCenter), vg.Point{X: edge + outward*(elbow+5), Y: y}, labels[standing.algorithm])
	}
	for i, c := range cliques {
		y := axis - barGap*vg.Length(i+1)
		s.StrokeLine2(draw.LineStyle{Color: color.Black, Width: 3}, at(a.standings[c[0]].meanRank)-3, y, at(a.standings[c[1]].meanRank)+3, y)
	}
	return s
}
