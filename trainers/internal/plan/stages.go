package plan

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/traits"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// stages holds the traits of each algorithm in a chain, or else of one algorithm.
type stages []traits.Traits

func stagesOf(a metaheur.Algorithm) stages {
	var chain metaheur.Chain
	switch a := a.(type) {
	case metaheur.Chain:
		chain = a
	case *metaheur.Chain:
		if a != nil {
			chain = *a
		}
	}
	if len(chain.Stages) == 0 {
		return stages{traits.Of(a)}
	}
	var list stages
	for _, stage := range chain.Stages {
		list = append(list, traits.Of(stage))
	}
	return list
}

func (s stages) any(has func(traits.Traits) bool) bool { return slices.ContainsFunc(s, has) }

func (s stages) all(has func(traits.Traits) bool) bool {
	return !s.any(func(t traits.Traits) bool { return !has(t) })
}

func needsGradient(t traits.Traits) bool  { return t.NeedsGradient }
func needsResiduals(t traits.Traits) bool { return t.NeedsResiduals }
