// Package optimize searches a trained model for its best inputs: one point for one goal, or a Pareto front for several.
//
// Goals and limits are arithmetic over the names of the model's inputs and targets. By default the search
// keeps to the region of the training inputs, since a model can promise anything elsewhere.
package optimize

import (
	"context"
	"time"

	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// A Query says what to seek, and within which limits.
type Query struct {
	// Goals holds one objective for a best point, or several for a front.
	Goals []Goal
	// Where holds comparisons that must be true, such as "water/cement <= 0.5".
	Where []string
	// Vars fixes or narrows inputs, each in the form NAME=5, NAME=1..9, NAME=1..9:int, NAME=1e-5..1:log or NAME=a/b/c.
	Vars []string
	// Anywhere also allows points outside the region of the training inputs, where a prediction is a guess.
	Anywhere bool
	// Interval is the level of the prediction intervals, by default 0.9.
	Interval float64
	// Algorithm is nil for the default.
	Algorithm metaheur.Algorithm
	// Search limits the whole search. Its Target is a value of the one goal. Start and Checkpoint are refused.
	// The Observer gets rows of inputs and values of the goals, for the restart that is under way.
	Search metaheur.Settings
}

// A Goal is an expression over the names of a model's inputs and targets, to be minimised or maximised.
type Goal struct {
	Expression string
	Maximize   bool
}

// A Result is the best point, or the front.
type Result struct {
	// Inputs says how each of the model's inputs was searched, in the model's order.
	Inputs []Input
	// Goals says what each of the query's goals is.
	Goals []Column
	// Relations says in words which relations among the inputs of training the search kept, such as the sum of a mixture.
	Relations []string
	// Points is in the order of the first goal, best first.
	Points []Point
	// Compromise is the index of the point that is nearest to the best of every goal, with each goal scaled to its range on the front.
	Compromise int
	// Interval is the level of the points' intervals, or 0 if they have none.
	Interval float64

	// The rest is as in [metaheur.Result], for all the restarts together.
	Algorithm   string
	Evaluations int
	Elapsed     time.Duration
	Stop        metaheur.Stop
	Warnings    []metaheur.Warning
}

// A Column says which number of a [Point] a goal is, if it is no more than that.
type Column struct {
	Kind ColumnKind
	// Index is that of the input, or of the output whose value or bound it is.
	Index int
}

// A ColumnKind is the part of a [Point] that holds a [Column].
type ColumnKind int

// The kinds of column.
const (
	Computed     ColumnKind = iota // none: the goal is arithmetic
	InputColumn                    // X
	OutputColumn                   // Outputs
	BoundColumn                    // Lower or Upper
)

// An Input is the set of values that one input could take in the search.
type Input struct {
	Name string
	// Low and High are equal for a fixed number. Whole is true if only whole numbers were tried.
	Low, High float64
	Whole     bool
	// Choices replaces the range for a category, or for a list of numbers.
	Choices []string
}

// A Point is one setting of the inputs, with what the model predicts there.
type Point struct {
	// X is a row for [trainers.Model.PredictRow].
	X []float64
	// Inputs spells each value of X as a table would, so that a category has its name.
	Inputs []string
	// Outputs is the answer of PredictRow: the targets, or a score for each class. Class is the predicted one, or empty.
	Outputs []float64
	Class   string
	// Lower and Upper bound each target's prediction interval. They are nil if there are none.
	Lower, Upper []float64
	// Goals holds the value of each goal's expression.
	Goals []float64
	// Outside is empty, or says why the point is outside the region of the training inputs.
	Outside string
}

// Inputs returns the inputs of m that are best for q. Every point meets every limit, with the values that it reports.
// If the search finds no such point, the error says which limits are at fault.
// When ctx is cancelled, it returns the best so far together with that error, or nil if no point has met the limits yet.
func Inputs(ctx context.Context, m *trainers.Model, q Query) (*Result, error) {
	began := time.Now()
	p, err := newProblem(m, q)
	if err != nil {
		return nil, err
	}
	found, err := p.search(ctx)
	if err != nil && found.stop != metaheur.Interrupted {
		return nil, err
	}
	best := p.best(found.points)
	if len(best) == 0 && err != nil {
		return nil, err
	}
	if len(best) == 0 {
		return nil, p.whyNoPoint(ctx, found)
	}
	r, reportErr := p.report(best, found)
	if reportErr != nil {
		return nil, reportErr
	}
	r.Elapsed = time.Since(began)
	return r, err
}
