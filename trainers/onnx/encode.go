package onnx

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
)

// minScale is the least spread of a column that float32 can divide by.
const minScale = 1e-37

// encode returns the network's inputs. Codes and cycles are pieces of their own, and the columns between such are encoded together.
func (g *graph) encode(raw string, enc *datasets.Encoder) string {
	var pieces []string
	var pending encoding
	flush := func() {
		if len(pending.column) > 0 {
			pieces = append(pieces, g.encodeAlike(raw, pending))
		}
		pending = encoding{}
	}
	for j, f := range enc.Inputs {
		if len(f.Codes) > 0 {
			flush()
			pieces = append(pieces, g.lookUp(raw, j, f.Codes))
			continue
		}
		pending.addColumn(j, fromOrigin(f))
		if len(f.Cycles) > 0 {
			flush()
			pieces = append(pieces, g.cycles(raw, j, f))
		}
	}
	flush()
	if len(pieces) == 1 {
		return pieces[0]
	}
	return g.opWith("Concat", []message{attribute("axis", 1)}, pieces...)
}

// An encoding says, for each of some inputs of the network, how it is made from a column.
type encoding struct {
	column                []int
	fill, offset, scale   []float64
	centre, limit, spread []float64 // those of a column that is not tamed change nothing
	horizon               []float64
	oneHot, drawnIn       []byte // 1 or 0, as ONNX stores booleans
	anyTamed              bool
}

// addColumn adds the inputs that a column becomes. That of a category has the category's index as its offset.
func (e *encoding) addColumn(column int, f datasets.Feature) {
	const noCategory = -1
	if len(f.Categories) == 0 {
		e.add(column, f, false)
	}
	for index := range f.Categories {
		e.add(column, datasets.Feature{Fill: noCategory, Offset: float64(index), Scale: 1}, true)
	}
}

func (e *encoding) add(column int, f datasets.Feature, oneHot bool) {
	centre := 0.0
	if f.Limit > 0 || f.Spread > 0 {
		centre = f.Fill
		e.anyTamed = true
	}
	e.column = append(e.column, column)
	e.fill = append(e.fill, f.Fill)
	e.offset = append(e.offset, f.Offset)
	e.scale = append(e.scale, f.Scale)
	e.centre = append(e.centre, centre)
	e.limit = append(e.limit, cmp.Or(f.Limit, math.MaxFloat32))
	e.spread = append(e.spread, cmp.Or(f.Spread, 1))
	e.horizon = append(e.horizon, min(cmp.Or(f.Horizon, math.MaxFloat32), math.MaxFloat32))
	e.oneHot = append(e.oneHot, boolean(oneHot))
	e.drawnIn = append(e.drawnIn, boolean(f.Spread > 0))
}

func boolean(b bool) byte {
	if b {
		return 1
	}
	return 0
}

// encodeAlike repeats each column once for each input that it becomes, and then treats all of them alike.
// The input of a category is 1 where its offset leaves 0.
func (g *graph) encodeAlike(raw string, e encoding) string {
	least := min(slices.Min(e.scale), slices.Min(e.spread))
	if least < minScale {
		g.err = fmt.Errorf("a column's spread of %g does not fit ONNX's float32", least)
	}
	x := g.columns(raw, e.column...)
	missing := g.op("IsNaN", x)
	fill := g.vector(e.fill...)
	if slices.Min(e.horizon) < math.MaxFloat32 {
		distance := g.op("Abs", g.op("Sub", x, fill))
		missing = g.op("Or", missing, g.op("Greater", distance, g.vector(e.horizon...)))
	}
	x = g.op("Where", missing, fill, x)
	if e.anyTamed {
		x = g.tame(x, e)
	}
	x = g.op("Sub", x, g.vector(e.offset...))
	x = g.op("Div", x, g.vector(e.scale...))
	oneHot := g.constant(boolType, e.oneHot, len(e.oneHot))
	matches := g.op("Equal", x, g.vector(0))
	return g.op("Where", oneHot, g.asFloat(matches), x)
}

// tame limits wild cells and draws in heavy tails.
func (g *graph) tame(x string, e encoding) string {
	limit := g.vector(e.limit...)
	x = g.op("Sub", x, g.vector(e.centre...))
	x = g.op("Min", x, limit)
	x = g.op("Max", x, g.op("Neg", limit))
	ratio := g.op("Div", x, g.vector(e.spread...))
	drawnIn := g.constant(boolType, e.drawnIn, len(e.drawnIn))
	return g.op("Where", drawnIn, g.op("Asinh", ratio), x)
}

// lookUp returns the codes of a column's categories. A missing or unknown one gets a last row of zeros.
func (g *graph) lookUp(raw string, column int, codes [][]float64) string {
	width := len(codes[0])
	zeros := make([]float64, width)
	table := g.matrix(len(codes)+1, append(slices.Concat(codes...), zeros...))
	last := g.vector(float64(len(codes)))

	x := g.columns(raw, column)
	known := g.op("And", g.op("GreaterOrEqual", x, g.vector(0)), g.op("Less", x, last))
	x = g.op("Where", known, x, last)
	index := g.opWith("Cast", []message{attribute("to", int64Type)}, x)
	return g.op("Reshape", g.op("Gather", table, index), g.ints(-1, width))
}
