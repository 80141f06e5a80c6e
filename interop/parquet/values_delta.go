package parquet

import (
	"encoding/binary"
	"slices"

	"github.com/parquet-go/parquet-go/encoding/delta"
)

// cutDeltas splits off so many integers of the given width in bytes, in the encoding DELTA_BINARY_PACKED.
// The decoder would allocate whatever their header claims, and does not say where they end.
func cutDeltas(data []byte, width, count int) (deltas, rest []byte, err error) {
	const maxBlockSize = 1 << 16
	rest = data
	var header [4]uint64 // the values and the miniblocks of a block, all the values, and the first
	for i := range header {
		header[i], rest, err = cutVarint(rest)
		if err != nil {
			return nil, nil, err
		}
	}
	blockSize, miniblocks, total := header[0], header[1], header[2]
	if total != uint64(count) || blockSize > maxBlockSize || miniblocks == 0 || miniblocks > blockSize {
		return nil, nil, errShortPage
	}
	perMiniblock := int(blockSize / miniblocks)
	for left := count - 1; left > 0; {
		_, rest, err = cutVarint(rest) // the least delta of the block
		if err != nil || len(rest) < int(miniblocks) {
			return nil, nil, errShortPage
		}
		bitWidths := rest[:miniblocks]
		rest = rest[miniblocks:]
		for i := 0; i < len(bitWidths) && left > 0; i++ {
			size := perMiniblock * int(bitWidths[i]) / 8
			if int(bitWidths[i]) > 8*width || size > len(rest) {
				return nil, nil, errShortPage
			}
			rest = rest[size:]
			left -= perMiniblock
		}
	}
	return data[:len(data)-len(rest)], rest, nil
}

func cutVarint(data []byte) (v uint64, rest []byte, err error) {
	v, n := binary.Uvarint(data)
	if n <= 0 {
		return 0, nil, errShortPage
	}
	return v, data[n:], nil
}

// cutDeltaInt32s decodes the integers that data starts with.
func cutDeltaInt32s(data []byte, count int) (numbers []int32, rest []byte, err error) {
	deltas, rest, err := cutDeltas(data, 4, count)
	if err != nil {
		return nil, nil, err
	}
	numbers, err = new(delta.BinaryPackedEncoding).DecodeInt32(nil, deltas)
	return numbers, rest, err
}

// decodeDeltaIntegers returns integers of 4 or 8 bytes, as the encoding PLAIN stores them.
func decodeDeltaIntegers(data []byte, width, count int) ([]byte, error) {
	if width == 4 {
		numbers, _, err := cutDeltaInt32s(data, count)
		if err != nil {
			return nil, err
		}
		return binary.Append(nil, binary.LittleEndian, numbers)
	}
	deltas, _, err := cutDeltas(data, width, count)
	if err != nil {
		return nil, err
	}
	numbers, err := new(delta.BinaryPackedEncoding).DecodeInt64(nil, deltas)
	if err != nil {
		return nil, err
	}
	return binary.Append(nil, binary.LittleEndian, numbers)
}

// decodeDeltaLengths reads byte arrays that follow all their lengths.
func decodeDeltaLengths(data []byte, count int) ([][]byte, error) {
	lengths, data, err := cutDeltaInt32s(data, count)
	if err != nil {
		return nil, err
	}
	arrays := make([][]byte, count)
	for i, length := range lengths {
		if length < 0 || int(length) > len(data) {
			return nil, errShortPage
		}
		arrays[i], data = data[:length], data[length:]
	}
	return arrays, nil
}

// decodeDeltaArrays reads byte arrays of which each shares a prefix with the one before.
func (d *decoder) decodeDeltaArrays(data []byte, count int) ([][]byte, error) {
	prefixes, data, err := cutDeltaInt32s(data, count)
	if err != nil {
		return nil, err
	}
	arrays, err := decodeDeltaLengths(data, count)
	if err != nil {
		return nil, err
	}
	var previous []byte
	for i, prefix := range prefixes {
		if prefix < 0 || int(prefix) > len(previous) {
			return nil, errShortPage
		}
		if err := d.budget.SpendBytes(int64(prefix)); err != nil {
			return nil, err
		}
		arrays[i] = slices.Concat(previous[:prefix], arrays[i])
		previous = arrays[i]
	}
	return arrays, nil
}
