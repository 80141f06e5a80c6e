package parquet

import (
	"errors"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
)

var errThrift = errors.New("its metadata are malformed")

// unmarshal decodes the Thrift structure that data starts with, and returns its size. The result borrows from data.
// If data is too short, the error is io.ErrUnexpectedEOF.
func unmarshal(data []byte, v any) (size int, err error) {
	var protocol thrift.CompactProtocol
	// The decoder allocates a list before it reads the items, and nests without limit. So a first pass checks both.
	check := protocol.NewReaderFromBytes(data)
	err = skipStruct(check, 0)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return 0, io.ErrUnexpectedEOF
	}
	if err != nil {
		return 0, errThrift
	}
	if err := thrift.NewDecoder(protocol.NewReaderFromBytes(data)).Decode(v); err != nil {
		return 0, errThrift
	}
	return check.BytesRead(), nil
}

func skipStruct(r thrift.Reader, depth int) error {
	for {
		field, err := r.ReadField()
		if err != nil || field.Type == thrift.STOP {
			return err
		}
		if field.Type == thrift.TRUE || field.Type == thrift.FALSE { // the type is the value
			continue
		}
		if err := skipValue(r, field.Type, depth+1); err != nil {
			return err
		}
	}
}

func skipValue(r thrift.Reader, t thrift.Type, depth int) (err error) {
	const maxDepth = 32
	if depth > maxDepth {
		return errThrift
	}
	switch t {
	case thrift.TRUE, thrift.FALSE, thrift.I8:
		_, err = r.ReadInt8()
	case thrift.I16, thrift.I32, thrift.I64:
		_, err = r.ReadInt64()
	case thrift.DOUBLE:
		_, err = r.ReadFloat64()
	case thrift.BINARY:
		_, err = r.ReadBytes()
	case thrift.LIST:
		err = skipList(r, depth)
	case thrift.STRUCT:
		err = skipStruct(r, depth)
	default: // Parquet has no maps or sets
		err = errThrift
	}
	return err
}

func skipList(r thrift.Reader, depth int) error {
	list, err := r.ReadList()
	if err != nil {
		return err
	}
	for range list.Size {
		start := r.BytesRead()
		if err := skipValue(r, list.Type, depth+1); err != nil {
			return err
		}
		// No list has empty structures, which take one byte in the file and hundreds in memory.
		if list.Type == thrift.STRUCT && r.BytesRead() == start+1 {
			return errThrift
		}
	}
	return nil
}
