package plot

import (
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestAGridMakesRoomForItsLegendOnceAndKeepsToPixels(t *testing.T) {
	panel := NewSheet("", 100.1, 50.1)
	legend := []Series{LineOf(0, "first"), LineOf(1, "second")}
	room := func(rows int) vg.Length {
		sheets := slices.Repeat([]*Sheet{panel}, rows)
		return Grid(sheets, 1, legend...).size.Y - Grid(sheets, 1).size.Y
	}
	if room(1) <= 0 || room(4) != room(1) {
		t.Errorf("the legend takes %v above one row, and %v above four", room(1), room(4))
	}
	if pixels := Grid([]*Sheet{panel}, 1).size.X.Dots(96); pixels != 134 {
		t.Errorf("a cell is %v pixels wide", pixels)
	}
}
