// Package optimize searches a trained model for its best inputs.
package optimize

import (
	"context"
	"errors"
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
	Search    metaheur.Settings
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
	// Points is in the order of the first goal, best first.
	Points []Point
	// Compromise is the index of the point that is nearest to the best of every goal, with each goal scaled to its range on the front.
	Compromise int
	// Interval is the level of the points' intervals, or 0 if they have none.
	Interval float64

	Algorithm   string
	Evaluations int
	Elapsed     time.Duration
	Stop        metaheur.Stop
	Warnings    []metaheur.Warning
}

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

// Inputs returns the inputs of m that are best for q.
func Inputs(ctx context.Context, m *trainers.Model, q Query) (*Result, error) {
	return nil, errors.New("not written yet")
}
