package onnx

import "google.golang.org/protobuf/encoding/protowire"

// The numbers of the fields in onnx.proto, named by message and field.
const (
	modelIRVersion = 1
	modelProducer  = 2
	modelGraph     = 7
	modelOpset     = 8
	modelMetadata  = 14

	opsetVersion = 2

	entryKey   = 1
	entryValue = 2

	graphNode        = 1
	graphName        = 2
	graphInitializer = 5
	graphInput       = 11
	graphOutput      = 12

	nodeInput     = 1
	nodeOutput    = 2
	nodeOpType    = 4
	nodeAttribute = 5

	attributeName = 1
	attributeInt  = 3
	attributeInts = 8
	attributeType = 20

	tensorDims     = 1
	tensorDataType = 2
	tensorName     = 8
	tensorRawData  = 9

	valueInfoName = 1
	valueInfoType = 2

	typeTensor = 1

	tensorTypeElement = 1
	tensorTypeShape   = 2

	shapeDim = 1

	dimValue = 1
	dimParam = 2
)

// The element types of tensors.
const (
	float32Type = 1
	int64Type   = 7
)

// The types of an attribute that holds one integer, and a list of them.
const intAttributeType, intsAttributeType = 2, 7

// A message is an encoded protocol buffer. Its methods append a field.
type message []byte

func (m message) number(field protowire.Number, v int) message {
	m = protowire.AppendTag(m, field, protowire.VarintType)
	return protowire.AppendVarint(m, uint64(v))
}

func (m message) bytes(field protowire.Number, v []byte) message {
	m = protowire.AppendTag(m, field, protowire.BytesType)
	return protowire.AppendBytes(m, v)
}

func (m message) text(field protowire.Number, v string) message { return m.bytes(field, []byte(v)) }

// attribute returns an AttributeProto of one integer.
func attribute(name string, v int) message {
	return message{}.text(attributeName, name).number(attributeInt, v).number(attributeType, intAttributeType)
}

// listAttribute returns an AttributeProto of a list with one integer.
func listAttribute(name string, v int) message {
	return message{}.text(attributeName, name).number(attributeInts, v).number(attributeType, intsAttributeType)
}

// valueInfo returns a ValueInfoProto for any number of rows, with the given further dimensions.
func valueInfo(name string, elementType int, dims ...int) message {
	shape := message{}.bytes(shapeDim, message{}.text(dimParam, "rows"))
	for _, n := range dims {
		shape = shape.bytes(shapeDim, message{}.number(dimValue, n))
	}
	tensorType := message{}.number(tensorTypeElement, elementType).bytes(tensorTypeShape, shape)
	valueType := message{}.bytes(typeTensor, tensorType)
	return message{}.text(valueInfoName, name).bytes(valueInfoType, valueType)
}
