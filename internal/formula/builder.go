package formula

import "slices"

// A Builder adds the steps of one model.
type Builder struct {
	Model
	// ForReading leaves out the rules for missing values, and puts the weights in the units of the data.
	ForReading bool
	// MultipliesOut writes a product of centred inputs as that of the inputs themselves. Only [Builder.Line] can make up for that.
	MultipliesOut bool
	// Inputs holds the inputs of the network.
	Inputs *Block
	// unscaled holds, for each input, the scaling that the weights on it have to make up for.
	unscaled []Scaling
	products []product
}

// A product says that one input has been multiplied out from two others.
type product struct{ input, first, second int }

// A Scaling says that an encoded value v stands for Offset + Scale·v.
type Scaling struct{ Offset, Scale float64 }

// NoScaling is that of a value in its own units.
var NoScaling = Scaling{Offset: 0, Scale: 1}

// Step adds a block.
func (b *Builder) Step(name, about string, values ...Expr) *Block {
	block := &Block{Name: name, About: about, Values: values}
	b.Steps = append(b.Steps, block)
	return block
}

// AddInput appends to Inputs a formula that still lacks the given scaling.
func (b *Builder) AddInput(e Expr, unscaled Scaling) {
	b.Inputs.Values = append(b.Inputs.Values, e)
	b.unscaled = append(b.unscaled, unscaled)
}

// AddProduct appends to Inputs a formula for the product of two earlier ones, as they are before their scaling.
func (b *Builder) AddProduct(e Expr, first, second int) {
	x, y := b.unscaled[first], b.unscaled[second]
	b.products = append(b.products, product{len(b.unscaled), first, second})
	b.AddInput(e, Scaling{Offset: -x.Offset * y.Offset, Scale: x.Scale * y.Scale})
}

// Line returns a weighted sum of a block.
func (b *Builder) Line(from *Block, weights []float64, bias float64) Expr {
	e := Expr{Op: Line, Block: from, Numbers: slices.Clone(weights), Number: bias}
	if from != b.Inputs {
		return e
	}
	for i, s := range b.unscaled {
		e.Numbers[i] /= s.Scale
		e.Number -= e.Numbers[i] * s.Offset
	}
	for _, p := range b.products { // (x − a)(y − b) = xy − bx − ay + ab
		e.Numbers[p.first] -= e.Numbers[p.input] * b.unscaled[p.second].Offset
		e.Numbers[p.second] -= e.Numbers[p.input] * b.unscaled[p.first].Offset
	}
	return e
}

// LogGaussian returns −Σ ((x − centre)/width)² over the inputs.
func (b *Builder) LogGaussian(centres, widths []float64) Expr {
	e := Expr{Op: Distance, Block: b.Inputs}
	for i, s := range b.unscaled {
		e.Numbers = append(e.Numbers, s.Offset+s.Scale*centres[i])
		e.Widths = append(e.Widths, s.Scale*widths[i])
	}
	return Apply(Negate, e)
}

// Softmax returns each value's share of the sum of their exponentials. Measured from the largest, those cannot overflow.
func (b *Builder) Softmax(logs *Block) []Expr {
	top := b.Step(logs.Name+"_top", "", Expr{Op: Largest, Block: logs})
	powers := b.Step(logs.Name+"_exp", "")
	for k := range logs.Values {
		powers.Values = append(powers.Values, Apply(Exp, Apply(Subtract, logs.At(k), top.At(0))))
	}
	ones := slices.Repeat([]float64{1}, len(logs.Values))
	total := b.Step(logs.Name+"_sum", "", b.Line(powers, ones, 0))
	var shares []Expr
	for k := range logs.Values {
		shares = append(shares, Apply(Divide, powers.At(k), total.At(0)))
	}
	return shares
}
