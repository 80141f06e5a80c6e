package onnx

import (
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/formula"
)

// minDivisor is the least number that float32 can divide by.
const minDivisor = 1e-37

// operators holds the ONNX operators that do to whole matrices just what an operation does to numbers.
var operators = map[formula.Op]string{
	formula.Add: "Add", formula.Subtract: "Sub", formula.Multiply: "Mul", formula.Divide: "Div", formula.Negate: "Neg",
	formula.Min: "Min", formula.Max: "Max", formula.Abs: "Abs", formula.Floor: "Floor",
	formula.Exp: "Exp", formula.Sin: "Sin", formula.Cos: "Cos", formula.Asinh: "Asinh", formula.Tanh: "Tanh", formula.Sigmoid: "Sigmoid",
}

// A translator makes a matrix of each block, with a row for each row of data.
type translator struct {
	*graph
	matrices map[*formula.Block]string
}

// translate returns the graph that computes m.
func translate(m *formula.Model) (*graph, error) {
	t := translator{newGraph(), map[*formula.Block]string{}}
	t.matrices[m.Columns] = t.input("input", len(m.Columns.Values))
	for _, b := range m.Steps {
		t.matrices[b] = t.block(b)
	}
	out := m.Output()
	if m.Ranked == nil {
		t.output("values", t.matrices[out], float32Type, len(out.Values))
		return t.graph, t.err
	}
	t.output("scores", t.matrices[out], float32Type, len(out.Values))
	class := t.opWith("ArgMax", []message{attribute("axis", 1), attribute("keepdims", 0)}, t.matrices[m.Ranked])
	t.output("class", class, int64Type)
	return t.graph, t.err
}

// block computes together the values that have one shape, and then puts all in their order.
func (t translator) block(b *formula.Block) string {
	var pieces []string
	places := make([]int, len(b.Values))
	placed := 0
	for _, members := range b.ByShape() {
		var alike []formula.Expr
		for _, i := range members {
			alike = append(alike, b.Values[i])
			places[i] = placed
			placed++
		}
		pieces = append(pieces, t.alike(alike))
	}
	if len(pieces) == 1 {
		return pieces[0]
	}
	return t.columns(t.opWith("Concat", []message{attribute("axis", 1)}, pieces...), places...)
}

// alike returns a matrix with a column for each of some formulas of one shape, or a vector if they are constants.
func (t translator) alike(all []formula.Expr) string {
	var numbers, lists, widths []float64
	var indices []int
	for _, e := range all {
		numbers = append(numbers, e.Number)
		lists = append(lists, e.Numbers...)
		widths = append(widths, e.Widths...)
		indices = append(indices, e.Index)
	}
	first := all[0]
	from := t.matrices[first.Block]
	switch first.Op {
	case formula.Constant:
		return t.vector(numbers...)
	case formula.Element:
		return t.columns(from, indices...)
	case formula.Line:
		return t.dense(from, lists, numbers)
	case formula.Distance:
		return t.distances(from, len(all), lists, widths)
	case formula.Inner:
		return t.op("ReduceSum", t.op("Mul", from, t.matrices[first.Other]), t.ints(1))
	case formula.Largest:
		return t.opWith("ReduceMax", []message{listAttribute("axes", 1)}, from)
	case formula.Lookup:
		return t.lookUp(all)
	}
	return t.elementwise(all)
}

// elementwise is alike for an operation on its arguments alone.
func (t translator) elementwise(all []formula.Expr) string {
	var args []string
	for k := range all[0].Args {
		column := make([]formula.Expr, len(all))
		for i, e := range all {
			column[i] = e.Args[k]
		}
		args = append(args, t.alike(column))
	}
	switch all[0].Op {
	case formula.Fraction:
		return t.op("Sub", args[0], t.op("Floor", args[0]))
	case formula.Equal:
		return t.asFloat(t.op("Equal", args...))
	case formula.IfAbove:
		return t.op("Where", t.op("Greater", args[0], args[1]), args[2], args[3])
	case formula.IfMissing:
		return t.op("Where", t.op("IsNaN", args[0]), args[1], args[2])
	case formula.Divide:
		t.checkDivisors(all)
	}
	return t.op(operators[all[0].Op], args...)
}

func (t translator) checkDivisors(quotients []formula.Expr) {
	for _, e := range quotients {
		divisor := e.Args[1]
		if divisor.Op == formula.Constant && math.Abs(divisor.Number) < minDivisor {
			t.err = fmt.Errorf("a column's spread of %g does not fit ONNX's float32", divisor.Number)
		}
	}
}

// distances returns Σ ((x − centre)/width)² for each unit.
func (t translator) distances(x string, units int, centres, widths []float64) string {
	d := t.op("Unsqueeze", x, t.ints(1)) // rows × 1 × inputs, so that each unit meets each row
	d = t.op("Sub", d, t.matrix(units, centres))
	d = t.op("Div", d, t.matrix(units, widths))
	return t.sum(t.op("Mul", d, d), 2)
}

// lookUp returns the target encoding of a column's categories. An unknown one gets a last row of zeros.
func (t translator) lookUp(lookups []formula.Expr) string {
	categories := len(lookups[0].Numbers)
	var codes []float64
	for k := range categories {
		for _, e := range lookups {
			codes = append(codes, e.Numbers[k])
		}
	}
	zeros := make([]float64, len(lookups))
	table := t.matrix(categories+1, slices.Concat(codes, zeros))
	last := t.vector(float64(categories))

	x := t.alike(lookups[0].Args)
	known := t.op("And", t.op("GreaterOrEqual", x, t.vector(0)), t.op("Less", x, last))
	x = t.op("Where", known, x, last)
	index := t.opWith("Cast", []message{attribute("to", int64Type)}, x)
	return t.op("Reshape", t.op("Gather", table, index), t.ints(-1, len(lookups)))
}
