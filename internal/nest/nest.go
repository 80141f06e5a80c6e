// Package nest lets a search of this module hand small problems to another algorithm, inside one run.
// It stands between package metaheur and that search, so that the arrangement is no part of the exported API.
package nest

// Reach is the half-width of a part's box, in standard deviations of its starting points.
const Reach = 4.0

// A Part is a subproblem in standard form: the search begins at the origin, with
// its other starting points standard normal, and stays within [Reach] in each coordinate.
type Part struct {
	Dim int
	// Evaluations is the budget. Population is the population size, unless the run's settings or the algorithm ask for more.
	Evaluations, Population int
	// Evaluate scores a whole batch of points, on the goroutine of the run.
	Evaluate func(points [][]float64, values []float64)
	// Residuals is nil, or returns numbers whose squares sum to the score.
	Residuals func(point []float64) []float64
}

// A Host is the run that a nesting search belongs to.
type Host interface {
	// Minimize searches a part within the run's budget, and returns its best point. It returns nil if the run has failed.
	Minimize(p Part) []float64
	// Left returns the number of evaluations that the step under way may still make.
	Left() int
	// Spend counts evaluations that the search has made itself.
	Spend(n int)
	// Size and Do lend the run's workers, as a metaheur.Team does.
	Size() int
	Do(n, grain int, do func(worker, lo, hi int))
}
