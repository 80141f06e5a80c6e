// Package relerror measures the error of predictions relative to that of the mean.
// Permutation importance and feature selection are both in its terms.
package relerror

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// A Kind is a way to sum residuals.
type Kind int

// The kinds of relative error.
const (
	Squared  Kind = iota // which is 1 − R²
	Absolute             // the relative absolute error
)

// For returns the kind for a model with the given trainers.Loss, which this package lies below.
// The outliers that a model of absolute errors disregards would swamp the squares.
func For(loss fmt.Stringer) Kind {
	if loss.String() == "mae" {
		return Absolute
	}
	return Squared
}

// String returns the name of the error.
func (k Kind) String() string { return k.name("1 − R²") }

// ASCII returns its name for a terminal.
func (k Kind) ASCII() string { return k.name("1-r2") }

func (k Kind) name(squared string) string {
	if k == Absolute {
		return "relative absolute error"
	}
	return squared
}

// root returns the factor of a residual that multiplies its term by a weight.
func (k Kind) root(weight float64) float64 {
	if k == Absolute {
		return weight
	}
	return math.Sqrt(weight)
}

// A Scale normalises residuals, so that those of predicting the mean sum to 1.
type Scale struct {
	kind  Kind
	units []float64 // for each output
}

// NewScale returns the scale for some rows of true outputs, of which there must be one, and their positive weights.
// Several outputs count alike whatever their units, unless they are pooled, as the scores of classes are.
func NewScale(kind Kind, truths [][]float64, weights []float64, pooled bool) Scale {
	s := Scale{kind: kind}
	power := 2.0
	if kind == Absolute {
		power = 1
	}
	total := floats.Sum(weights)
	deviations := make([]float64, len(truths))
	for k := range truths[0] {
		mean := 0.0
		for i, truth := range truths {
			deviations[i] = truth[k] - truths[0][k] // so that those of a constant are exactly 0
			mean += weights[i] * deviations[i] / total
		}
		for i, weight := range weights {
			deviations[i] = (deviations[i] - mean) * kind.root(weight)
		}
		s.units = append(s.units, floats.Norm(deviations, power))
	}
	together := floats.Norm(s.units, power)
	for k := range s.units {
		s.units[k] *= math.Pow(float64(len(s.units)), 1/power)
		if pooled {
			s.units[k] = together
		}
		if s.units[k] == 0 {
			s.units[k] = 1
		}
	}
	return s
}

// maxResidual keeps the squares of absurd errors finite, and the spread of their sums too.
const maxResidual = 1e50

// Term returns what one residual of output k adds to the error, in a row of the given weight.
func (s Scale) Term(k int, residual, weight float64) float64 {
	term := min(math.Abs(residual)*s.kind.root(weight)/s.units[k], maxResidual)
	if s.kind == Squared {
		term *= term
	}
	return term
}
