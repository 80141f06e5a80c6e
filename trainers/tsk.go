package trainers

import (
	"cmp"
	"encoding/json"
	"errors"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/internal/objective"
)

var errRuleSettings = errors.New("-rule-threshold, -rule-width, -rule-overlap and -max-rules are for -net tsk without -hidden")

type tskFamily struct{}

func (tskFamily) decode(shape json.RawMessage) (Network, error) { return decodeAs[fuzzy.System](shape) }

func (tskFamily) local() bool { return true }

func (tskFamily) design(c *Config, t *task) (Network, []float64, error) {
	// The default cap leaves five rows for each coefficient, and keeps the least-squares problem small.
	most := cmp.Or(c.Rules.MaxRules, min(max(min(t.rows/5, 130)/(t.inputs+1), 2), 8))
	rules, err := localUnits(c, most)
	if err != nil {
		return nil, nil, err
	}
	s := fuzzy.System{Inputs: t.inputs, Rules: rules, Outputs: t.outputs}
	if err := checkSize(s); err != nil {
		return nil, nil, err
	}
	if len(c.Hidden) > 0 {
		if c.Rules != (fuzzy.Generator{}) {
			return nil, nil, errRuleSettings
		}
		return s, s.Start(t.sample, c.stream(centreStream)), nil
	}
	g := c.Rules
	g.MaxRules = most
	// In a sorted table, the first rows would use up the cap on one corner of the data.
	rows := make([][]float64, len(t.sample))
	for i, k := range c.stream(centreStream).Perm(len(rows)) {
		rows[i] = t.sample[k]
	}
	return g.Generate(rows, t.outputs)
}

func (tskFamily) space(net Network, start []float64, c *Config, t *task) *space {
	system, inputs := net.(fuzzy.System), ranges(t.sample)
	s := &space{program: objective.TSK(system)}
	for j := range system.Rules {
		s.addCentre(inputs)
		for _, width := range system.Rule(start, j).Widths {
			s.addWidth(width, system.Inputs)
		}
		for range system.Outputs {
			s.addWeights(system.Inputs+1, 1, c.Bound)
		}
		s.endGene()
	}
	return s
}
