package numeric

import "math"

// CellBits is equal for equal cells, which the bits of −0 and 0, or of two missing values, need not be.
func CellBits(v float64) uint64 {
	switch {
	case v == 0:
		return 0
	case math.IsNaN(v):
		return math.MaxUint64
	}
	return math.Float64bits(v)
}

// HashRow mixes by SplitMix64's multipliers. With 64 bits, a million rows give one false match in ten million tables.
func HashRow(row []float64) uint64 {
	var h uint64
	for _, v := range row {
		h ^= CellBits(v)
		h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
		h = (h ^ h>>27) * 0x94d049bb133111eb
		h ^= h >> 31
	}
	return h
}

// Repeats reports for each of some hashes whether any of n other rows, which may be far more, has the same.
func Repeats(hashes []uint64, n int, hashOf func(i int) uint64) []bool {
	isFound := make(map[uint64]bool, len(hashes))
	for _, hash := range hashes {
		isFound[hash] = false
	}
	for i := range n {
		hash := hashOf(i)
		if _, isSought := isFound[hash]; isSought {
			isFound[hash] = true
		}
	}
	isRepeat := make([]bool, len(hashes))
	for i, hash := range hashes {
		isRepeat[i] = isFound[hash]
	}
	return isRepeat
}
