// Package ridge fits ridge regressions in closed form, and chooses their penalty by marginal likelihood.
//
// The model is Bayesian: a flat prior on the intercept, normal noise of an unknown variance σ² for each target, and normal weights of
// variance σ²/λ. Unlike cross-validation, its marginal likelihood needs no rows to be held out.
// A row's weight divides the variance of its noise.
package ridge

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// A Problem holds the inputs and the targets of a regression, factorised so that any penalty is cheap to try.
type Problem struct {
	xMeans, yMeans []float64
	rowWeights     []float64
	y              *mat.Dense // centred, and each row times the root of its weight
	// The inputs, treated likewise, are u·diag(s)·vᵀ.
	u, v mat.Dense
	s    []float64
	// projected is uᵀ·y, and outside holds each target's sum of squares that no weights can explain.
	projected mat.Dense
	outside   []float64
}

// New returns the problem with a row of x and of y for each observation. It reports false if x cannot be factorised.
// The weights of the rows are nil if they are equal, and otherwise above 0 with a mean of 1.
func New(x, y mat.Matrix, rowWeights []float64) (*Problem, bool) {
	p := &Problem{rowWeights: rowWeights}
	x, p.xMeans = p.centred(x)
	p.y, p.yMeans = p.centred(y)
	var svd mat.SVD
	if !isFinite(x) || !isFinite(p.y) || !svd.Factorize(x, mat.SVDThin) {
		return nil, false
	}
	svd.UTo(&p.u)
	svd.VTo(&p.v)
	p.s = svd.Values(nil)
	p.projected.Mul(p.u.T(), p.y)

	var rest mat.Dense
	rest.Mul(&p.u, &p.projected)
	rest.Sub(p.y, &rest)
	for k := range p.yMeans {
		p.outside = append(p.outside, mat.Dot(rest.ColView(k), rest.ColView(k)))
	}
	return p, true
}

func isFinite(m mat.Matrix) bool { return mat.Norm(m, 1) < math.MaxFloat64 }

func (p *Problem) rowWeight(i int) float64 {
	if p.rowWeights == nil {
		return 1
	}
	return p.rowWeights[i]
}

// centred returns m less its weighted means, with each row times the root of its weight, and those means.
func (p *Problem) centred(m mat.Matrix) (*mat.Dense, []float64) {
	c := mat.DenseCopyOf(m)
	rows, columns := c.Dims()
	means := make([]float64, columns)
	for j := range means {
		means[j] = stat.Mean(mat.Col(nil, j, c), p.rowWeights)
	}
	for i := range rows {
		floats.Sub(c.RawRowView(i), means)
		floats.Scale(math.Sqrt(p.rowWeight(i)), c.RawRowView(i))
	}
	return c, means
}

// Evidence returns the log marginal likelihood of a penalty, less a constant that depends on the size of y and its weights.
func (p *Problem) Evidence(penalty float64) float64 {
	const rounding = 1e-24 // so that a constant target has a finite likelihood
	rows, _ := p.y.Dims()
	logDet := 0.0
	for _, s := range p.s {
		logDet += math.Log1p(s * s / penalty)
	}
	evidence := 0.0
	for k, squares := range p.outside {
		for j, s := range p.s {
			z := p.projected.At(j, k)
			squares += z * z * penalty / (penalty + s*s)
		}
		evidence -= (logDet + float64(rows-1)*math.Log(squares+rounding)) / 2
	}
	return evidence
}

// BestPenalty returns the penalty with the most evidence. It suits inputs of about unit variance.
func (p *Problem) BestPenalty() (penalty, evidence float64) {
	const weakest, strongest, stepsPerDecade = -10, 5, 4 // powers of 10
	evidence = math.Inf(-1)
	for step := strongest * stepsPerDecade; step >= weakest*stepsPerDecade; step-- {
		tried := math.Pow(10, float64(step)/stepsPerDecade)
		if e := p.Evidence(tried); e > evidence {
			penalty, evidence = tried, e
		}
	}
	return penalty, evidence
}

// Solve minimises the weighted sum of the squared errors, plus penalty times that of the squared weights.
// For each target in turn, it returns the weights and then the intercept.
func (p *Problem) Solve(penalty float64) (params []float64) {
	var weights mat.Dense
	weights.Mul(&p.v, p.filtered(func(s float64) float64 { return s / (s*s + penalty) }))
	for k, mean := range p.yMeans {
		w := mat.Col(nil, k, &weights)
		params = append(params, w...)
		params = append(params, mean-floats.Dot(w, p.xMeans))
	}
	return params
}

// filtered returns the projected targets, each row times a function of its singular value.
func (p *Problem) filtered(factor func(s float64) float64) *mat.Dense {
	var m mat.Dense
	m.Apply(func(j, _ int, z float64) float64 { return z * factor(p.s[j]) }, &p.projected)
	return &m
}

// residuals returns those of the fit to all the rows, and what each row's are divided by when it is left out.
func (p *Problem) residuals(penalty float64) (residuals *mat.Dense, spare []float64) {
	shrinkage := func(s float64) float64 { return s * s / (s*s + penalty) }
	residuals = &mat.Dense{}
	residuals.Mul(&p.u, p.filtered(shrinkage))
	residuals.Sub(p.y, residuals)
	rows, _ := residuals.Dims()
	for i := range rows {
		leverage := p.rowWeight(i) / float64(rows)
		for j, u := range p.u.RawRowView(i) {
			leverage += u * u * shrinkage(p.s[j])
		}
		floats.Scale(1/math.Sqrt(p.rowWeight(i)), residuals.RawRowView(i))
		spare = append(spare, max(1-leverage, 1e-15)) // rounding can take the leverage to 1
	}
	return residuals, spare
}

// Errors returns each row's squared error, summed over the targets: in the fit to all the rows, and in the fit to all the others.
// They are not multiplied by the weights.
func (p *Problem) Errors(penalty float64) (fitted, leftOut []float64) {
	residuals, spare := p.residuals(penalty)
	for i, s := range spare {
		squares := mat.Dot(residuals.RowView(i), residuals.RowView(i))
		fitted = append(fitted, squares)
		leftOut = append(leftOut, squares/(s*s))
	}
	return fitted, leftOut
}

// LeftOutResiduals returns each row's targets less their prediction by the fit to all the other rows.
func (p *Problem) LeftOutResiduals(penalty float64) *mat.Dense {
	residuals, spare := p.residuals(penalty)
	for i, s := range spare {
		floats.Scale(1/s, residuals.RawRowView(i))
	}
	return residuals
}
