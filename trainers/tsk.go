package trainers

import (
	"cmp"
	"encoding/json"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

type tskFamily struct{}

func (tskFamily) decode(shape json.RawMessage) (Network, error) { return decodeAs[fuzzy.System](shape) }

func (tskFamily) local() bool { return true }

func (tskFamily) network(c Config, t *task, _ goal) (Network, []float64, error) {
	rules, err := localUnits(c, cmp.Or(c.Rules.MaxRules, defaultMaxRules(t)))
	if err != nil {
		return nil, nil, err
	}
	system := fuzzy.System{Inputs: t.inputs, Rules: rules, Outputs: t.outputs}
	if len(c.Hidden) == 0 {
		return generateRules(c, t, system)
	}
	if err := refuseRules(c); err != nil {
		return nil, nil, err
	}
	if err := checkSizeOf("Config.Hidden", system); err != nil {
		return nil, nil, err
	}
	return system, system.Start(t.sample(), c.stream(centreStream)), nil
}

// generateRules lets the rows decide the rules, up to those of the largest system.
func generateRules(c Config, t *task, largest fuzzy.System) (Network, []float64, error) {
	if err := checkSizeOf("Config.Rules.MaxRules", largest); err != nil {
		return nil, nil, err
	}
	generator := c.Rules
	generator.MaxRules = largest.Rules
	// In a sorted table, the first rows would use up the cap on one corner of the data.
	rows := make([][]float64, len(t.sample()))
	for i, k := range c.stream(centreStream).Perm(len(rows)) {
		rows[i] = t.sample()[k]
	}
	system, start, err := generator.Generate(rows, t.outputs)
	if err != nil {
		return nil, nil, &OptionError{Option: "Config.Rules", Err: err}
	}
	return system, start, nil
}

func (tskFamily) program(net Network) objective.Program { return objective.TSK(net.(fuzzy.System)) }

func (f tskFamily) space(net Network, start []float64, t *task, bound float64) *space {
	system := net.(fuzzy.System)
	inputs := ranges(t.sample())
	s := &space{program: f.program(net)}
	for j := range system.Rules {
		s.addCentre(inputs)
		for _, width := range system.Rule(start, j).Widths {
			s.addWidth(width, system.Inputs)
		}
		for range system.Outputs {
			s.addWeights(system.Inputs+1, 1, bound)
		}
		s.endGene()
	}
	return s
}
