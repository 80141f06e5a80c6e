package transform

import (
	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/rules"
	"github.com/wolfnet-go/wolfnet/internal/versions"
)

// combinations lists the steps that add inputs after those of all the columns, in order.
var combinations = []*combination{&products, &boostedRules}

// Derived holds the fitted parameters of the combinations. It is a part of the model file.
type Derived struct {
	// Products lists the pairs of encoded inputs that are multiplied, counted from 0.
	Products [][2]int `json:"products,omitzero"`
	// Rules is nil, or has conditions on the encoded inputs.
	Rules *rules.Set `json:"rules,omitzero"`
}

// A combination is a step that computes inputs from the encoded inputs of several columns.
type combination struct {
	// since is the version that added the step.
	since versions.Version
	// width is 0 if the step is not used. No other function but validate is then called.
	width func(d Derived) int
	apply func(d Derived, dst, encoded []float64)
	// applyTile is nil, or gives the same bits for many rows sooner.
	applyTile func(d Derived, dst, encoded []kernel.Line64)
	// formulas may add blocks to b, and returns the terms of the new inputs.
	formulas  func(d Derived, b *formula.Builder, encoded []term) []term
	variables func(d Derived, encoded []Variable) []Variable
	// validate checks the parameters in a file, given the number of encoded inputs.
	validate func(d Derived, encoded int) error
	// describe returns plain text, with no %s.
	describe func(d Derived) description
}

// An Encoding holds all the steps that lead from a row to the inputs of a network.
type Encoding struct {
	Columns []Feature
	Derived
}

// Of returns the encoding with the Inputs and the Derived of a datasets.Encoder.
func Of[F ~fields[O], O ~int](columns []F, derived Derived) Encoding {
	return Encoding{Columns: View(columns), Derived: derived}
}

// combinations yields those that d uses.
func (d Derived) combinations(yield func(*combination) bool) {
	for _, c := range combinations {
		if c.width(d) > 0 && !yield(c) {
			return
		}
	}
}

// width returns the number of inputs that the combinations add.
func (d Derived) width() int {
	n := 0
	for _, c := range combinations {
		n += c.width(d)
	}
	return n
}

// Width returns the number of inputs.
func (e Encoding) Width() int { return Width(e.Columns) + e.width() }

// Version returns the earliest version that has all the steps.
func (e Encoding) Version() versions.Version {
	v := versions.First
	for j := range e.Columns {
		for s := range allSteps {
			if s.usedBy(&e.Columns[j]) {
				v = max(v, s.since)
			}
		}
	}
	for c := range e.combinations {
		v = max(v, c.since)
	}
	return v
}

// ValidateDerived checks the combinations in a file whose columns are valid.
func (e Encoding) ValidateDerived() error {
	for _, c := range combinations {
		if err := c.validate(e.Derived, Width(e.Columns)); err != nil {
			return err
		}
	}
	return nil
}
