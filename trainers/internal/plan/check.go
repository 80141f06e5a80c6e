package plan

import (
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/objective"
)

// This file refuses the plans that cannot be carried out. It does so before any long work, and names the option to change.

// MaxMembers limits an ensemble.
const MaxMembers = 100

// checkSolvable refuses a network whose output layer cannot be solved for.
func (p *Plan) checkSolvable(r Request) error {
	if p.Linear != SolveLinear {
		return nil
	}
	program, shape := p.Network.Program(), p.Network.Shape()
	switch {
	case !p.Network.Traits().LinearOutput:
		return option.Errorf("Config.Linear", "the model of Config.Init has no linear last layer to solve for")
	case program.Features() > objective.MaxFeatures:
		size := option.Phrase("Config.Hidden")
		if r.Rules.MaxRules > 0 {
			size = "Config.Rules.MaxRules"
		}
		return option.Errorf(string(size),
			"solving for %d weights per output is past the limit of %d; use Config.Linear = SearchLinear or a smaller %s",
			program.Features(), objective.MaxFeatures, size)
	case len(program.Head) == shape.NumParams():
		return option.Errorf("Config.Linear", "%v has nothing but its linear part; use Config.Linear = SearchLinear", shape)
	}
	return nil
}

// checkGradient refuses an algorithm that needs a gradient where there is none.
func (p *Plan) checkGradient(r Request) error {
	if !stagesOf(p.Algorithm).any(needsGradient) {
		return nil
	}
	refuse := func(field string, reason option.Phrase) error {
		return option.Errorf(field, "%s needs a gradient, %s", metaheur.Name(p.Algorithm), reason)
	}
	_, differentiable := p.Network.(family.Differentiable)
	stepped := p.Network.Traits().StepUnits && p.Network.Traits().HiddenLayers > 0
	switch {
	case r.Init != nil && (!differentiable || stepped):
		return refuse("Config.Init", option.Phrase("and the model of Config.Init is no MLP with smooth units; choose another algorithm"))
	case !differentiable:
		return refuse("Config.Net", option.Phrase("which is worked out for an MLP only; leave out Config.Net, or choose another algorithm"))
	case stepped:
		return refuse("Config.Activation", option.Phrase("and step units have none; choose tanh, sigmoid or relu for Config.Activation"))
	case r.LossFunc != nil:
		return refuse("Config.LossFunc", option.Phrase("and Config.LossFunc gives none; leave it out, or choose another algorithm"))
	case !objective.HasDerivative(p.compute):
		return refuse("Config.Loss",
			option.Phrase("and the loss "+p.Loss.Name+" has none; choose cross-entropy, mse or mae for Config.Loss"))
	case p.Scope == Blockwise:
		return refuse("Config.Scope", option.Phrase("and a search of one unit at a time gives none; leave out Config.Scope"))
	case p.Linear == SolveLinear:
		return refuse("Config.Linear", option.Phrase("and a last layer that is solved for gives none; use Config.Linear = SearchLinear"))
	}
	return nil
}

func (p *Plan) checkValidation() error {
	if share := p.Validation; share != nil && !(*share >= 0 && *share < 1) {
		return option.Errorf("Config.Validation", "the share %v is not at least 0 and less than 1", *share)
	}
	return nil
}

func (p *Plan) checkEnsemble() error {
	const field = "Config.Ensemble"
	averager, canAverage := p.Network.(family.Averager)
	evaluations := p.Search.Evaluations
	switch {
	case p.Members == 1:
		return nil
	case !canAverage:
		return option.Errorf(field, "the mean of several TSK systems is no TSK system; leave out Config.Ensemble")
	case p.Members > p.Data.Rows:
		return option.Errorf(field, "%d rows are too few for %d folds (Config.Ensemble)", p.Data.Rows, p.Members)
	case evaluations > 0 && evaluations < p.Members:
		return option.Errorf(field, "%d networks cannot share %d evaluations (Config.Ensemble, Settings.Evaluations)",
			p.Members, evaluations)
	}
	return family.CheckSizeOf(field, averager.Merged(p.Members).Shape())
}
