package formula

import (
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
)

// This file describes what [datasets.Encoder.Encode] does.

// encode adds the steps from the columns to the inputs of the network.
func (b *builder) encode() {
	values := make([]Expr, len(b.enc.Inputs))
	for j, f := range b.enc.Inputs {
		values[j] = b.measured(j, f)
	}
	if !b.ForReading {
		values = b.fillIn(values)
	}
	b.inputs = b.step("x", "the inputs of the network")
	for j, f := range b.enc.Inputs {
		if len(f.Categories) > 0 {
			b.addCategories(values[j], f)
			continue
		}
		b.addNumber(values[j], b.fromOrigin(f))
		for _, period := range f.Cycles {
			b.addCycle(b.Columns.at(j), b.origin(f), period)
		}
	}
}

// measured returns column j, less what it is measured from.
func (b *builder) measured(j int, f datasets.Feature) Expr {
	if f.From == 0 {
		return b.Columns.at(j)
	}
	return apply(Subtract, b.Columns.at(j), b.base(f))
}

// base returns the last value of a series that drifts.
func (b *builder) base(f datasets.Feature) Expr {
	last := b.Columns.at(f.From - 1)
	if b.ForReading {
		return last
	}
	return apply(IfMissing, last, number(b.enc.Inputs[f.From-1].Fill), last)
}

// fillIn adds a step that replaces the missing ones among the columns' values, and returns its elements.
func (b *builder) fillIn(values []Expr) []Expr {
	const noCategory = -1
	known := b.step("known", "the columns, with missing values filled in")
	var elements []Expr
	for j, f := range b.enc.Inputs {
		value, fill := values[j], b.fromOrigin(f).Fill
		switch {
		case len(f.Categories) > 0:
			value, fill = apply(Floor, value), noCategory
		case f.Horizon > 0:
			distance := apply(Abs, plus(value, -fill))
			value = apply(IfAbove, distance, number(f.Horizon), number(fill), value)
		}
		known.Values = append(known.Values, apply(IfMissing, b.Columns.at(j), number(fill), value))
		elements = append(elements, known.at(j))
	}
	return elements
}

func (b *builder) origin(f datasets.Feature) float64 {
	if !f.Date || b.Origin == nil {
		return 0
	}
	return b.Origin(f)
}

// fromOrigin returns f for values that are counted from its origin.
func (b *builder) fromOrigin(f datasets.Feature) datasets.Feature {
	start := b.origin(f)
	f.Fill -= start
	if !isTamed(f) { // otherwise the offset is one from Fill
		f.Offset -= start
	}
	return f
}

func isTamed(f datasets.Feature) bool { return f.Limit > 0 || f.Spread > 0 }

func (b *builder) addInput(e Expr, unscaled scaling) {
	b.inputs.Values = append(b.inputs.Values, e)
	b.unscaled = append(b.unscaled, unscaled)
}

func (b *builder) addNumber(x Expr, f datasets.Feature) {
	if isTamed(f) {
		x = plus(x, -f.Fill)
	}
	if f.Limit > 0 {
		x = apply(Max, apply(Min, x, number(f.Limit)), number(-f.Limit))
	}
	if f.Spread > 0 {
		x = apply(Asinh, apply(Divide, x, number(f.Spread)))
	}
	if b.ForReading {
		b.addInput(x, scaling{f.Offset, f.Scale})
		return
	}
	b.addInput(apply(Divide, plus(x, -f.Offset), number(f.Scale)), noScaling)
}

// addCycle drops the whole turns first, which would cost the sine its precision.
func (b *builder) addCycle(days Expr, origin, period float64) {
	turns := apply(Divide, plus(days, math.Mod(origin, period)), number(period))
	angle := apply(Multiply, number(2*math.Pi), apply(Fraction, turns))
	for _, wave := range []Op{Sin, Cos} {
		e := apply(wave, angle)
		if !b.ForReading {
			e = apply(IfMissing, days, number(0), e)
		}
		b.addInput(e, noScaling)
	}
}

func (b *builder) addCategories(index Expr, f datasets.Feature) {
	if len(f.Codes) == 0 {
		for k := range f.Categories {
			b.addInput(apply(Equal, index, number(float64(k))), noScaling)
		}
		return
	}
	for k := range f.Codes[0] {
		lookup := apply(Lookup, index)
		for _, code := range f.Codes {
			lookup.Numbers = append(lookup.Numbers, code[k])
		}
		b.addInput(lookup, noScaling)
	}
}
