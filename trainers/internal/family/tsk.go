package family

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/internal/cluster"
	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// TSK is the family of Takagi-Sugeno-Kang fuzzy systems.
var TSK = withShape(Family{Name: "tsk", Local: true, New: newTSK}, func(s fuzzy.System) Network { return tsk{s} })

type tsk struct{ shape fuzzy.System }

func newTSK(ctx context.Context, o Options, t Task, rnd *rand.Rand) (Network, []float64, error) {
	rules, err := o.gaussianUnits("tsk", cmp.Or(o.Rules.MaxRules, defaultMaxRules(t)))
	if err != nil {
		return nil, nil, err
	}
	shape := fuzzy.System{Inputs: t.Inputs, Rules: rules, Outputs: t.Outputs}
	if len(o.Hidden) == 0 {
		return generateRules(ctx, o.Rules, t, shape, rnd)
	}
	if err := o.refuseRules(); err != nil {
		return nil, nil, err
	}
	return tsk{shape}, nil, CheckSizeOf("Config.Hidden", shape)
}

// defaultMaxRules leaves five rows for each coefficient, and keeps the least-squares problem small.
func defaultMaxRules(t Task) int {
	coefficients := min(t.Rows/5, 130)
	return min(max(coefficients/(t.Inputs+1), 2), 8)
}

// generateRules lets the rows decide the rules, up to those of the largest system.
func generateRules(
	ctx context.Context, generator fuzzy.Generator, t Task, largest fuzzy.System, rnd *rand.Rand,
) (Network, []float64, error) {
	if err := CheckSizeOf("Config.Rules.MaxRules", largest); err != nil {
		return nil, nil, err
	}
	generator.MaxRules = largest.Rules
	// In a sorted table, the first rows would use up the rules on one corner of the data.
	shuffled := make([][]float64, len(t.Sample()))
	for i, k := range rnd.Perm(len(shuffled)) {
		shuffled[i] = t.Sample()[k]
	}
	shape, initial, err := generator.GenerateContext(ctx, shuffled, t.Outputs)
	if err != nil {
		if errors.Is(err, ctx.Err()) { // no option is at fault
			return nil, nil, err
		}
		return nil, nil, &option.Error{Option: "Config.Rules", Err: err}
	}
	return tsk{shape}, initial, nil
}

func (tsk) Family() *Family              { return TSK }
func (f tsk) Shape() Shape               { return f.shape }
func (f tsk) Program() objective.Program { return objective.TSK(f.shape) }

func (tsk) Traits() Traits {
	return Traits{HiddenLayers: 1, LinearOutput: true, LinearUnits: true, Steepness: 1}
}

// Initial is a cancellable form of the shape's Start.
func (f tsk) Initial(ctx context.Context, t Task, rnd *rand.Rand) ([]float64, error) {
	units, err := cluster.Place(ctx, t.Sample(), f.shape.Rules, rnd)
	params := make([]float64, f.shape.NumParams())
	for j, u := range units {
		rule := f.shape.Rule(params, j)
		copy(rule.Centres, u.Centre)
		for i := range rule.Widths {
			rule.Widths[i] = u.Width
		}
	}
	return params, err
}

func (f tsk) Space(initial []float64, t Task, bound float64) *Space {
	inputs := ranges(t.Sample())
	s := new(Space)
	for j := range f.shape.Rules {
		s.addGaussian(inputs, f.shape.Rule(initial, j).Widths...)
		for range f.shape.Outputs {
			s.addWeights(f.shape.Inputs+1, 1, bound)
		}
		s.endUnit()
	}
	return s
}

func (f tsk) Describe() string {
	return "a first-order Takagi-Sugeno-Kang fuzzy system of " + plural.Count(f.shape.Rules, "rule")
}

func (f tsk) Formulas(b *formula.Builder, params []float64) []formula.Expr {
	s := f.shape
	logs := b.Step("fit", "the logarithm of the strength of each rule")
	for j := range s.Rules {
		rule := s.Rule(params, j)
		widths := make([]float64, s.Inputs)
		for i := range widths {
			widths[i] = rule.Width(i)
		}
		logs.Values = append(logs.Values, b.LogGaussian(rule.Centres, widths))
	}
	shares := b.Step("share", "each rule's share of the answer", b.Softmax(logs)...)
	var outputs []formula.Expr
	for k := range s.Outputs {
		proposals := b.Step(fmt.Sprintf("then%d_", k+1), fmt.Sprint("what each rule proposes for output ", k+1))
		for j := range s.Rules {
			consequent := s.Rule(params, j).Consequents[k*(s.Inputs+1):]
			proposals.Values = append(proposals.Values, b.Line(b.Inputs, consequent[:s.Inputs], consequent[s.Inputs]))
		}
		outputs = append(outputs, formula.Expr{Op: formula.Inner, Block: shares, Other: proposals})
	}
	return outputs
}
