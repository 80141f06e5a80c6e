// Package formulatest evaluates formulas, and has an example of each operation, for tests.
package formulatest

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/formula"
)

// Values holds the numbers of some blocks.
type Values map[*formula.Block][]float64

// Evaluate returns the numbers of every block of m, for one row.
func Evaluate(m *formula.Model, row []float64) Values {
	v := Values{m.Columns: row}
	for _, b := range m.Steps {
		for _, e := range b.Values {
			v[b] = append(v[b], v.of(e))
		}
	}
	return v
}

var unary = map[formula.Op]func(a float64) float64{
	formula.Abs: math.Abs, formula.Floor: math.Floor, formula.Exp: math.Exp,
	formula.Sin: math.Sin, formula.Cos: math.Cos, formula.Asinh: math.Asinh, formula.Tanh: math.Tanh,
	formula.Negate:   func(a float64) float64 { return -a },
	formula.Fraction: func(a float64) float64 { return a - math.Floor(a) },
	formula.Sigmoid:  func(a float64) float64 { return 1 / (1 + math.Exp(-a)) },
}

var binary = map[formula.Op]func(a, b float64) float64{
	formula.Min: math.Min, formula.Max: math.Max,
	formula.Add:      func(a, b float64) float64 { return a + b },
	formula.Subtract: func(a, b float64) float64 { return a - b },
	formula.Multiply: func(a, b float64) float64 { return a * b },
	formula.Divide:   func(a, b float64) float64 { return a / b },
	formula.Equal:    func(a, b float64) float64 { return choose(a == b, 1, 0) },
}

func choose(condition bool, a, b float64) float64 {
	if condition {
		return a
	}
	return b
}

func (v Values) of(e formula.Expr) float64 {
	var args []float64
	for _, arg := range e.Args {
		args = append(args, v.of(arg))
	}
	switch {
	case unary[e.Op] != nil:
		return unary[e.Op](args[0])
	case binary[e.Op] != nil:
		return binary[e.Op](args[0], args[1])
	case e.Block != nil:
		return v.ofBlock(e)
	}
	switch e.Op {
	case formula.Constant:
		return e.Number
	case formula.IfAbove:
		return choose(args[0] > args[1], args[2], args[3])
	case formula.IfMissing:
		return choose(math.IsNaN(args[0]), args[1], args[2])
	case formula.Lookup:
		if args[0] >= 0 && args[0] < float64(len(e.Numbers)) {
			return e.Numbers[int(args[0])]
		}
		return 0
	}
	panic(fmt.Sprint("formulatest: unknown operation ", e.Op))
}

func (v Values) ofBlock(e formula.Expr) float64 {
	x := v[e.Block]
	switch e.Op {
	case formula.Element:
		return x[e.Index]
	case formula.Line:
		return e.Number + floats.Dot(e.Numbers, x)
	case formula.Distance:
		d := floats.SubTo(make([]float64, len(x)), x, e.Numbers)
		floats.Div(d, e.Widths)
		return floats.Dot(d, d)
	case formula.Inner:
		return floats.Dot(x, v[e.Other])
	case formula.Largest:
		return slices.Max(x)
	}
	panic(fmt.Sprint("formulatest: unknown operation ", e.Op))
}

// EveryOp returns a model of two columns of numbers, whose output k is an example of operation k.
func EveryOp() *formula.Model {
	columns := &formula.Block{Name: "in", Values: make([]formula.Expr, 2)}
	x := &formula.Block{Name: "x", Values: []formula.Expr{formula.Plus(columns.At(0), 1), formula.Plus(columns.At(1), -1)}}
	a, b := x.At(0), x.At(1)
	examples := []formula.Expr{
		formula.Number(2.5),
		a,
		formula.Apply(formula.IfAbove, a, b, formula.Number(1), b),
		formula.Apply(formula.IfMissing, columns.At(0), formula.Number(1), b),
		{Op: formula.Lookup, Args: []formula.Expr{formula.Apply(formula.Floor, a)}, Numbers: []float64{3, 4}},
		{Op: formula.Line, Block: x, Number: 2, Numbers: []float64{3, 4}},
		{Op: formula.Distance, Block: x, Numbers: []float64{3, 4}, Widths: []float64{5, 6}},
		{Op: formula.Inner, Block: x, Other: x},
		{Op: formula.Largest, Block: x},
	}
	for op := range unary {
		examples = append(examples, formula.Apply(op, a))
	}
	for op := range binary {
		examples = append(examples, formula.Apply(op, a, b))
	}
	slices.SortFunc(examples, func(a, b formula.Expr) int { return int(a.Op - b.Op) })
	return &formula.Model{Columns: columns, Steps: []*formula.Block{x, {Name: "out", Values: examples}}}
}
