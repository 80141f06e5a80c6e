package formula

import "fmt"

// A Notation writes formulas in a language with the usual +, -, * and /.
type Notation struct {
	// Functions holds the form of some operations, with a %s for each argument.
	Functions map[Op]string
	// Rest writes any other operation that is no plain arithmetic.
	Rest func(Expr) string
}

// How tightly a formula binds. One that binds less than its surroundings gets brackets.
const (
	asSum = iota
	asProduct
	asAtom
)

var operators = map[Op]string{Add: " + ", Subtract: " - ", Multiply: "*", Divide: "/"}

func (e Expr) binding() int {
	switch e.Op {
	case Add, Subtract, Negate, Lookup, Line, Distance, Inner:
		return asSum
	case Multiply, Divide:
		return asProduct
	case Constant:
		if e.Number < 0 {
			return asSum
		}
	}
	return asAtom
}

// Spell writes e.
func (n Notation) Spell(e Expr) string {
	if operator, ok := operators[e.Op]; ok {
		return n.operand(e.Args[0], e.binding()) + operator + n.operand(e.Args[1], e.binding()+1)
	}
	if e.Op == Negate {
		return "-" + n.operand(e.Args[0], asAtom)
	}
	form, ok := n.Functions[e.Op]
	if !ok {
		return n.Rest(e)
	}
	args := make([]any, len(e.Args))
	for i, arg := range e.Args {
		args[i] = n.Spell(arg)
	}
	return fmt.Sprintf(form, args...)
}

func (n Notation) operand(e Expr, least int) string {
	if e.binding() < least {
		return "(" + n.Spell(e) + ")"
	}
	return n.Spell(e)
}
