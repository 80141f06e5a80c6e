package optimize

import (
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A stage is one run of the driver, which gets a part of the budget by its weight.
type stage struct {
	algorithm metaheur.Algorithm
	weight    float64
	// isWarm says that it goes on from the best points so far, and is no independent restart.
	isWarm bool
}

// usualBudget grows with the number of choices, since each needs some search of its own.
// It shrinks where the projection onto many constraints is slow, so that a search stays within seconds.
func (p *problem) usualBudget() int {
	const usual, perChoice, least, most = 70_000, 300, 20_000, 150_000
	const affordableWork = 40_000
	budget := min(usual+perChoice*len(allChoices(p.space)), most)
	dim := len(p.space.Searched)
	work := len(p.space.Constraints) * dim * dim
	return max(budget*affordableWork/max(work, affordableWork), least)
}

// stages returns the plan of the search.
func (p *problem) stages(total metaheur.Settings) []stage {
	const leastForStages, mostForCMAES = 10_000, 50
	hasChoices := len(allChoices(p.space)) > 0
	choices := choiceSearch{space: p.space, hasFront: len(p.goals) > 1}
	isShort := total.Evaluations > 0 && total.Evaluations < leastForStages
	switch {
	case p.query.Algorithm != nil:
		return []stage{{algorithm: p.query.Algorithm, weight: 1}}
	case len(p.goals) > 1 && hasChoices && !isShort:
		return []stage{{algorithm: choices, weight: 1}, {algorithm: metaheur.MOEA{}, weight: 1, isWarm: true}}
	case len(p.goals) > 1:
		return []stage{{algorithm: metaheur.MOEA{}, weight: 1}}
	case isShort:
		return []stage{{algorithm: metaheur.LSHADE{}, weight: 1}}
	}
	// Each of these finds optima of real models that the others miss.
	restarts := []metaheur.Algorithm{metaheur.LSHADE{}, metaheur.MOEA{}, metaheur.CMAES{}}
	if len(p.space.Searched) > mostForCMAES {
		restarts[2] = metaheur.SepCMAES{}
	}
	var stages []stage
	for _, a := range slices.Repeat(restarts, 2) {
		stages = append(stages, stage{algorithm: a, weight: 1})
	}
	if hasChoices {
		stages = append(stages, stage{algorithm: choices, weight: 4, isWarm: true})
	}
	return append(stages, stage{algorithm: metaheur.LSHADE{}, weight: 1, isWarm: true})
}

// shareOf returns the part of the budget that the first n stages get.
func shareOf(stages []stage, n int) float64 {
	var part, total float64
	for i, s := range stages {
		total += s.weight
		if i < n {
			part = total
		}
	}
	return part / total
}

// nameOf lists the algorithms of some stages.
func nameOf(stages []stage) string {
	var names []string
	for _, s := range stages {
		name := metaheur.Name(s.algorithm)
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return strings.Join(names, ", ")
}
