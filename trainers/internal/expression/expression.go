// Package expression compiles arithmetic over the names of a model's inputs and outputs, and comparisons of it.
package expression

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

// An Expression is safe for concurrent use.
type Expression struct {
	// Value is NaN if any step of it is not finite.
	Value func(values []float64) float64
	// Slots lists those that it reads, in rising order.
	Slots []int
	// IsSlot says that it is just the value of its one slot.
	IsSlot bool

	linear *Linear // nil unless it is linear in the inputs
	// numerator and denominator are nil unless it is the quotient of two linear expressions.
	numerator, denominator *Linear
}

// Compile returns the expression in a text. A text that is one whole name needs no quotes.
func Compile(text string, names *Names) (*Expression, error) {
	c := compiler{names: names}
	for _, name := range []string{text, strings.TrimSpace(text)} {
		if names.slot(name) >= 0 || slices.Contains(names.Targets, name) {
			return c.name(name)
		}
	}
	return compileText(text, &c, c.compile)
}

func compileText[T any](text string, c *compiler, compile func(ast.Node) (T, error)) (compiled T, err error) {
	var tree ast.Node
	tree, c.operands, err = parse(text)
	if err == nil {
		compiled, err = compile(tree)
	}
	if err != nil {
		err = c.names.withQuotingHint(err, text)
	}
	return compiled, err
}

type compiler struct {
	names    *Names
	operands []operand
}

// operand returns the one that a node stands for, if it does.
func (c *compiler) operand(node ast.Node) (o operand, ok bool) {
	identifier, ok := node.(*ast.IdentifierNode)
	if !ok {
		return operand{}, false
	}
	index, err := strconv.Atoi(identifier.Value[1:])
	if err != nil {
		return operand{}, false
	}
	return c.operands[index], true
}

func (c *compiler) compile(node ast.Node) (*Expression, error) {
	if o, ok := c.operand(node); ok {
		return c.leaf(o)
	}
	switch n := node.(type) {
	case *ast.UnaryNode:
		return c.fold(n.Operator, c.constant(0), n.Node)
	case *ast.BinaryNode:
		left, err := c.compile(n.Left)
		if err != nil {
			return nil, err
		}
		return c.fold(n.Operator, left, n.Right)
	case *ast.BuiltinNode:
		return c.call(n.Name, n.Arguments)
	case *ast.CallNode:
		return c.call(n.Callee.String(), n.Arguments)
	}
	return nil, errors.New("only arithmetic is allowed")
}

func (c *compiler) leaf(o operand) (*Expression, error) {
	if !o.isNumber {
		return c.name(o.text)
	}
	v, err := strconv.ParseFloat(o.text, 64)
	if err != nil {
		return nil, fmt.Errorf("the number %s is too large", o.text)
	}
	return c.constant(v), nil
}

func (c *compiler) constant(v float64) *Expression {
	return &Expression{Value: func([]float64) float64 { return v }, linear: c.linearConstant(v)}
}

func (c *compiler) name(name string) (*Expression, error) {
	n := c.names
	slot := n.slot(name)
	switch {
	case slot < 0 && slices.Contains(n.Targets, name):
		return nil, fmt.Errorf("%q is a class and no number; name the probability of one, as in p(CLASS), of %s",
			name, plural.List(n.Classes))
	case slot < 0:
		return nil, n.unknown("name", name, n.all())
	case !n.IsOutput(slot) && n.Inputs[slot].IsDate:
		return nil, option.Messagef("%q is a date, which an expression cannot use; choose its values with Query.Vars", name)
	case !n.IsOutput(slot) && len(n.Inputs[slot].Categories) > 0:
		return nil, fmt.Errorf("%q is a category and no number; a limit can compare it with == or !=, as in == %q",
			name, n.Inputs[slot].Categories[0])
	}
	return c.read(slot), nil
}

func (c *compiler) read(slot int) *Expression {
	e := &Expression{Value: func(values []float64) float64 { return finiteOrNaN(values[slot]) }, Slots: []int{slot}, IsSlot: true}
	switch {
	case c.names.IsOutput(slot):
	case c.names.Inputs[slot].IsFixed:
		e.linear = c.linearConstant(c.names.Inputs[slot].Value)
	default:
		e.linear = c.linearConstant(0)
		e.linear.Weights[slot] = 1
	}
	return e
}

// fold applies an operator, or a function of two arguments, to left and each of the nodes in turn.
func (c *compiler) fold(operator string, left *Expression, nodes ...ast.Node) (*Expression, error) {
	f := binary[operator]
	if f == nil {
		f = variadic[operator]
	}
	if f == nil {
		return nil, fmt.Errorf("%q gives no number; a comparison can only be a limit of its own", operator)
	}
	for _, node := range nodes {
		right, err := c.compile(node)
		if err != nil {
			return nil, err
		}
		a, b := left.Value, right.Value
		e := &Expression{
			Value: func(values []float64) float64 { return finiteOrNaN(f(a(values), b(values))) },
			Slots: union(left.Slots, right.Slots),
		}
		e.linear = combine(operator, f, left.linear, right.linear)
		if operator == "/" && left.linear != nil && right.linear != nil {
			e.numerator, e.denominator = left.linear, right.linear
		}
		left = e
	}
	return left, nil
}

func union(a, b []int) []int {
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}

func (c *compiler) call(function string, arguments []ast.Node) (*Expression, error) {
	isVariadic := variadic[function] != nil
	switch {
	case isVariadic && len(arguments) < 2:
		return nil, argumentsError(function, "two or more arguments", len(arguments))
	case !isVariadic && len(arguments) != 1:
		return nil, argumentsError(function, "one argument", len(arguments))
	case function == "p":
		return c.probability(arguments[0])
	case slices.Contains(bounds, function):
		return c.bound(function, arguments[0])
	}
	first, err := c.compile(arguments[0])
	if err != nil {
		return nil, err
	}
	if isVariadic {
		return c.fold(function, first, arguments[1:]...)
	}
	f, argument := unary[function], first.Value
	e := &Expression{Value: func(values []float64) float64 { return finiteOrNaN(f(argument(values))) }, Slots: first.Slots}
	if first.linear.isConstant() {
		e.linear = c.linearConstant(f(first.linear.Constant))
	}
	return e, nil
}

// label returns the index of the category or the class that a node names.
func (c *compiler) label(kind string, node ast.Node, labels []string) (int, error) {
	sign := ""
	if signed, ok := node.(*ast.UnaryNode); ok {
		sign, node = signed.Operator, signed.Node
	}
	o, ok := c.operand(node)
	if !ok {
		return 0, fmt.Errorf("the name of a %s is needed, such as %q", kind, labels[0])
	}
	return Label(kind, sign+o.text, labels)
}

func (c *compiler) probability(class ast.Node) (*Expression, error) {
	if c.names.Classes == nil {
		return nil, errors.New("p is the probability of a class, and this model predicts numbers")
	}
	k, err := c.label("class", class, c.names.Classes)
	if err != nil {
		return nil, err
	}
	return c.read(len(c.names.Inputs) + k), nil
}

func (c *compiler) bound(bound string, target ast.Node) (*Expression, error) {
	if c.names.Classes != nil {
		return nil, fmt.Errorf("%s is a bound of a prediction interval, which a classifier does not have", bound)
	}
	k, err := c.label("target", target, c.names.Targets)
	if err != nil {
		return nil, err
	}
	return c.read(c.names.boundSlot(bound, k)), nil
}
