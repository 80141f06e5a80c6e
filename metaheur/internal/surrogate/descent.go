package surrogate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A smooth function returns its value at x, and stores its gradient.
type smooth func(gradient, x []float64) float64

// A descent minimises a smooth function within a box, by BFGS on the coordinates that no bound holds. gonum's takes no bounds.
type descent struct {
	lower, upper []float64
	// firstStep is the largest change of a coordinate in the first step, and longestStep that in any.
	firstStep, longestStep float64
	// evaluations is the budget. The descent also ends when a step promises to gain less than tolerance.
	evaluations int
	tolerance   float64
}

// minimize moves x downhill.
func (d descent) minimize(f smooth, x []float64) {
	n := len(x)
	gradient, nextGradient := make([]float64, n), make([]float64, n)
	next, step, change := make([]float64, n), make([]float64, n), make([]float64, n)
	var inverse inverseHessian
	value := f(gradient, x)
	length := 1.0
	for range d.evaluations - 1 {
		d.direction(step, x, gradient, inverse)
		if !(-floats.Dot(step, gradient)*length > d.tolerance) {
			break
		}
		for j := range next {
			next[j] = min(max(x[j]+length*step[j], d.lower[j]), d.upper[j])
		}
		nextValue := f(nextGradient, next)
		if !(nextValue < value) {
			length *= 0.3
			continue
		}
		inverse = inverse.update(floats.SubTo(step, next, x), floats.SubTo(change, nextGradient, gradient))
		copy(x, next)
		copy(gradient, nextGradient)
		value, length = nextValue, 1
	}
}

// direction stores the quasi-Newton step from x.
func (d descent) direction(step, x, gradient []float64, inverse inverseHessian) {
	free := slices.Clone(gradient)
	for j, g := range gradient {
		if x[j] <= d.lower[j] && g >= 0 || x[j] >= d.upper[j] && g <= 0 {
			free[j] = 0
		}
	}
	if inverse == nil {
		floats.ScaleTo(step, -d.firstStep/floats.Norm(free, math.Inf(1)), free)
		return
	}
	for j, row := range inverse {
		step[j] = 0
		if free[j] != 0 {
			step[j] = -floats.Dot(row, free)
		}
	}
	floats.Scale(min(1, d.longestStep/floats.Norm(step, math.Inf(1))), step)
}

// An inverseHessian is nil until a step has shown some curvature.
type inverseHessian [][]float64

// update takes in a step s, and the change y of the gradient over it (Nocedal and Wright 2006, Eqs. 6.17 and 6.20).
func (h inverseHessian) update(s, y []float64) inverseHessian {
	curvature := floats.Dot(s, y)
	if !(curvature > 0) {
		return nil
	}
	if h == nil {
		h = newRows(len(s), len(s))
		for j, row := range h {
			row[j] = curvature / floats.Dot(y, y)
		}
	}
	hy := make([]float64, len(s))
	for j, row := range h {
		hy[j] = floats.Dot(row, y)
	}
	weight := 1 + floats.Dot(y, hy)/curvature
	for j, row := range h {
		floats.AddScaled(row, (weight*s[j]-hy[j])/curvature, s)
		floats.AddScaled(row, -s[j]/curvature, hy)
	}
	return h
}

// newRows returns a matrix of zeros.
func newRows(height, width int) [][]float64 {
	data := make([]float64, height*width)
	rows := make([][]float64, height)
	for i := range rows {
		rows[i] = data[i*width:][:width:width]
	}
	return rows
}
