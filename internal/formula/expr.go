// Package formula describes a model as arithmetic, from its columns to its prediction.
// Every export format is a translation of that, and knows nothing of encodings or networks.
package formula

import (
	"fmt"
	"strings"
)

// An Op is one kind of arithmetic. The comments call the Args of an [Expr] a, b, c and d.
type Op int

// The operations.
const (
	Constant Op = iota // Number
	Element            // value Index of Block

	Add
	Subtract
	Multiply
	Divide
	Negate
	Min
	Max
	Abs
	Floor
	Fraction // a − floor(a)
	Exp
	Sin
	Cos
	Asinh
	Tanh
	Sigmoid

	Equal     // 1 if a = b, and otherwise 0
	IfAbove   // c if a > b, and otherwise d
	IfMissing // b if the column a is missing, and otherwise c
	Lookup    // Numbers[a] for a whole a, or 0 if there is none

	Line     // Number + Σ Numbers[i]·Block[i]
	Distance // Σ ((Block[i] − Numbers[i]) / Widths[i])²
	Inner    // Σ Block[i]·Other[i]
	Largest  // the greatest value of Block
)

// An Expr is the formula of one number. Its Op says which of the other fields count.
type Expr struct {
	Op              Op
	Args            []Expr
	Number          float64
	Index           int
	Block, Other    *Block
	Numbers, Widths []float64
}

// A Block is a row of numbers that depend on earlier blocks only, such as a layer.
type Block struct {
	Name   string // an identifier that ends in no digit, and is unique in its model
	About  string // a few words for the reader, none of them the user's
	Values []Expr
}

// At returns the formula that refers to value i.
func (b *Block) At(i int) Expr { return Expr{Op: Element, Block: b, Index: i} }

// ByShape groups the places of the values that differ only in their numbers, and in which elements of a block they use.
func (b *Block) ByShape() (groups [][]int) {
	groupOf := map[string]int{}
	for i, e := range b.Values {
		shape := e.shape()
		if _, seen := groupOf[shape]; !seen {
			groupOf[shape] = len(groups)
			groups = append(groups, nil)
		}
		groups[groupOf[shape]] = append(groups[groupOf[shape]], i)
	}
	return groups
}

func (e Expr) shape() string {
	var shape strings.Builder
	e.Walk(func(part Expr) {
		fmt.Fprintf(&shape, "%d %p %p,", part.Op, part.Block, part.Other)
		if part.Op == Lookup { // one table serves one argument
			fmt.Fprint(&shape, part.Args[0], len(part.Numbers), ";")
		}
	})
	return shape.String()
}

// Number returns a constant.
func Number(v float64) Expr { return Expr{Op: Constant, Number: v} }

// Apply returns an operation on some arguments.
func Apply(op Op, args ...Expr) Expr { return Expr{Op: op, Args: args} }

// Plus returns e + v, spelled as one would by hand.
func Plus(e Expr, v float64) Expr {
	switch {
	case v == 0:
		return e
	case v < 0:
		return Apply(Subtract, e, Number(-v))
	}
	return Apply(Add, e, Number(v))
}

// Walk calls visit for e and for all the formulas inside it.
func (e Expr) Walk(visit func(Expr)) {
	visit(e)
	for _, arg := range e.Args {
		arg.Walk(visit)
	}
}
