package expression

import (
	"errors"
	"math"

	"github.com/expr-lang/expr/ast"
	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A Comparison is one condition of a limit. If only one side is a constant, that is Right.
type Comparison struct {
	Left, Right *Expression
	// Operator is one of <, <=, >, >=, == and !=. The last is only for a category.
	Operator string
	// OfCategory says that Left reads a category, and Right is the index of one.
	OfCategory bool
}

var mirrored = map[string]string{"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}

// CompileLimit returns the comparisons in a text, all of which have to hold.
func CompileLimit(text string, names *Names) ([]Comparison, error) {
	c := compiler{names: names}
	return compileText(text, &c, c.comparisons)
}

func (c *compiler) comparisons(node ast.Node) ([]Comparison, error) {
	n, ok := node.(*ast.BinaryNode)
	switch {
	case ok && mirrored[n.Operator] != "":
		comparison, err := c.comparison(n)
		return []Comparison{comparison}, err
	case ok && (n.Operator == "and" || n.Operator == "&&"):
		left, err := c.comparisons(n.Left)
		if err != nil {
			return nil, err
		}
		right, err := c.comparisons(n.Right)
		return append(left, right...), err
	}
	return nil, errors.New("a limit needs a comparison: <=, >=, <, > or ==")
}

func (c *compiler) comparison(n *ast.BinaryNode) (Comparison, error) {
	if n.Operator == "==" || n.Operator == "!=" {
		for _, sides := range [][2]ast.Node{{n.Left, n.Right}, {n.Right, n.Left}} {
			if j := c.category(sides[0]); j >= 0 {
				k, err := c.label("category", sides[1], c.names.Inputs[j].Categories)
				return Comparison{Left: c.read(j), Right: c.constant(float64(k)), Operator: n.Operator, OfCategory: true}, err
			}
		}
	}
	left, err := c.compile(n.Left)
	if err != nil {
		return Comparison{}, err
	}
	right, err := c.compile(n.Right)
	switch {
	case err != nil:
		return Comparison{}, err
	case n.Operator == "!=":
		return Comparison{}, errors.New("!= is for categories; compare numbers with < or >")
	case len(left.Slots) == 0 && len(right.Slots) == 0:
		return Comparison{}, errors.New("it names no input and no prediction; a name that is a number needs quotes")
	case len(left.Slots) == 0:
		return Comparison{Left: right, Right: left, Operator: mirrored[n.Operator]}, nil
	}
	return Comparison{Left: left, Right: right, Operator: n.Operator}, nil
}

// category returns the index of the input with categories that a node names, or −1.
func (c *compiler) category(node ast.Node) int {
	o, ok := c.operand(node)
	j := c.names.Input(o.text)
	if !ok || o.isNumber || j < 0 || len(c.names.Inputs[j].Categories) == 0 {
		return -1
	}
	return j
}

// Slots lists those that either side reads.
func (c *Comparison) Slots() []int { return union(c.Left.Slots, c.Right.Slots) }

// Gap returns how far the left side is beyond the right: below 0 if there is room to spare, and NaN if a side has no value.
func (c *Comparison) Gap(values []float64) (gap float64, holds bool) {
	difference := c.Left.Value(values) - c.Right.Value(values)
	switch c.Operator {
	case "<":
		return difference, difference < 0
	case "<=":
		return difference, difference <= 0
	case ">":
		return -difference, difference > 0
	case ">=":
		return -difference, difference >= 0
	case "==":
		return math.Abs(difference), difference == 0
	}
	return 1 - math.Abs(difference), math.Abs(difference) > 0
}

// Linear returns the left side less the right, or nil if that is not linear in the inputs.
// An equation of a ratio and a constant, such as a/b == 2, is multiplied out.
func (c *Comparison) Linear() *Linear {
	var l *Linear
	switch {
	case c.OfCategory:
		return nil
	case c.Left.linear != nil && c.Right.linear != nil:
		l = c.Left.linear.plus(-1, c.Right.linear)
	case c.Operator == "==" && c.Left.numerator != nil && c.Right.linear.isConstant():
		l = c.Left.numerator.plus(-c.Right.linear.Constant, c.Left.denominator)
	default:
		return nil
	}
	if !numeric.IsFinite(floats.Norm(l.Weights, 1) + l.Constant) {
		return nil
	}
	return l
}
