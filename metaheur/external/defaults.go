package external

import (
	"github.com/wolfnet-go/wolfnet/internal/traits"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

const (
	// expensiveBudget is the default where each evaluation is an experiment.
	expensiveBudget = 100
	// Surrogate is the default up to so many evaluations that are left to make, and so many coordinates.
	mostSurrogateEvaluations, mostSurrogateCoordinates = 1000, 50
	// mostForFullCovariance is the number of coordinates past which learning how they depend on each other takes too many points.
	mostForFullCovariance = 100
)

// isExpensive reports whether each evaluation counts as an experiment.
func (c Command) isExpensive() bool { return c.Trials != "" || c.runsOncePerPoint() }

// fillInDefaults sets the budget, and the algorithm if that is to be Surrogate.
// spent counts the earlier trials, and begunWith names the algorithm of a checkpoint that is being resumed.
func (r *run) fillInDefaults(c Command, spent int, begunWith string) {
	s := &r.settings
	isExpensive := c.isExpensive()
	if isExpensive && s.Evaluations == 0 && s.Time == 0 {
		s.Evaluations = expensiveBudget
	}
	isSmall := s.Evaluations-spent <= mostSurrogateEvaluations
	if s.Evaluations == 0 { // a time limit alone, or the driver's large default
		isSmall = isExpensive
	}
	// In commands that earlier releases took, the population is also the size of the front. Surrogate would take it for a batch.
	isFrontSized := r.problem.Objectives > 1 && s.Population > 0 && !isExpensive && len(c.Variables) == 0
	prefersModels := isSmall && len(r.problem.Lower) <= mostSurrogateCoordinates && !isFrontSized
	if begunWith != "" { // the trials have grown since, and an earlier release had other defaults
		prefersModels = begunWith == metaheur.Name(metaheur.Surrogate{})
	}
	if r.algorithm == nil && prefersModels {
		r.algorithm = metaheur.Surrogate{}
	}
	isModelled := traits.Of(r.algorithm).ModelsObjective
	r.problem.Distinct = r.problem.Distinct || isExpensive || isModelled
	if batch := max(s.Population, 1); isModelled && s.Workers > batch {
		r.warnings = append(r.warnings, warning.New(warning.Ignored,
			"surrogate tries %d at a time, so it cannot use %d workers; Settings.Population sets how many run at once", batch, s.Workers))
	}
}

// defaultAlgorithm is for one objective and a large budget. Its steps are all the same size, and so keep the workers busy to the end.
func (r *run) defaultAlgorithm() metaheur.Algorithm {
	switch {
	case r.space.hasWholeNumbers():
		return metaheur.FSGWO{} // an evolution strategy stalls once its steps are too short to change a whole number
	case len(r.problem.Lower) > mostForFullCovariance:
		return metaheur.CRFMNES{}
	}
	return metaheur.CMAES{}
}

// defaultPopulation is a multiple of 8 for the default algorithms, so that 2, 4 or 8 workers all have the same to do.
// It cannot follow their number, since the result must not. It is 0 to leave the choice to a.
func defaultPopulation(p metaheur.Problem, a metaheur.Algorithm) int {
	even := traits.Of(a).EvenPopulation
	if even == nil {
		return 0
	}
	return even(max(len(p.Lower), 1), p.Episodes > 0)
}
