package family

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/internal/testenv"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/rbf"
)

func outputsOf(net Network, params, in []float64) []float64 {
	shape := net.Shape()
	_, outputs := shape.Dims()
	out := make([]float64, outputs)
	shape.Forward(out, in, params, make([]float64, shape.ScratchLen()))
	return out
}

func drawNumbers(t *rapid.T, n int) []float64 {
	return rapid.SliceOfN(rapid.Float64Range(0.1, 2), n, n).Draw(t, "numbers")
}

func TestMain(m *testing.M) { testenv.FixPropertySeed(m) }

func TestTheAverageNetworkGivesTheMeanOfItsMembers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sizes := rapid.SliceOfN(rapid.IntRange(1, 4), 2, 5).Draw(t, "sizes")
		for _, shape := range []Shape{
			nn.MLP{Sizes: sizes, Hidden: nn.Tanh},
			rbf.Network{Inputs: sizes[0], Units: len(sizes), Outputs: sizes[1]},
		} {
			net := Of(shape)
			inputs, outputs := shape.Dims()
			in := drawNumbers(t, inputs)
			members := make([][]float64, 3)
			want := make([]float64, outputs)
			for i := range members {
				members[i] = drawNumbers(t, shape.NumParams())
				floats.AddScaled(want, 1.0/3, outputsOf(net, members[i], in))
			}
			merged := net.(Averager).Merged(3)
			params := net.(Averager).Average(members)
			if len(params) != merged.Shape().NumParams() || !floats.EqualApprox(outputsOf(merged, params, in), want, 1e-12) {
				t.Fatalf("%v is not the mean of three of %v", merged.Shape(), shape)
			}
		}
	})
}

func TestInitialParametersAreThoseOfTheShapesStart(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := slices.Collect(slices.Chunk(drawNumbers(t, 2*rapid.IntRange(1, 9).Draw(t, "rows")), 2))
		units := rapid.IntRange(1, 12).Draw(t, "units")
		for _, shape := range []interface {
			Shape
			Start([][]float64, *rand.Rand) []float64
		}{rbf.Network{Inputs: 2, Units: units, Outputs: 2}, fuzzy.System{Inputs: 2, Rules: units, Outputs: 2}} {
			task := Task{Sample: func() [][]float64 { return rows }}
			got, err := Of(shape).Initial(t.Context(), task, rand.New(rand.NewPCG(1, 1)))
			if want := shape.Start(rows, rand.New(rand.NewPCG(1, 1))); err != nil || !slices.Equal(got, want) {
				t.Fatalf("%v starts from %v (%v), want %v", shape, got, err, want)
			}
		}
	})
}
