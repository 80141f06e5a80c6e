// Package optima presents the best inputs that package optimize has found: as text, as CSV, as a figure and as a page.
package optima

import (
	"errors"
	"regexp"
	"slices"
	"strings"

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
	if len(p.X) != len(r.encoder().Inputs) || len(p.Outputs) != r.Model.Outputs() || len(p.Goals) != len(r.Query.Goals) {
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

// goalIs reports whether goal g is just the named column. The values tell a column named a-b from a difference.
func (r *Report) goalIs(g int, name string, column series) bool {
	expression := strings.TrimSpace(r.Query.Goals[g].Expression)
	named := expression == name || bareName(expression) == name
	return named && slices.Equal(r.values(goal(g)), r.values(column))
}

var outputCall = regexp.MustCompile(`^(p|lower|upper)\s*\((.*)\)$`)

// bareName drops the quotes of a name. It turns p(yes) into yes, and lower(y) into y_lower.
func bareName(expression string) string {
	const quotes = "\"'` "
	call := outputCall.FindStringSubmatch(expression)
	switch {
	case call == nil:
		return strings.Trim(expression, quotes)
	case call[1] == "p":
		return strings.Trim(call[2], quotes)
	}
	return strings.Trim(call[2], quotes) + "_" + call[1]
}

// outputOf returns the output that goal g is, or −1.
func (r *Report) outputOf(g int) int {
	for k, name := range r.outputNames() {
		if r.goalIs(g, name, output(k)) {
			return k
		}
	}
	return -1
}

// inputOf returns the input that goal g is, or −1.
func (r *Report) inputOf(g int) int {
	for j, in := range r.Result.Inputs {
		if r.goalIs(g, in.Name, input(j)) {
			return j
		}
	}
	return -1
}

// isGoal reports whether input j is a goal by itself.
func (r *Report) isGoal(j int) bool {
	for g := range r.Query.Goals {
		if r.inputOf(g) == j {
			return true
		}
	}
	return false
}

// isBound reports whether goal g is an end of a target's interval.
func (r *Report) isBound(g int) bool {
	if !r.hasIntervals() {
		return false
	}
	for k, target := range r.outputNames() {
		for _, prefix := range []string{"", target + "_"} {
			if r.goalIs(g, prefix+"lower", lower(k)) || r.goalIs(g, prefix+"upper", upper(k)) {
				return true
			}
		}
	}
	return false
}

// computedGoals returns the indices of the goals that are more than an input, an output or an end of an interval.
func (r *Report) computedGoals() (goals []int) {
	for g := range r.Query.Goals {
		if r.inputOf(g) < 0 && r.outputOf(g) < 0 && !r.isBound(g) {
			goals = append(goals, g)
		}
	}
	return goals
}
