package parquet

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/parquet-go/parquet-go/encoding/bytestreamsplit"
	"github.com/parquet-go/parquet-go/format"
)

// values are those of a page that are not null, each as the encoding PLAIN stores it. A boolean is a byte.
type values struct {
	count  int
	width  int      // of each value in fixed, or 0 if they are in arrays
	fixed  []byte   // one value after another
	arrays [][]byte // of any length
}

func (v *values) at(i int) []byte {
	if v.width == 0 {
		return v.arrays[i]
	}
	return v.fixed[i*v.width : (i+1)*v.width]
}

// longest returns the size of the longest value.
func (v *values) longest() int {
	size := v.width
	for _, array := range v.arrays {
		size = max(size, len(array))
	}
	return size
}

// decodeValues returns so many values of a field, which must be all that data holds.
func (d *decoder) decodeValues(f *field, encoding format.Encoding, data []byte, count int) (v values, err error) {
	if count < 0 {
		return v, errShortPage
	}
	v = values{count: count, width: f.width}
	isInteger := f.physical == format.Int32 || f.physical == format.Int64
	isBytes := f.physical == format.ByteArray || f.physical == format.FixedLenByteArray
	switch {
	case encoding == format.Plain && f.physical == format.Boolean:
		v.fixed, err = unpackBooleans(data, count)
	case encoding == format.RLE && f.physical == format.Boolean:
		v.fixed, err = decodeBooleanRuns(data, count)
	case encoding == format.Plain && f.width == 0:
		v.arrays, err = cutArrays(data, count)
	case encoding == format.Plain:
		v.fixed = withoutPadding(data, int64(count)*int64(f.width))
	case encoding == format.ByteStreamSplit && f.width > 1:
		v.fixed, err = new(bytestreamsplit.Encoding).DecodeFixedLenByteArray(nil, data, f.width)
	case encoding == format.DeltaBinaryPacked && isInteger:
		v.fixed, err = decodeDeltaIntegers(data, f.width, count)
	case encoding == format.DeltaLengthByteArray && isBytes:
		v.width = 0
		v.arrays, err = decodeDeltaLengths(data, count)
	case encoding == format.DeltaByteArray && isBytes:
		v.width = 0
		v.arrays, err = d.decodeDeltaArrays(data, count)
	default:
		return v, refusal(fmt.Sprintf("%v in the encoding %v is not supported", f.physical, encoding))
	}
	if err == nil && !v.haveWidth(f.width) {
		err = errShortPage
	}
	return v, err
}

// haveWidth reports whether all the values are there, and have the given width unless that is 0.
func (v *values) haveWidth(width int) bool {
	if v.width > 0 {
		return int64(len(v.fixed)) == int64(v.count)*int64(v.width)
	}
	return width == 0 || !slices.ContainsFunc(v.arrays, func(array []byte) bool { return len(array) != width })
}

// withoutPadding drops the eight zeros that fastparquet puts after the values.
func withoutPadding(data []byte, size int64) []byte {
	const padding = 8
	if int64(len(data)) == size+padding && binary.LittleEndian.Uint64(data[size:]) == 0 {
		return data[:size]
	}
	return data
}

func unpackBooleans(data []byte, count int) ([]byte, error) {
	if int64(count) > 8*int64(len(data)) {
		return nil, errShortPage
	}
	flags := make([]byte, count)
	for i := range flags {
		flags[i] = data[i/8] >> (i % 8) & 1
	}
	return flags, nil
}

// cutArrays splits off so many byte arrays, each after its size.
func cutArrays(data []byte, count int) (arrays [][]byte, err error) {
	if count > len(data)/4 {
		return nil, errShortPage
	}
	arrays = make([][]byte, count)
	for i := range arrays {
		arrays[i], data, err = cutSized(data)
		if err != nil {
			return nil, err
		}
	}
	if len(withoutPadding(data, 0)) > 0 {
		return nil, errShortPage
	}
	return arrays, nil
}
