package numeric

import (
	"math/rand/v2"
)

// Median returns the median of x, which it reorders.
func Median(x []float64) float64 {
	k := len(x) / 2
	selectNth(x, k)
	if len(x)%2 == 1 {
		return x[k]
	}
	_, below := Extremes(x[:k])
	return below/2 + x[k]/2
}

// Nth returns the value that x would have at index k if it were sorted. It reorders x.
func Nth(x []float64, k int) float64 {
	selectNth(x, k)
	return x[k]
}

// selectNth reorders x so that x[k] is as if sorted, with nothing larger before it and nothing smaller after.
// It is Hoare's selection, which takes linear time where sorting would dominate loading.
func selectNth(x []float64, k int) {
	random := rand.NewPCG(0, 0)
	lo, hi := 0, len(x)-1
	for lo < hi {
		offset := random.Uint64() % uint64(hi-lo+1)
		leftEnd, rightStart := partition(x, lo, hi, x[lo+int(offset)])
		if leftEnd < k {
			lo = rightStart
		}
		if k < rightStart {
			hi = leftEnd
		}
	}
}

// partition reorders x[lo] to x[hi] so that none up to leftEnd is above the pivot, and none from rightStart is below.
func partition(x []float64, lo, hi int, pivot float64) (leftEnd, rightStart int) {
	i, j := partitionBlocks(x, lo, hi, pivot)
	for i <= j {
		for x[i] < pivot {
			i++
		}
		for x[j] > pivot {
			j--
		}
		if i <= j {
			x[i], x[j] = x[j], x[i]
			i++
			j--
		}
	}
	return j, i
}

// partitionBlocks makes the first swaps of partition, and returns where that goes on. It lists the misplaced values of a block
// at each end before it swaps them, which leaves no branch to mispredict (S. Edelkamp and A. Weiss, BlockQuicksort, 2016).
func partitionBlocks(x []float64, i, j int, pivot float64) (nextLeft, nextRight int) {
	var leftPlaces, rightPlaces [block]uint8
	var left, right []uint8 // the misplaced values that are yet to be swapped, by their places in the last block of each end
	for j-i > 2*block {
		if len(left) == 0 {
			left = listNotBelow(&leftPlaces, (*[block]float64)(x[i:]), pivot)
			i += block
		}
		if len(right) == 0 {
			j -= block
			right = listNotAbove(&rightPlaces, (*[block]float64)(x[j+1:]), pivot)
		}
		pairs := min(len(left), len(right))
		swapPairs((*[block]float64)(x[i-block:]), (*[block]float64)(x[j+1:]), left[:pairs], right)
		left, right = left[pairs:], right[pairs:]
	}
	if len(left) > 0 {
		i += int(left[0]) - block
	}
	if len(right) > 0 {
		j += int(right[0]) + 1
	}
	return i, j
}

// A block has as many values as a byte can tell apart, so that no index needs a check.
const block = 256

//go:noinline
func listNotBelow(places *[block]uint8, x *[block]float64, pivot float64) []uint8 {
	n := 0
	for k := range block {
		places[uint8(n)] = uint8(k)
		n += oneIf(x[k] >= pivot)
	}
	return places[:n]
}

// listNotAbove starts at the end.
//
//go:noinline
func listNotAbove(places *[block]uint8, x *[block]float64, pivot float64) []uint8 {
	n := 0
	for k := block - 1; k >= 0; k-- {
		places[uint8(n)] = uint8(k)
		n += oneIf(x[k] <= pivot)
	}
	return places[:n]
}

//go:noinline
func swapPairs(a, b *[block]float64, inA, inB []uint8) {
	inB = inB[:len(inA)]
	for k, i := range inA {
		a[i], b[inB[k]] = b[inB[k]], a[i]
	}
}

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}
