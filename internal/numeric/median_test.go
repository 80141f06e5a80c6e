package numeric

import (
	"slices"
	"testing"
)

func TestSelectionOrdersAsTheTextbookDoes(t *testing.T) {
	// The mean is summed in the order that selection leaves, so stored runs depend on that to the bit.
	for _, levels := range []int{2, 50, 5003} {
		x := make([]float64, 5003)
		for i := range x {
			x[i] = float64(i * i * 7919 % levels)
		}
		want, pivot := slices.Clone(x), x[77]
		for i, j := 0, len(x)-1; i <= j; {
			switch {
			case want[i] < pivot:
				i++
			case want[j] > pivot:
				j--
			default:
				want[i], want[j] = want[j], want[i]
				i, j = i+1, j-1
			}
		}
		partition(x, 0, len(x)-1, pivot)
		if !slices.Equal(x, want) {
			t.Errorf("the order differs with %d levels", levels)
		}
	}
}
