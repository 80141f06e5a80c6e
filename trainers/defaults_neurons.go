package trainers

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/objective"
	"github.com/wolfnet-go/wolfnet/nn"
)

func defaultScope(c Config) Scope { return Whole }

func neuronsMLP(t *task) (width int, hidden nn.Activation) {
	forClasses := float64(t.outputs-1) * math.Pow(float64(t.rows)/1000, 0.4)
	width = max(16+int(forClasses), t.outputs)
	if t.classes > 0 {
		return width, nn.ReLU
	}
	return width, nn.Tanh
}

func neuronsPenalty(t *task, g goal, d design, dim, rows int) (l2, prior float64) {
	g.linear = SearchLinear
	_, prior = defaultPenalty(t, g, d, dim, rows)
	n := float64(rows)
	p := float64(t.inputs) / math.Pow(max(d.space.steepness, 1), 2)
	if t.classes > 0 && g.link == logistic {
		few := min(1, p*p/6) * math.Sqrt(2/float64(t.classes))
		return few * 2.5 * min(n/200, 200/n) / n, few * min(n/70, 60) / n
	}
	return 0.3 * min(1, p*p/4) / n, prior
}

func neuronsBudget(spec *objective.Spec, dim, rows int) budget {
	return budget{evaluations: int(2000 * math.Sqrt(float64(dim)))}
}
