package numeric

import (
	"math/bits"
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

// partitionBlocks makes the first swaps of partition, and returns where that goes on. It marks the misplaced values of a block
// at each end before it swaps them, which leaves few branches to mispredict (S. Edelkamp and A. Weiss, BlockQuicksort, 2016).
func partitionBlocks(x []float64, i, j int, pivot float64) (nextLeft, nextRight int) {
	var left, right uint64 // a bit for each value that is yet to be swapped, in the last block of each end
	for j-i > 2*block {
		if left == 0 {
			left = notBelow((*[block]float64)(x[i:]), pivot, 1)
			i += block
		}
		if right == 0 {
			j -= block
			right = bits.Reverse64(notBelow((*[block]float64)(x[j+1:]), pivot, -1))
		}
		a, b := (*[block]float64)(x[i-block:]), (*[block]float64)(x[j+1:])
		for ; left != 0 && right != 0; left, right = left&(left-1), right&(right-1) {
			inA, inB := bits.TrailingZeros64(left), block-1-bits.TrailingZeros64(right)
			a[inA], b[inB] = b[inB], a[inA]
		}
	}
	if left != 0 {
		i += bits.TrailingZeros64(left) - block
	}
	if right != 0 {
		j += block - bits.TrailingZeros64(right)
	}
	return i, j
}

const block = 64

// notBelowPortably sets bit k if sign·x[k] ≥ sign·pivot. The sign is 1 or −1.
func notBelowPortably(x *[block]float64, pivot, sign float64) (mask uint64) {
	for k := block - 1; k >= 0; k-- {
		mask = 2*mask + uint64(oneIf(sign*x[k] >= sign*pivot))
	}
	return mask
}

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}
