package surrogate

import (
	"math"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A network is a sum of cubic radial basis functions, r³, and a polynomial, its tail. It sees its input through a metric.
type network struct {
	metric       metric
	centres      [][]float64
	weights      []float64
	terms        []term
	coefficients []float64
	// misfit is its mean absolute leave-one-out error.
	misfit float64
}

// at returns the network's value at an input, and stores its gradient.
func (w *network) at(gradient, input []float64) (value float64) {
	x := w.metric.apply(input)
	clear(gradient)
	for i, centre := range w.centres {
		r := math.Sqrt(numeric.SquaredDistance(x, centre))
		value += w.weights[i] * r * r * r
		slope := 3 * w.weights[i] * r
		for j, c := range centre {
			gradient[j] += slope * (x[j] - c)
		}
	}
	for k, t := range w.terms {
		c := w.coefficients[k]
		value += c * t.at(x)
		if t.i != none {
			gradient[t.i] += c * factorOf(x, t.j)
		}
		if t.j != none {
			gradient[t.j] += c * x[t.i]
		}
	}
	copy(gradient, w.metric.apply(gradient))
	return value
}

// A term is the product of two coordinates, of which the second or both may be none.
type term struct{ i, j int }

const none = -1

func (t term) at(x []float64) float64 { return factorOf(x, t.i) * factorOf(x, t.j) }

func factorOf(x []float64, j int) float64 {
	if j == none {
		return 1
	}
	return x[j]
}

// richestTail returns the terms of a full quadratic, a diagonal one or a linear function: the first with at most the given number.
// It is nil if even the last has more.
func richestTail(dim, most int) (terms []term) {
	linear := []term{{none, none}}
	var squares, products []term
	for i := range dim {
		linear = append(linear, term{i, none})
		squares = append(squares, term{i, i})
		for j := range i {
			products = append(products, term{i, j})
		}
	}
	for _, more := range [][]term{linear, squares, products} {
		if len(terms)+len(more) > most {
			break
		}
		terms = append(terms, more...)
	}
	return terms
}
