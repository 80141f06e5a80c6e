// Package kernel is the hot path: vector routines, each with a portable twin
// that the purego build tag forces.
//
// Networks run in float32 on tiles of 32 rows, one Line per feature, so that rows
// fill the vector lanes, each weight is a broadcast, and a tile stays in the
// first-level cache from input to loss. The optimisers' routines work on float64.
//
// The assembly checks no bounds. The functions here do, by slicing before they call it.
package kernel

//go:generate go run -C gen .

// Rows is the number of rows in a tile.
const Rows = 32

// A Line holds one value for each row of a tile.
type Line [Rows]float32

// Sum adds the values of a line in float64, in a fixed order.
func (l *Line) Sum() float64 {
	var a, b, c, d float64
	for i := 0; i < Rows; i += 4 {
		a += float64(l[i])
		b += float64(l[i+1])
		c += float64(l[i+2])
		d += float64(l[i+3])
	}
	return (a + b) + (c + d)
}

// A table holds the routines for one instruction set.
type table struct {
	name                        string
	dense, distance             func(dst, src []Line, w []float32)
	sigmoid, tanh, relu, step   func(x []Line)
	exp, softmax, deviance      func(x []Line)
	multiply                    func(dst, src []Line, by *Line)
	addScaled                   func(dst, base []Line, x *Line, by []float32)
	squaredError, absoluteError func(sum *Line, out, target []Line, weight *Line)
	deviate                     func(squares, x []Line, from, weight *Line)
	odds                        func(dst *Line, logits, target []Line)
	dots                        func(dst *[12]float32, a, b []Line, strideA, strideB, n int)
	uniform                     func(dst []float64, k0, k1 uint32)
	guide                       func(dst, x, leader, u, v []float64, a, weight float64)
	clip                        func(x, lower, upper []float64)
	narrow                      func(dst []float32, src []float64)
	combine                     func(dst, columns, x []float64)
	restrict                    func(dst, strength, x []Line, shortfall *Affine)
	ruleSums                    func(dst *[3]float32, strength, x, residuals, weights []Line, shortfall *Affine)
	addAffine                   func(dst, x []Line, f *Affine)
	divide                      func(x, by []Line)
	weightedResiduals           func(dst, predicted, target, weight []Line)
	weightedVariances           func(dst, probability, weight []Line)
	sumRules                    func(sums, x []Line64, code []uint64, rules int)
}

// active is the fastest table that this CPU runs.
var active = append(supported(), portable)[0]

// Path names the instruction set in use. Results repeat to the bit on the same path.
func Path() string { return active.name }

// Dense sets dst[j] to a weighted sum of src. For each j in turn, w holds one weight per source and then a bias.
func Dense(dst, src []Line, w []float32) { active.dense(dst, src, w[:len(dst)*(len(src)+1)]) }

// Distance sets dst[j] to −Σ ((src[i] − centre)·scale)². For each j and i in turn, w holds the centre and the scale.
func Distance(dst, src []Line, w []float32) { active.distance(dst, src, w[:2*len(dst)*len(src)]) }

// Sigmoid applies the logistic function in place.
func Sigmoid(x []Line) { active.sigmoid(x) }

// Tanh applies the hyperbolic tangent in place.
func Tanh(x []Line) { active.tanh(x) }

// ReLU replaces negative values with 0.
func ReLU(x []Line) { active.relu(x) }

// Step replaces positive values with 1, and the others with 0.
func Step(x []Line) { active.step(x) }

// Exp applies the exponential in place, with results limited to [2⁻⁵⁶, 2⁵⁶].
func Exp(x []Line) { active.exp(x) }

// Softmax replaces each row of the lines with its normalised exponentials.
func Softmax(x []Line) { active.softmax(x[:max(len(x), 1)]) }

// Multiply sets dst[j] to src[j]·by.
func Multiply(dst, src []Line, by *Line) { active.multiply(dst, src[:len(dst)], by) }

// AddScaled sets dst[j] to base[j] + by[j]·x.
func AddScaled(dst, base []Line, x *Line, by []float32) {
	active.addScaled(dst, base[:len(dst)], x, by[:len(dst)])
}

// SquaredError replaces out with the residuals (out − target)·weight, and adds their squares to sum.
func SquaredError(sum *Line, out, target []Line, weight *Line) {
	active.squaredError(sum, out, target[:len(out)], weight)
}

// AbsoluteError is SquaredError with absolute values in place of squares.
func AbsoluteError(sum *Line, out, target []Line, weight *Line) {
	active.absoluteError(sum, out, target[:len(out)], weight)
}

// Deviate replaces x[j] with (x[j] − from)·weight, and adds the square of that to squares[j].
func Deviate(squares, x []Line, from, weight *Line) {
	active.deviate(squares[:len(x)], x, from, weight)
}

// Odds sets dst to the softmax odds against the class that the one-hot target marks.
// Unlike a probability, they keep their precision when the class is nearly certain.
func Odds(dst *Line, logits, target []Line) { active.odds(dst, logits, target[:len(logits)]) }

// Deviance replaces odds x with √log(1+x), a residual whose square is the cross-entropy.
func Deviance(x []Line) { active.deviance(x) }
