package plot

import "gonum.org/v1/plot/vg"

// Stack returns the sheets as one, each below the one before. Unlike in a [Grid], each keeps its own height.
func Stack(sheets ...*Sheet) *Sheet {
	var size vg.Point
	for _, s := range sheets {
		size.X = max(size.X, s.size.X)
		size.Y += wholePixels(s.size.Y)
	}
	stack := NewSheet("", size.X, size.Y-2*Margin)
	foot := size.Y
	for _, s := range sheets {
		foot -= wholePixels(s.size.Y)
		stack.Push()
		stack.Translate(vg.Point{Y: foot})
		s.replay(stack.strokes)
		stack.Pop()
	}
	return stack
}
