package trainers

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// stagesOf returns the algorithms of a chain, or else a alone.
func stagesOf(a metaheur.Algorithm) []metaheur.Algorithm {
	var stages []metaheur.Algorithm
	switch chain := a.(type) {
	case metaheur.Chain:
		stages = chain.Stages
	case *metaheur.Chain:
		if chain != nil {
			stages = chain.Stages
		}
	}
	if len(stages) == 0 {
		return []metaheur.Algorithm{a}
	}
	return stages
}

func isLBFGS(a metaheur.Algorithm) bool {
	switch a.(type) {
	case metaheur.LBFGS, *metaheur.LBFGS:
		return true
	}
	return false
}

func followsGradient(a metaheur.Algorithm) bool {
	switch a.(type) {
	case metaheur.Adam, *metaheur.Adam:
		return true
	}
	return isLBFGS(a)
}

// needsGradient reports whether a follows the gradient, or is a chain with a stage that does.
func needsGradient(a metaheur.Algorithm) bool {
	return slices.ContainsFunc(stagesOf(a), followsGradient)
}

// onlyFollowsGradient reports whether every stage of a does.
func onlyFollowsGradient(a metaheur.Algorithm) bool {
	for _, stage := range stagesOf(a) {
		if !followsGradient(stage) {
			return false
		}
	}
	return true
}

// checkGradient refuses an algorithm that needs a gradient where there is none, and names what to change.
func checkGradient(c Config, g goal, d design) error {
	if !needsGradient(c.Algorithm) {
		return nil
	}
	refuse := func(field string, reason option.Phrase) error {
		return option.Errorf(field, "%s needs a gradient, %s", metaheur.Name(c.Algorithm), reason)
	}
	mlp, isMLP := d.net.(nn.MLP)
	stepped := isMLP && len(mlp.Sizes) > 2 && mlp.Hidden == nn.Step
	switch {
	case c.Init != nil && (!isMLP || stepped):
		return refuse("Config.Init", option.Phrase("and the model of Config.Init is no MLP with smooth units; choose another algorithm"))
	case !isMLP:
		return refuse("Config.Net", option.Phrase("which is worked out for an MLP only; leave out Config.Net, or choose another algorithm"))
	case stepped:
		return refuse("Config.Activation", option.Phrase("and step units have none; choose tanh, sigmoid or relu for Config.Activation"))
	case c.LossFunc != nil:
		return refuse("Config.LossFunc", option.Phrase("and Config.LossFunc gives none; leave it out, or choose another algorithm"))
	case !objective.HasSlopes(g.compute):
		return refuse("Config.Loss", option.Phrase("and the loss "+g.loss.String()+" has none; choose cross-entropy, mse or mae for Config.Loss"))
	case g.scope == Neurons:
		return refuse("Config.Scope", option.Phrase("and a search of one unit at a time gives none; leave out Config.Scope"))
	case g.linear == SolveLinear:
		return refuse("Config.Linear", option.Phrase("and a last layer that is solved for gives none; use Config.Linear = SearchLinear"))
	}
	return nil
}
