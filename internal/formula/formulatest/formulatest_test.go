package formulatest

import (
	"go/ast"
	"go/parser"
	"go/token"
	"testing"
)

// An operation that is added to package formula has to be added here, and so to the tests of the exports.
func TestEveryOpHasAnExample(t *testing.T) {
	file, err := parser.ParseFile(token.NewFileSet(), "../expr.go", nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	declared := 0
	for _, decl := range file.Decls {
		if d, ok := decl.(*ast.GenDecl); ok && d.Tok == token.CONST {
			declared += len(d.Specs)
		}
	}
	m := EveryOp()
	if got := Evaluate(m, []float64{0.5, 2})[m.Output()]; len(got) != declared {
		t.Errorf("there are %d examples for %d operations", len(got), declared)
	}
}
