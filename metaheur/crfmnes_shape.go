package metaheur

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// An nesShape is the matrix I + v·vᵀ of CR-FM-NES.
type nesShape struct {
	u     []float64 // v/‖v‖
	q     float64   // ‖v‖²
	gamma float64   // 1 + q
}

func newNESShape(v []float64) nesShape {
	q := floats.Dot(v, v)
	return nesShape{u: floats.ScaleTo(make([]float64, len(v)), 1/math.Sqrt(q), v), q: q, gamma: 1 + q}
}

// stretch turns a standard normal z into a y that has the shape as its covariance.
func (s nesShape) stretch(y, z []float64) {
	floats.AddScaledTo(y, z, (math.Sqrt(s.gamma)-1)*floats.Dot(s.u, z), s.u)
}

// unstretch is the inverse of stretch.
func (s nesShape) unstretch(z, y []float64) {
	floats.AddScaledTo(z, y, (1/math.Sqrt(s.gamma)-1)*floats.Dot(s.u, y), s.u)
}

// An nesGradient sums the natural gradients of the samples' log-likelihood, with respect to v and to D.
type nesGradient struct {
	forDirection []float64 // Σ ω·t
	forScales    []float64 // Σ ω·s

	shape nesShape
	// The terms of the inverse Fisher matrix, which all samples share.
	a, b  float64   // α_vd and b
	uu    []float64 // u²
	h     []float64 // the diagonal of H
	r     []float64 // u²/H
	uuDot float64   // ⟨u², r⟩

	s, t []float64 // those of one sample
}

func newNESGradient(shape nesShape) *nesGradient {
	vector := func() []float64 { return make([]float64, len(shape.u)) }
	g := &nesGradient{shape: shape, forDirection: vector(), forScales: vector(), h: vector(), s: vector(), t: vector()}
	q, gamma := shape.q, shape.gamma
	g.uu = floats.MulTo(vector(), shape.u, shape.u)
	g.a = min(1, math.Sqrt(q*q+(2*gamma-math.Sqrt(gamma))/slices.Max(g.uu))/(2+q))
	g.b = 2*g.a*g.a - (1-g.a*g.a)*q*q/gamma
	for j, uu := range g.uu {
		g.h[j] = 2 - (g.b+2*g.a*g.a)*uu
	}
	g.r = floats.DivTo(vector(), g.uu, g.h)
	g.uuDot = floats.Dot(g.uu, g.r)
	return g
}

// add takes in the sample y with the weight ω.
func (g *nesGradient) add(omega float64, y []float64) {
	u, q, gamma := g.shape.u, g.shape.q, g.shape.gamma
	s, t := g.s, g.t

	c := floats.Dot(u, y)
	for j := range t {
		t[j] = c*y[j] - (c*c+gamma)*u[j]/2
	}
	ut := floats.Dot(u, t)
	for j := range s {
		s[j] = y[j]*y[j] - q/gamma*c*y[j]*u[j] - 1
		s[j] -= g.a / gamma * ((2+q)*t[j]*u[j] - q*ut*g.uu[j])
	}
	correction := g.b * floats.Dot(g.r, s) / (1 + g.b*g.uuDot)
	for j := range s {
		s[j] = s[j]/g.h[j] - correction*g.r[j]
	}
	uus := floats.Dot(g.uu, s)
	for j := range t {
		t[j] -= g.a * ((2+q)*s[j] - uus) * u[j]
	}

	floats.AddScaled(g.forDirection, omega, t)
	floats.AddScaled(g.forScales, omega, s)
}
