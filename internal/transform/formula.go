package transform

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/formula"
)

// A column is what a step needs to write its formula.
type column struct {
	*Feature
	inputs  []Feature
	builder *formula.Builder
	known   *formula.Block // nil in formulas for reading, which have no missing values
	// raw is the value as it is given. A date counts from origin, in days since 1970.
	raw    formula.Expr
	origin float64
}

// A term is the formula of a number on its way through the mappings.
type term struct {
	formula.Expr
	// origin is what has been taken from the number, and has to be taken from what it is compared with.
	origin float64
	// unscaled is what the formula leaves to the network's weights.
	unscaled formula.Scaling
	// factors is nil, or the two inputs that the term has been multiplied out from. Its scaling then follows from theirs.
	factors *[2]int
}

// with returns x with another formula.
func (x term) with(e formula.Expr) term {
	x.Expr = e
	return x
}

// orElse returns the formula of value, or of a constant if the column is missing.
func (c column) orElse(value formula.Expr, fill float64) formula.Expr {
	if c.builder.ForReading {
		return value
	}
	return formula.Apply(formula.IfMissing, c.raw, formula.Number(fill), value)
}

// imputed is orElse as a named value, which the later steps can use again and again.
func (c column) imputed(value formula.Expr, fill float64) formula.Expr {
	c.known.Values = append(c.known.Values, c.orElse(value, fill))
	return c.known.At(len(c.known.Values) - 1)
}

// Formulas adds the steps from the columns to the inputs of the network. Origin returns the day that a column of dates counts from.
func (e Encoding) Formulas(b *formula.Builder, origin func(j int) float64) {
	inputs := e.columnFormulas(b, origin)
	if e.width() > 0 {
		inputs = e.derivedFormulas(b, inputs)
	}
	b.Inputs = b.Step("x", "the inputs of the network")
	for _, x := range inputs {
		if x.factors != nil {
			b.AddProduct(x.Expr, x.factors[0], x.factors[1])
			continue
		}
		b.AddInput(x.Expr, x.unscaled)
	}
}

// columnFormulas returns those of the inputs that the columns become.
func (e Encoding) columnFormulas(b *formula.Builder, origin func(j int) float64) (inputs []term) {
	b.Columns = &formula.Block{Name: "in", Values: make([]formula.Expr, len(e.Columns))}
	var known *formula.Block
	if !b.ForReading {
		known = b.Step("known", "the columns, with missing values filled in")
	}
	for j := range e.Columns {
		c := column{Feature: &e.Columns[j], inputs: e.Columns, builder: b, known: known, raw: b.Columns.At(j)}
		if c.Date {
			c.origin = origin(j)
		}
		steps := stepsOf(c.Feature)
		if isNumber(c.Feature) {
			x := term{Expr: c.raw, origin: c.origin, unscaled: formula.NoScaling}
			for _, m := range steps.mappings {
				x = m.formula(c, x)
			}
			inputs = append(inputs, x)
		}
		for _, added := range steps.expansions {
			for _, input := range added.formulas(c) {
				inputs = append(inputs, term{Expr: input, unscaled: formula.NoScaling})
			}
		}
	}
	return inputs
}

// derivedFormulas names the inputs of the columns, so that the combinations can refer to them. It returns all the inputs.
func (e Encoding) derivedFormulas(b *formula.Builder, ofColumns []term) []term {
	b.Encoded = b.Step("e", "the encoded columns")
	var encoded []term
	for i, x := range ofColumns {
		b.Encoded.Values = append(b.Encoded.Values, x.Expr)
		encoded = append(encoded, x.with(b.Encoded.At(i)))
	}
	inputs := slices.Clone(encoded)
	for c := range e.combinations {
		inputs = append(inputs, c.formulas(e.Derived, b, encoded)...)
	}
	return inputs
}
