package tensors_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gorgonia.org/tensor"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/interop/tensors"
)

func labels[T int | int8 | int16 | int32 | int64 | uint | uint8 | uint16 | uint32 | uint64]() []T {
	return []T{7, 2, 7, 2, 2, 7}
}

func TestIntegerLabelsAreClasses(t *testing.T) {
	x := matrix(6, 1, 1, 2, 3, 4, 5, 6)
	for _, backing := range []any{
		labels[int](), labels[int8](), labels[int16](), labels[int32](), labels[int64](),
		labels[uint](), labels[uint8](), labels[uint16](), labels[uint32](), labels[uint64](),
	} {
		for _, shape := range [][]int{{6}, {6, 1}} {
			d := must(tensors.Dataset(x, tensor.New(tensor.WithShape(shape...), tensor.WithBacking(backing)), datasets.Auto))
			if !slices.Equal(d.Classes(), []string{"2", "7"}) || d.Target(0, 0) != 1 || d.Target(4, 0) != 0 {
				t.Errorf("%T of shape %v gives the classes %q", backing, shape, d.Classes())
			}
		}
	}
	counts := tensor.New(tensor.WithBacking([]int{-3, 10, 25, 31, 48, 1 << 30}))
	if d := must(tensors.Dataset(x, counts, datasets.Auto)); d.Task() != datasets.Regress || d.Target(0, 0) != -3 {
		t.Errorf("counts give the task %v", d.Task())
	}
}

func TestUnusableLabelsAreErrors(t *testing.T) {
	for want, backing := range map[string]any{
		"y: row 2, column 1: 9007199254740993":     []int64{1 << 53, 1<<53 + 1},
		"y: row 1, column 1: 9223372036854775807":  []int64{math.MaxInt64, 0},
		"y: row 2, column 1: 18446744073709551615": []uint64{0, math.MaxUint64},
		"y: a tensor of string":                    []string{"a", "b"},
	} {
		_, err := tensors.Dataset(matrix(2, 1, 1, 2), tensor.New(tensor.WithBacking(backing)), datasets.Classify)
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
