package nn_test

import (
	"fmt"
	"math"
	"reflect"
	"testing"

	"github.com/wolfnet-go/wolfnet/nn"
)

func TestForwardByHand(t *testing.T) {
	params := []float64{1, -2, 0.5, -1, 3, -1, 2, 4, -3} // hidden sums at (2, 1) are 0.5 and 0
	for activation, want := range map[nn.Activation]float64{
		nn.Identity: -2,
		nn.ReLU:     -2,
		nn.Step:     -1,
		nn.Tanh:     2*0.46211715726000974 - 3,
		nn.Sigmoid:  2*0.6224593312018546 + 2 - 3,
	} {
		m, out := nn.MLP{Sizes: []int{2, 2, 1}, Hidden: activation}, []float64{0}
		m.Forward(out, []float64{2, 1}, params, make([]float64, m.ScratchLen()))
		if m.NumParams() != len(params) || math.Abs(out[0]-want) > 1e-15 {
			t.Errorf("%v: got %v, want %v", activation, out[0], want)
		}
	}
	want := []nn.Layer{
		{Inputs: 2, Outputs: 2, Weights: []float64{1, -2, -1, 3}, Biases: []float64{0.5, -1}, Activation: nn.Tanh},
		{Inputs: 2, Outputs: 1, Weights: []float64{2, 4}, Biases: []float64{-3}},
	}
	if got := (nn.MLP{Sizes: []int{2, 2, 1}, Hidden: nn.Tanh}).Layers(params); !reflect.DeepEqual(got, want) {
		t.Errorf("layers are %v", got)
	}
}

func TestValidate(t *testing.T) {
	for _, m := range []nn.MLP{{}, {Sizes: []int{3}}, {Sizes: []int{3, 0, 1}}, {Sizes: []int{3, 1 << 30}}, {Sizes: []int{3, 1}, Output: 9}} {
		if m.Validate() == nil {
			t.Errorf("%v passed", m)
		}
	}
}

func ExampleMLP_Forward() {
	xor := nn.MLP{Sizes: []int{2, 2, 1}, Hidden: nn.Step, Output: nn.Step}
	params := []float64{1, 1, -0.5, 1, 1, -1.5, 1, -1, -0.5} // or, and, or-but-not-and
	out, scratch := make([]float64, 1), make([]float64, xor.ScratchLen())
	for _, in := range [][]float64{{0, 0}, {0, 1}, {1, 1}} {
		xor.Forward(out, in, params, scratch)
		fmt.Println(in, out)
	}
	// Output:
	// [0 0] [0]
	// [0 1] [1]
	// [1 1] [0]
}
