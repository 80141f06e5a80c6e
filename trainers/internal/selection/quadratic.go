package selection

import "github.com/wolfnet-go/wolfnet/internal/versions"

// This file holds the quadratic response surface's part in model selection.

// screenQuadratic returns the surface with a member for each fold. It returns nil unless that is likelier than the linear model.
func (e *ensemble) screenQuadratic() *candidate {
	if !versions.Polynomials.In(e.base.Defaults) || !allowsPolynomials(e.base) {
		return nil
	}
	linear, quadratic := fitPolynomials(e.base.Data)
	if !quadratic.isLikelier(linear) {
		return nil
	}
	c := e.screen(e.runner.progress, len(e.folds), e.polynomialProposal(quadratic))
	if c == nil || len(c.members) < len(e.folds) {
		return nil
	}
	c.leftOut = quadratic.leftOut()
	if c.leftOut != nil {
		c.scoreByLeaveOneOut(quadratic)
	}
	return c
}

// quadraticBeats reports whether the surface, which may be nil, is to be preferred.
func (e *ensemble) quadraticBeats(quadratic, other *candidate) bool {
	const (
		mostTermsPerRun = 0.8
		// The mean of the networks, refitted on all the rows, has about this share of the loss of each on its fold.
		ensembleGain = 0.75
	)
	switch {
	case quadratic == nil || other == nil:
		return quadratic != nil
	case isDesign(quadratic.Data):
		// A run that is left out has to be extrapolated to, unlike a new point inside the design.
		// With h terms for each run, its loss is about 1/(1 − h) times the noise in place of 1 + h.
		h := min(float64(quadratic.Data.Inputs+1)/float64(quadratic.Data.Rows), mostTermsPerRun)
		return quadratic.beats(other, e.linearMargin()/(1-h*h))
	case other.resizable().Width() > 0:
		return quadratic.beats(other, ensembleGain)
	}
	return quadratic.clearlyBeats(other)
}

// scoreByLeaveOneOut gives each member the loss that f has on its fold when one row is left out at a time.
func (c *candidate) scoreByLeaveOneOut(f *polynomial) {
	_, leftOut := f.problem.Errors(f.penalty)
	ofTableRow := map[int]float64{}
	for i, loss := range leftOut {
		ofTableRow[f.data.Table.TableRow(i)] = loss
	}
	for _, m := range c.members {
		sum := 0.0
		for i := range m.foldRows.Len() {
			sum += f.data.RowWeight(m.foldRows, i) * ofTableRow[m.foldRows.TableRow(i)]
		}
		m.foldLoss = sum / f.data.TotalWeight(m.foldRows)
	}
}
