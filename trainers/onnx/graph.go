package onnx

import (
	"encoding/binary"
	"fmt"
	"math"

	"google.golang.org/protobuf/encoding/protowire"
)

// A message is an encoded protocol buffer. The field numbers are those of onnx.proto.
type message []byte

func (m message) number(field protowire.Number, v int) message {
	return protowire.AppendVarint(protowire.AppendTag(m, field, protowire.VarintType), uint64(v))
}

func (m message) bytes(field protowire.Number, v []byte) message {
	return protowire.AppendBytes(protowire.AppendTag(m, field, protowire.BytesType), v)
}

func (m message) text(field protowire.Number, v string) message { return m.bytes(field, []byte(v)) }

// The element types of tensors.
const (
	float32Type = 1
	int64Type   = 7
	boolType    = 9
)

// A graph collects a GraphProto. Each method that adds a value returns its name.
type graph struct {
	message
	values int
	err    error
}

func (g *graph) name() string {
	g.values++
	return fmt.Sprint("v", g.values)
}

func (g *graph) constant(elementType int, raw []byte, shape ...int) string {
	name, tensor := g.name(), message(nil)
	for _, n := range shape {
		tensor = tensor.number(1, n)
	}
	g.message = g.bytes(5, tensor.number(2, elementType).text(8, name).bytes(9, raw))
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

func (g *graph) ints(values ...int) string {
	var raw []byte
	for _, v := range values {
		raw = binary.LittleEndian.AppendUint64(raw, uint64(v))
	}
	return g.constant(int64Type, raw, len(values))
}

// An attribute is an AttributeProto of one integer.
func attribute(name string, v int) message {
	return message(nil).text(1, name).number(3, v).number(20, 2)
}

func (g *graph) op(kind string, inputs ...string) string { return g.opWith(kind, nil, inputs...) }

func (g *graph) opWith(kind string, attributes []message, inputs ...string) string {
	name := g.name()
	g.node(kind, name, attributes, inputs)
	return name
}

func (g *graph) node(kind, output string, attributes []message, inputs []string) {
	var node message
	for _, input := range inputs {
		node = node.text(1, input)
	}
	node = node.text(2, output).text(4, kind)
	for _, a := range attributes {
		node = node.bytes(5, a)
	}
	g.message = g.bytes(1, node)
}

// port is a ValueInfoProto for any number of rows, with the given further dimensions.
func port(name string, elementType int, dims ...int) message {
	shape := message(nil).bytes(1, message(nil).text(2, "rows"))
	for _, n := range dims {
		shape = shape.bytes(1, message(nil).number(1, n))
	}
	return message(nil).text(1, name).bytes(2, message(nil).bytes(1, message(nil).number(1, elementType).bytes(2, shape)))
}

func (g *graph) input(name string, columns int) string {
	g.message = g.bytes(11, port(name, float32Type, columns))
	return name
}

func (g *graph) output(name, value string, elementType int, dims ...int) {
	g.node("Identity", name, nil, []string{value})
	g.message = g.bytes(12, port(name, elementType, dims...))
}

// dense returns x·weightsᵀ + biases.
func (g *graph) dense(x string, weights, biases []float64) string {
	return g.opWith("Gemm", []message{attribute("transB", 1)}, x, g.floats(weights, len(biases), len(weights)/len(biases)), g.vector(biases...))
}

func (g *graph) asFloat(x string) string {
	return g.opWith("Cast", []message{attribute("to", float32Type)}, x)
}

func (g *graph) sum(x string, axis int) string {
	return g.opWith("ReduceSum", []message{attribute("keepdims", 0)}, x, g.ints(axis))
}
