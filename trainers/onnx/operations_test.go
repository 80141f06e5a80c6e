package onnx

import (
	"bytes"
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/formula/formulatest"
)

// A new step of an encoding may use any operation.
func TestEveryOperationHasOperators(t *testing.T) {
	m := formulatest.EveryOp()
	unnamed := message{}.text(nodeOpType, "") // in a node without an operator
	seen := map[string]bool{}
	for _, e := range m.Output().Values {
		m.Output().Values = []formula.Expr{e}
		g, err := translate(m)
		if err != nil || bytes.Contains(g.message, unnamed) || seen[string(g.message)] {
			t.Fatalf("operation %d has no translation of its own (%v)", e.Op, err)
		}
		seen[string(g.message)] = true
	}
}

func TestLookupsOfDifferentArgumentsAreNotMerged(t *testing.T) {
	columns := formulatest.EveryOp().Columns
	lookup := func(j int) formula.Expr {
		return formula.Apply(formula.Lookup, formula.Apply(formula.Floor, columns.At(j)))
	}
	if block := (formula.Block{Values: []formula.Expr{lookup(0), lookup(1)}}); len(block.ByShape()) != 2 {
		t.Error("both would look up the first column")
	}
}
