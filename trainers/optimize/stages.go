package optimize

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A stage is one run of the driver, with a share of the budget.
type stage struct {
	algorithm metaheur.Algorithm
	share     float64
	// isWarm says that it goes on from the best points so far, and is no independent restart.
	isWarm bool
}

// usualBudget grows with the number of choices, since each needs some search of its own.
func (p *problem) usualBudget() int {
	const least, perChoice, most = 50_000, 300, 150_000
	return min(least+perChoice*len(allChoices(p.space)), most)
}

var experiment func(p *problem) []stage

// stages returns the plan of the search. The last stage names it.
func (p *problem) stages(total metaheur.Settings) []stage {
	const leastForStages = 5000
	if experiment != nil {
		return experiment(p)
	}
	hasChoices := len(allChoices(p.space)) > 0
	choices := choiceSearch{space: p.space, hasFront: len(p.goals) > 1}
	isShort := total.Evaluations > 0 && total.Evaluations < leastForStages
	switch {
	case p.query.Algorithm != nil:
		return []stage{{algorithm: p.query.Algorithm}}
	case len(p.goals) > 1 && hasChoices && !isShort:
		return []stage{{algorithm: choices, share: 0.5}, {algorithm: metaheur.MOEA{}, isWarm: true}}
	case len(p.goals) > 1:
		return []stage{{algorithm: metaheur.MOEA{}}}
	case isShort:
		return []stage{{algorithm: metaheur.LSHADE{}}}
	}
	last := stage{algorithm: metaheur.LSHADE{}, isWarm: true}
	if hasChoices {
		restarts := slices.Repeat([]stage{{algorithm: metaheur.LSHADE{}, share: 0.15}}, 3)
		return append(restarts, stage{algorithm: choices, share: 0.4, isWarm: true}, last)
	}
	return append(slices.Repeat([]stage{{algorithm: metaheur.LSHADE{}, share: 0.2}}, 4), last)
}
