// Package optima presents the best inputs that package optimize has found: as text, as CSV, as a figure and as a page.
package optima

import (
	"errors"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/optimize"
)

// A Report is what [optimize.Inputs] was given, and what it returned.
type Report struct {
	Model  *trainers.Model
	Query  optimize.Query
	Result *optimize.Result

	// Name is that of the model's file, Command repeats the search, and Warnings replace those of Result unless they are nil.
	// All are optional, and only the page shows them.
	Name, Command string
	Warnings      []string
}

func (r *Report) check() error {
	if r.Model == nil || r.Result == nil || len(r.Result.Points) == 0 {
		return errors.New("a report needs a model, and a result with at least one point")
	}
	p := r.Result.Points[0]
	fitsQuery := len(p.Goals) == len(r.Query.Goals) && len(r.Result.Goals) == len(r.Query.Goals)
	if len(p.X) != len(r.encoder().Inputs) || len(p.Outputs) != r.Model.Outputs() || !fitsQuery {
		return errors.New("the result is not that of the report's model and query")
	}
	return nil
}

func (r *Report) encoder() *datasets.Encoder { return r.Model.Encoder() }

// isFront is false for one goal, and for goals that do not conflict.
func (r *Report) isFront() bool { return len(r.Result.Points) > 1 }

// suggested returns the best point, or the compromise.
func (r *Report) suggested() optimize.Point { return r.Result.Points[r.Result.Compromise] }

func (r *Report) classifies() bool { return r.encoder().Task == datasets.Classify }

func (r *Report) hasIntervals() bool { return r.suggested().Lower != nil }

// freeInputs returns the indices of the inputs that were not fixed.
func (r *Report) freeInputs() (free []int) {
	for j, in := range r.Result.Inputs {
		if !isFixed(in) {
			free = append(free, j)
		}
	}
	return free
}

func isFixed(in optimize.Input) bool {
	return len(in.Choices) == 1 || len(in.Choices) == 0 && in.Low == in.High
}

// outputNames returns those of a point's Outputs, as an expression has them: the classes, or else the targets.
func (r *Report) outputNames() (names []string) {
	if r.classifies() {
		return r.encoder().Classes
	}
	for _, target := range r.encoder().Targets {
		names = append(names, target.Name)
	}
	return names
}

// A series is one number of each point.
type series func(optimize.Point) float64

func input(j int) series  { return func(p optimize.Point) float64 { return p.X[j] } }
func output(k int) series { return func(p optimize.Point) float64 { return p.Outputs[k] } }
func lower(k int) series  { return func(p optimize.Point) float64 { return p.Lower[k] } }
func upper(k int) series  { return func(p optimize.Point) float64 { return p.Upper[k] } }
func goal(g int) series   { return func(p optimize.Point) float64 { return p.Goals[g] } }

func (r *Report) values(of series) []float64 {
	values := make([]float64, len(r.Result.Points))
	for i, p := range r.Result.Points {
		values[i] = of(p)
	}
	return values
}

// indexOf returns that of the column that goal g is, or −1 if it is of another kind.
func (r *Report) indexOf(g int, kind optimize.ColumnKind) int {
	if r.Result.Goals[g].Kind != kind {
		return -1
	}
	return r.Result.Goals[g].Index
}

func (r *Report) outputOf(g int) int { return r.indexOf(g, optimize.OutputColumn) }
func (r *Report) inputOf(g int) int  { return r.indexOf(g, optimize.InputColumn) }

// isGoal reports whether input j is a goal by itself.
func (r *Report) isGoal(j int) bool {
	return slices.Contains(r.Result.Goals, optimize.Column{Kind: optimize.InputColumn, Index: j})
}

// computedGoals returns the indices of the goals that are more than an input, an output or an end of an interval.
func (r *Report) computedGoals() (goals []int) {
	for g, column := range r.Result.Goals {
		if column.Kind == optimize.Computed {
			goals = append(goals, g)
		}
	}
	return goals
}
