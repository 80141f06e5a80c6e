package study

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/internal/relerror"
)

const (
	shuffles = 10
	// Importance is measured on at most mostImportanceRows rows, and on fewer if that would take more than importanceWork multiply-adds.
	leastImportanceRows, mostImportanceRows, importanceWork = 200, 5000, 5e9
	// shuffleStream keeps the shuffles apart from other generators that are given the same seed.
	shuffleStream = 0x73687566
)

// An Importance is the permutation importance of one input: by how much the test R² falls when its values are shuffled among the rows.
// For classes, R² is that of the class scores. A model that was trained on absolute errors is measured by those in place of squares.
// Rows count by their weights, if they have any.
type Importance struct {
	// Input is a column of the table, however many inputs of the network it became, or one lag of a series.
	Input string
	// Mean and Deviation are over ten shuffles.
	Mean, Deviation float64
}

// Importance returns that of each input in use, the greatest first. It is measured on the test
// rows or, after cross-validation, on each fold with the model that was not trained on it.
// If those models chose their inputs, each counts as 0 in a fold that did not choose it.
func (f *Findings) Importance() ([]Importance, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	all, err := f.importance()
	return slices.Clone(all), err
}

func (f *Findings) measureImportance() ([]Importance, error) {
	if len(f.folds) == 0 {
		return nil, errors.New("importance needs rows that the model was not trained on")
	}
	sets, err := testSets(f.folds, f.importanceRows())
	if err != nil {
		return nil, err
	}
	donors := sets
	if f.plan.Folds != 0 { // a fold may be a single row, which leaves nothing to shuffle
		donors = nil
		for _, set := range sets {
			whole, err := newEvalSet(set.model, f.plan.Train, max(len(set.rows), leastImportanceRows))
			if err != nil {
				return nil, err
			}
			donors = append(donors, whole)
		}
	}
	return permuter{sets, donors, shuffles, f.plan.Config.Search.Seed}.rank(f.inputsInUse())
}

// importanceRows returns the most rows that importance is measured on.
func (f *Findings) importanceRows() int {
	perRow := float64(shuffles * len(f.Model.Encoder().Inputs) * f.Model.Network().NumParams())
	return int(min(max(importanceWork/perRow, leastImportanceRows), mostImportanceRows))
}

// testSets returns the test rows of each fold, with about so many in all at most.
func testSets(folds []crossval.Fold, most int) ([]evalSet, error) {
	perFold := numeric.DivideUp(most, len(folds))
	sets, err := crossval.Map(folds, func(f crossval.Fold) (evalSet, error) { return newEvalSet(f.Model, f.Test, perFold) })
	if err != nil {
		return nil, err
	}
	shareUnit(sets)
	return sets, nil
}

// inputsInUse returns those that f.Model has, or the model of any fold.
func (f *Findings) inputsInUse() []string {
	return slices.DeleteFunc(f.plan.Train.Inputs(), func(name string) bool {
		return columnOf(f.Model, name) < 0 && f.foldsWith(name) == 0
	})
}

// foldsWith counts the folds whose model has an input.
func (f *Findings) foldsWith(input string) (n int) {
	for _, fold := range f.folds {
		if columnOf(fold.Model, input) >= 0 {
			n++
		}
	}
	return n
}

// A permuter gives the rows of each set the values of one input from other rows, those of its donor.
type permuter struct {
	sets, donors []evalSet
	times        int
	seed         uint64
}

// rank returns the importance of each input, the greatest first.
func (p permuter) rank(inputs []string) ([]Importance, error) {
	scale := scaleOf(p.sets)
	unshuffled := make([]float64, len(p.sets))
	for i, set := range p.sets {
		var err error
		unshuffled[i], err = set.relativeError(scale, nil)
		if err != nil {
			return nil, err
		}
	}
	all := make([]Importance, len(inputs))
	errs := make([]error, len(inputs))
	parallel.Each(len(inputs), len(inputs)*parallel.Grain, func(j int) {
		all[j], errs[j] = p.measure(inputs[j], scale, unshuffled)
	})
	slices.SortStableFunc(all, func(a, b Importance) int { return cmp.Compare(b.Mean, a.Mean) })
	return all, cmp.Or(errs...)
}

// measure gives every input the same shuffles, so that chance has less part in their order.
func (p permuter) measure(input string, scale relerror.Scale, unshuffled []float64) (Importance, error) {
	rnd := rand.New(rand.NewPCG(p.seed, shuffleStream))
	rises := make([]float64, p.times)
	for n, set := range p.sets {
		column, donor := columnOf(set.model, input), p.donors[n]
		if column < 0 {
			continue
		}
		for t := range rises {
			order := donor.shuffled(rnd)
			shuffled, err := set.relativeError(scale, func(raw []float64, i int) { raw[column] = donor.rows[order[i]][column] })
			if err != nil {
				return Importance{}, err
			}
			rises[t] += shuffled - unshuffled[n]
		}
	}
	mean, deviation := stat.MeanStdDev(rises, nil)
	return Importance{Input: input, Mean: mean, Deviation: deviation}, nil
}
