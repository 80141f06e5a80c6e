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
	formulas: func(d Derived, _ *formula.Builder, encoded []term) (terms []term) {
		for _, pair := range d.Products {
			a, b := encoded[pair[0]], encoded[pair[1]]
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
