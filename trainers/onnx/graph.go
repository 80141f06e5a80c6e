package onnx

import (
	"encoding/binary"
	"fmt"
	"math"
)

// A graph is a GraphProto in the making. Each method that adds a value returns its name.
type graph struct {
	message
	values int   // how many have been named
	err    error // about the last number that float32 could not hold
}

func newGraph() *graph { return &graph{message: message{}.text(graphName, producer)} }

func (g *graph) newName() string {
	g.values++
	return fmt.Sprint("v", g.values)
}

func (g *graph) constant(elementType int, raw []byte, shape ...int) string {
	name := g.newName()
	var tensor message
	for _, n := range shape {
		tensor = tensor.number(tensorDims, n)
	}
	tensor = tensor.number(tensorDataType, elementType).text(tensorName, name).bytes(tensorRawData, raw)
	g.message = g.bytes(graphInitializer, tensor)
	return name
}

func (g *graph) floats(values []float64, shape ...int) string {
	var raw []byte
	for _, v := range values {
		if math.Abs(v) > math.MaxFloat32 {
			g.err = fmt.Errorf("the model holds the number %g, which does not fit ONNX's float32", v)
		}
		raw = binary.LittleEndian.AppendUint32(raw, math.Float32bits(float32(v)))
	}
	return g.constant(float32Type, raw, shape...)
}

func (g *graph) vector(values ...float64) string { return g.floats(values, len(values)) }

func (g *graph) matrix(rows int, values []float64) string {
	return g.floats(values, rows, len(values)/rows)
}

func (g *graph) ints(values ...int) string {
	var raw []byte
	for _, v := range values {
		raw = binary.LittleEndian.AppendUint64(raw, uint64(v))
	}
	return g.constant(int64Type, raw, len(values))
}

func (g *graph) op(kind string, inputs ...string) string { return g.opWith(kind, nil, inputs...) }

func (g *graph) opWith(kind string, attributes []message, inputs ...string) string {
	name := g.newName()
	g.node(kind, name, attributes, inputs)
	return name
}

func (g *graph) node(kind, output string, attributes []message, inputs []string) {
	var node message
	for _, input := range inputs {
		node = node.text(nodeInput, input)
	}
	node = node.text(nodeOutput, output).text(nodeOpType, kind)
	for _, a := range attributes {
		node = node.bytes(nodeAttribute, a)
	}
	g.message = g.bytes(graphNode, node)
}

func (g *graph) input(name string, columns int) string {
	g.message = g.bytes(graphInput, valueInfo(name, float32Type, columns))
	return name
}

func (g *graph) output(name, value string, elementType int, dims ...int) {
	g.node("Identity", name, nil, []string{value})
	g.message = g.bytes(graphOutput, valueInfo(name, elementType, dims...))
}

// dense returns x·weightsᵀ + biases.
func (g *graph) dense(x string, weights, biases []float64) string {
	w := g.matrix(len(biases), weights)
	b := g.vector(biases...)
	return g.opWith("Gemm", []message{attribute("transB", 1)}, x, w, b)
}

func (g *graph) asFloat(x string) string {
	return g.opWith("Cast", []message{attribute("to", float32Type)}, x)
}

func (g *graph) sum(x string, axis int) string {
	return g.opWith("ReduceSum", []message{attribute("keepdims", 0)}, x, g.ints(axis))
}

// columns picks columns of the matrix x.
func (g *graph) columns(x string, indices ...int) string {
	return g.opWith("Gather", []message{attribute("axis", 1)}, x, g.ints(indices...))
}
