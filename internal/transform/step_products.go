package transform

import (
	"fmt"

	"github.com/wolfnet-go/wolfnet/internal/formula"
)

// products adds squares and products of encoded inputs. A linear model on them is a quadratic response surface.
var products = combination{
	since: 3,
	width: func(d Derived) int { return len(d.Products) },
	apply: func(d Derived, dst, encoded []float64) {
		for k, pair := range d.Products {
			dst[k] = encoded[pair[0]] * encoded[pair[1]]
		}
	},
	formulas: func(d Derived, builder *formula.Builder, encoded []term) (terms []term) {
		for _, pair := range d.Products {
			a, b := encoded[pair[0]], encoded[pair[1]]
			if builder.MultipliesOut {
				terms = append(terms, term{Expr: formula.Apply(formula.Multiply, a.Expr, b.Expr), factors: &pair})
				continue
			}
			product := formula.Apply(formula.Multiply, formula.Plus(a.Expr, -a.unscaled.Offset), formula.Plus(b.Expr, -b.unscaled.Offset))
			terms = append(terms, term{Expr: product, unscaled: formula.Scaling{Scale: a.unscaled.Scale * b.unscaled.Scale}})
		}
		return terms
	},
	variables: func(d Derived, encoded []Variable) (variables []Variable) {
		for _, pair := range d.Products {
			name := fmt.Sprintf("scaled(%s)·scaled(%s)", encoded[pair[0]].Name, encoded[pair[1]].Name)
			variables = append(variables, unscaled(name, -3, 3))
		}
		return variables
	},
	validate: func(d Derived, encoded int) error {
		for _, pair := range d.Products {
			if min(pair[0], pair[1]) < 0 || max(pair[0], pair[1]) >= encoded {
				return fmt.Errorf("the product of inputs %d and %d is outside the %d inputs", pair[0], pair[1], encoded)
			}
		}
		return nil
	},
	describe: func(Derived) description {
		return description{"squares and products of the inputs", "The squares and products of the encoded inputs were added as inputs."}
	},
}

// A Factor is a column as it enters a quadratic.
type Factor struct {
	// Inputs lists its encoded inputs, counted from 0: that of a number, or those of all the categories but the first.
	Inputs     []int
	IsCategory bool
	// Levels counts its distinct values.
	Levels int
}

// Factors returns those of the columns that vary in some encoded rows. Dates and target-encoded categories are none.
func Factors(columns []Feature, rows [][]float64) (factors []Factor) {
	next := 0
	for j := range columns {
		f := &columns[j]
		first := next
		next += Width(columns[j : j+1])
		switch {
		case oneHotEncoding.usedBy(f):
			factor := Factor{IsCategory: true, Levels: len(f.Categories)}
			for k := 1; k < len(f.Categories); k++ {
				factor.Inputs = append(factor.Inputs, first+k)
			}
			factors = append(factors, factor)
		case isNumber(f) && !f.Date:
			if levels := countLevels(rows, first); levels > 1 {
				factors = append(factors, Factor{Inputs: []int{first}, Levels: levels})
			}
		}
	}
	return factors
}

func countLevels(rows [][]float64, input int) int {
	levels := map[float64]bool{}
	for _, row := range rows {
		levels[row[input]] = true
	}
	return len(levels)
}

// SecondOrder returns the products of a full quadratic in the factors: their interactions, and then their squares.
func SecondOrder(factors []Factor) (pairs [][2]int) {
	for i, first := range factors {
		for _, second := range factors[i+1:] {
			for _, a := range first.Inputs {
				for _, b := range second.Inputs {
					pairs = append(pairs, [2]int{a, b})
				}
			}
		}
	}
	for _, f := range factors {
		if !f.IsCategory && f.Levels > 2 { // a line already passes through two levels
			pairs = append(pairs, [2]int{f.Inputs[0], f.Inputs[0]})
		}
	}
	return pairs
}
