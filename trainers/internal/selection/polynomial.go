package selection

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/output"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
	"github.com/wolfnet-go/wolfnet/trainers/internal/ridge"
)

// This file fits linear and quadratic regressions to small tables. They are compared by marginal likelihood,
// since a fold of a designed experiment takes away the very runs that identify its terms.

// designShrinkage is the share of the likeliest penalty that the surface of a design gets. Its curvature rests on the few centre points,
// which the full penalty would discount, and that is where an optimum is sought.
const designShrinkage = 0.2

// A polynomial is a ridge regression on the encoded inputs, and on some of their products if it is quadratic.
type polynomial struct {
	data *plan.Data
	// productScale multiplies the products during the fit, which gives them a penalty of their own.
	productScale float64
	problem      *ridge.Problem
	// evidence is the greatest log marginal likelihood of any penalty.
	penalty, evidence float64
}

// fitPolynomial returns nil if the inputs cannot be factorised.
func fitPolynomial(d *plan.Data, productScale float64) *polynomial {
	p := &polynomial{data: d, productScale: productScale}
	x, y := p.matrices()
	problem, ok := ridge.New(x, y, d.Weights())
	if !ok {
		return nil
	}
	p.problem = problem
	p.penalty, p.evidence = problem.BestPenalty()
	return p
}

// matrices returns those of p's data, with the products scaled.
func (p *polynomial) matrices() (x, y *mat.Dense) {
	x, y = matrices(p.data)
	for i := range p.data.Rows {
		floats.Scale(p.productScale, x.RawRowView(i)[p.firstOrder():])
	}
	return x, y
}

// firstOrder returns the number of inputs that come before the products.
func (p *polynomial) firstOrder() int { return p.data.Inputs - len(p.data.Encoder.Derived.Products) }

// solveOn fits p with its own penalties to some of its rows, and returns the parameters of a linear model.
func (p *polynomial) solveOn(rows *plan.Data) ([]float64, error) {
	refit := fitPolynomial(rows, p.productScale)
	if refit == nil {
		return nil, errors.New("the inputs of a polynomial could not be factorised")
	}
	params := refit.problem.Solve(p.penalty)
	for weights := range slices.Chunk(params, rows.Inputs+1) {
		floats.Scale(p.productScale, weights[p.firstOrder():rows.Inputs])
	}
	return params, nil
}

// matrices returns the encoded inputs and the scaled targets of a table that is small enough to be its own sample.
func matrices(d *plan.Data) (x, y *mat.Dense) {
	x = mat.NewDense(d.Rows, d.Inputs, slices.Concat(d.Sample()...))
	y = mat.NewDense(d.Rows, d.Outputs, nil)
	raw := make([]float64, len(d.Encoder.Inputs))
	for i := range d.Rows {
		d.Table.Row(raw, i)
		for k := range d.Outputs {
			y.Set(i, k, output.Scale(d.Table.Target(i, k), d.Encoder, raw, k))
		}
	}
	return x, y
}

// allowsPolynomials leaves out rows in time, since a quadratic diverges when it goes on from its own forecasts, or along a trend.
func allowsPolynomials(p plan.Plan) bool { return allowsRidge(p) && !p.Data.Table.Sampling().ByTime }

// allowsRidge reports whether p is a least-squares regression of a small table, with a penalty to choose.
func allowsRidge(p plan.Plan) bool {
	const mostRows, mostCells = 500, 100_000 // with more, networks learn a quadratic as well
	d := p.Data
	isSmall := d.Rows <= mostRows && d.Rows*d.Inputs <= mostCells
	usesAllRows := *cmp.Or(p.Validation, new(0.0)) == 0 && *cmp.Or(p.Batch, new(0)) == 0
	return isSmall && usesAllRows && d.Classes == 0 && p.Loss == plan.MSE && p.TunePenalty && d.IsRobust
}

// fitPolynomials returns the linear model, and the most likely quadratic. Either may be nil.
func fitPolynomials(d *plan.Data) (linear, quadratic *polynomial) {
	d = forLinearModel(d)
	linear = fitPolynomial(d, 1)
	if linear == nil {
		return nil, nil
	}
	for _, pairs := range secondOrderTerms(d) {
		withProducts := d.WithProducts(pairs)
		for _, scale := range []float64{4, 2, 1, 0.5, 0.25, 0.125} {
			tried := fitPolynomial(withProducts, scale)
			if tried.isLikelier(quadratic) {
				quadratic = tried
			}
		}
	}
	if quadratic != nil && isDesign(d) {
		quadratic.penalty *= designShrinkage
	}
	return linear, quadratic
}

// isDesign reports whether the rows have few distinct points, and no number has more levels than in a central composite design.
func isDesign(d *plan.Data) bool {
	const mostLevels, mostPoints = 5, 64
	if slices.ContainsFunc(factorsOf(d), func(f transform.Factor) bool { return !f.IsCategory && f.Levels > mostLevels }) {
		return false
	}
	x, y := matrices(d)
	distinct, _, _ := meanOfReplicates(x, y, nil)
	points, _ := distinct.Dims()
	return points <= mostPoints
}

func factorsOf(d *plan.Data) []transform.Factor {
	return transform.Factors(transform.View(d.Encoder.Inputs), d.Sample())
}

// isLikelier reports whether p's evidence is above the other's. Any polynomial is likelier than nil.
func (p *polynomial) isLikelier(other *polynomial) bool {
	return p != nil && (other == nil || p.evidence > other.evidence)
}

// penaltyFactor returns the penalty as a multiple of a linear model's default.
func (p *polynomial) penaltyFactor() float64 { return p.penalty / plan.LinearL2(1) }

func hasProducts(d *plan.Data) bool { return len(d.Encoder.Derived.Products) > 0 }

// secondOrderTerms returns the sets of products that the rows can determine. In the first, categories only shift the surface,
// as blocks do. In the second they are factors, which interact with the others.
func secondOrderTerms(d *plan.Data) (sets [][][2]int) {
	const mostProducts = 66 // those of 11 numbers
	factors := factorsOf(d)
	numbers := slices.DeleteFunc(slices.Clone(factors), func(f transform.Factor) bool { return f.IsCategory })
	firstOrder := 1
	for _, f := range factors {
		firstOrder += len(f.Inputs)
	}
	if firstOrder >= d.Rows || hasLongTail(d, numbers) && !isDesign(d) {
		return nil
	}
	for _, interacting := range [][]transform.Factor{numbers, factors} {
		pairs := transform.SecondOrder(interacting)
		if len(pairs) > 0 && len(pairs) <= mostProducts && firstOrder+len(pairs) <= d.Rows {
			sets = append(sets, pairs)
		}
	}
	return slices.CompactFunc(sets, slices.Equal)
}

// hasLongTail reports whether a number lies far from its mean. New rows will lie farther still, where a quadratic errs by the square.
func hasLongTail(d *plan.Data, numbers []transform.Factor) bool {
	const far = 3.5 // standard deviations
	for _, f := range numbers {
		isFar := func(row []float64) bool { return math.Abs(row[f.Inputs[0]]) > far }
		if f.Levels > 2 && slices.ContainsFunc(d.Sample(), isFar) {
			return true
		}
	}
	return false
}

// polynomialProposal proposes f as a linear model whose search only scores the closed form, so that it is recorded like any other.
func (e *ensemble) polynomialProposal(f *polynomial) proposal {
	p := e.base
	p.Data = f.data
	// It has no more weights than the table has cells, so its size needs no check.
	p.Network, _, _ = family.MLP.New(e.runner.ctx, family.Options{Hidden: []int{0}}, f.data.Task, nil)
	p.Algorithm, p.Scope, p.Linear = metaheur.DFGN{}, plan.Whole, plan.SearchLinear
	p.Validation = new(0.0)
	p.Float64 = true // the coefficients are read, so an exact one should look it
	p.Bound = 0
	p.Penalty = func(r *plan.Run) plan.Penalty { return plan.Penalty{L2: plan.LinearL2(r.Data.Rows)} }
	p.PenaltyFactor = f.penaltyFactor()

	proposed := e.withBudget(p, plan.Budget{Evaluations: 1})
	proposed.solve = f.solveOn
	return proposed
}
