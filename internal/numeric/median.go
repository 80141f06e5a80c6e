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
	const block = 128
	var left, right [block]int
	for j-i > 2*block {
		lefts, rights := 0, 0
		for k := range block {
			left[lefts] = i + k
			lefts += oneIf(x[i+k] >= pivot)
			right[rights] = j - k
			rights += oneIf(x[j-k] <= pivot)
		}
		pairs := min(lefts, rights)
		for k := range pairs {
			x[left[k]], x[right[k]] = x[right[k]], x[left[k]]
		}
		i += block
		j -= block
		if pairs < lefts {
			i = left[pairs]
		}
		if pairs < rights {
			j = right[pairs]
		}
	}
	return i, j
}

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}
