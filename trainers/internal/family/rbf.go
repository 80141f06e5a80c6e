package family

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/cluster"
	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/rbf"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// RBF is the family of radial basis function networks.
var RBF = withShape(Family{Name: "rbf", Local: true, New: newRBF}, func(n rbf.Network) Network { return radial{n} })

type radial struct{ shape rbf.Network }

func newRBF(_ context.Context, o Options, t Task, _ *rand.Rand) (Network, []float64, error) {
	if err := o.refuseRules(); err != nil {
		return nil, nil, err
	}
	units, err := o.gaussianUnits("rbf", defaultRBFUnits(o, t))
	if err != nil {
		return nil, nil, err
	}
	shape := rbf.Network{Inputs: t.Inputs, Units: units, Outputs: t.Outputs}
	return radial{shape}, nil, CheckSizeOf("Config.Hidden", shape)
}

func defaultRBFUnits(o Options, t Task) int {
	if o.Paper {
		return 5
	}
	byRows := min(int(math.Sqrt(float64(t.Rows))), 36)
	byClasses := min(2*t.Classes, t.Rows)
	return max(byRows, byClasses, 4)
}

func (radial) Family() *Family              { return RBF }
func (r radial) Shape() Shape               { return r.shape }
func (r radial) Program() objective.Program { return objective.RBF(r.shape) }
func (radial) Traits() Traits               { return Traits{HiddenLayers: 1, LinearOutput: true, Steepness: 1} }

// Initial is a cancellable form of the shape's Start.
func (r radial) Initial(ctx context.Context, t Task, rnd *rand.Rand) ([]float64, error) {
	units, err := cluster.Place(ctx, t.Sample(), r.shape.Units, rnd)
	params := make([]float64, 0, r.shape.NumParams())
	for _, u := range units {
		params = append(params, u.Centre...)
		params = append(params, u.Width)
	}
	return params[:cap(params)], err
}

func (r radial) Space(initial []float64, t Task, bound float64) *Space {
	inputs := ranges(t.Sample())
	s := new(Space)
	for j := range r.shape.Units {
		_, width := r.shape.Unit(initial, j)
		s.addGaussian(inputs, width)
		s.endUnit()
	}
	for range r.shape.Outputs {
		s.addWeights(r.shape.Units+1, 1, bound)
		s.endUnit()
	}
	return s
}

func (r radial) Describe() string {
	return "a radial basis function network of " + plural.Count(r.shape.Units, "Gaussian unit")
}

func (r radial) Formulas(b *formula.Builder, params []float64) []formula.Expr {
	net := r.shape
	units := b.Step("h", "the Gaussian units")
	for j := range net.Units {
		centre, width := net.Unit(params, j)
		widths := slices.Repeat([]float64{math.Sqrt2 * width}, net.Inputs)
		units.Values = append(units.Values, formula.Apply(formula.Exp, b.LogGaussian(centre, widths)))
	}
	var outputs []formula.Expr
	for k := range net.Outputs {
		weights := net.Weights(params, k)
		outputs = append(outputs, b.Line(units, weights[:net.Units], weights[net.Units]))
	}
	return outputs
}

func (r radial) Merged(members int) Network {
	r.shape.Units *= members
	return r
}

func (r radial) Average(members [][]float64) []float64 {
	n := r.shape
	share := 1 / float64(len(members))
	var merged []float64
	for _, params := range members {
		merged = append(merged, params[:n.Units*(n.Inputs+1)]...)
	}
	for k := range n.Outputs {
		bias := 0.0
		for _, params := range members {
			weights := n.Weights(params, k)
			for _, w := range weights[:n.Units] {
				merged = append(merged, share*w)
			}
			bias += share * weights[n.Units]
		}
		merged = append(merged, bias)
	}
	return merged
}
