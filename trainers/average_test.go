package trainers

import (
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/rbf"
)

func outputsOf(net Network, params, in []float64) []float64 {
	b := newBuffer(net)
	net.Forward(b.out, in, params, b.scratch)
	return b.out
}

func drawNumbers(t *rapid.T, n int) []float64 {
	return rapid.SliceOfN(rapid.Float64Range(0.1, 2), n, n).Draw(t, "numbers")
}

func TestTheAverageNetworkGivesTheMeanOfItsMembers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sizes := rapid.SliceOfN(rapid.IntRange(1, 4), 2, 5).Draw(t, "sizes")
		for kind, net := range map[Kind]Network{
			MLP: nn.MLP{Sizes: sizes, Hidden: nn.Tanh},
			RBF: rbf.Network{Inputs: sizes[0], Units: len(sizes), Outputs: sizes[1]},
		} {
			inputs, outputs := net.Dims()
			in := drawNumbers(t, inputs)
			members := make([][]float64, 3)
			want := make([]float64, outputs)
			for i := range members {
				members[i] = drawNumbers(t, net.NumParams())
				floats.AddScaled(want, 1.0/3, outputsOf(net, members[i], in))
			}
			family := kind.family().(averager)
			merged := family.averageShape(net, 3)
			params := family.average(net, members)
			if len(params) != merged.NumParams() || !floats.EqualApprox(outputsOf(merged, params, in), want, 1e-12) {
				t.Fatalf("%v is not the mean of three of %v", merged, net)
			}
		}
	})
}

func TestAMemberGoesOnFromTheSameAnswers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		net := nn.MLP{Sizes: []int{3, 2, 2}, Hidden: nn.Tanh}
		wider := nn.MLP{Sizes: []int{3, rapid.IntRange(2, 5).Draw(t, "width"), 2}, Hidden: nn.Tanh}
		m := member{plan: &plan{design: design{net: net}, task: &task{inputs: 3}}, params: drawNumbers(t, net.NumParams())}
		weights := m.inputWeights()
		start := m.start(wider.Sizes[1], weights, Config{}.stream(1))

		in := drawNumbers(t, 3)
		want := outputsOf(net, m.params, in)
		floats.Mul(in, weights)
		if got := outputsOf(wider, start, in); !floats.EqualApprox(got, want, 1e-12) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
