package parquet

import (
	"encoding/binary"
	"errors"

	"github.com/parquet-go/parquet-go/encoding/rle"
)

// decodeRuns returns so many numbers of the given width in bits, from the hybrid of run-length encoding and bit packing.
func decodeRuns(data []byte, bitWidth, count int) ([]int32, error) {
	const maxBitWidth = 32
	if bitWidth > maxBitWidth {
		return nil, errShortPage
	}
	if bitWidth == 0 {
		return make([]int32, count), nil
	}
	size, err := measureRuns(data, bitWidth, count)
	if err != nil {
		return nil, err
	}
	runs := make([]byte, size) // some writers leave out the padding of the last run
	copy(runs, data)
	numbers, err := (&rle.Encoding{BitWidth: bitWidth}).DecodeInt32(make([]int32, 0, count+8), runs)
	if err != nil {
		return nil, err
	}
	return numbers[:count], nil
}

// measureRuns returns the size of the runs that hold so many numbers. The decoder would allocate whatever a run claims.
func measureRuns(data []byte, bitWidth, count int) (size int, err error) {
	const maxPadding = 1024 // numbers after the last, with which a writer fills its run
	for count > 0 {
		header, n := binary.Uvarint(data[min(size, len(data)):])
		length, packed := header>>1, header&1 == 1
		if n <= 0 || length == 0 || length > uint64(count)+maxPadding {
			return 0, errShortPage
		}
		size += n
		numbers, stored := int(length), (bitWidth+7)/8
		needed := stored
		if packed { // in groups of eight
			numbers, stored = 8*int(length), int(length)*bitWidth
			needed = (min(numbers, count)*bitWidth + 7) / 8
		}
		if numbers > count+maxPadding || needed > len(data)-size {
			return 0, errShortPage
		}
		size += stored
		count -= numbers
	}
	return size, nil
}

// decodeLevels returns for each row whether it has a value, and the number that have.
func decodeLevels(data []byte, rows int) (present []int32, count int, err error) {
	present, err = decodeRuns(data, 1, rows)
	if err != nil {
		return nil, 0, err
	}
	for _, level := range present {
		if level > 1 {
			return nil, 0, errors.New("a row is neither null nor a value")
		}
		count += int(level)
	}
	return present, count, nil
}

func decodeBooleanRuns(data []byte, count int) ([]byte, error) {
	runs, _, err := cutSized(data)
	if err != nil {
		return nil, err
	}
	bits, err := decodeRuns(runs, 1, count)
	if err != nil {
		return nil, err
	}
	flags := make([]byte, count)
	for i, bit := range bits {
		flags[i] = byte(bit)
	}
	return flags, nil
}
