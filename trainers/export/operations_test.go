package export

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/formula/formulatest"
)

// A new step of an encoding may use any operation, also on a column of numbers.
func TestEveryFormatSpellsEveryOperation(t *testing.T) {
	m := formulatest.EveryOp()
	enc := &datasets.Encoder{Task: datasets.Regress, Inputs: []datasets.Feature{{Name: "u", Scale: 1}, {Name: "v", Scale: 1}}}
	for k := range m.Output().Values {
		enc.Targets = append(enc.Targets, datasets.Feature{Name: fmt.Sprint("y", k), Scale: 1})
	}
	c := &cSource{helpers: map[formula.Op]string{}}
	c.body(m)
	file := excelize.NewFile()
	defer file.Close()
	notations := map[string]formula.Notation{
		"text": newTextModel(m, enc).notation, "C": c.notation, "workbook": newBook(file, m, enc).notation,
	}

	for format, notation := range notations {
		seen := map[string]bool{}
		for _, e := range m.Output().Values {
			text := notation.Spell(e)
			if text == "" || strings.Contains(text, "%!") || seen[text] {
				t.Errorf("%s spells operation %d as %q", format, e.Op, text)
			}
			seen[text] = true
		}
	}
}

func TestTextNamesACategoryOnlyForAColumnOfCategories(t *testing.T) {
	m := formulatest.EveryOp()
	enc := &datasets.Encoder{Inputs: []datasets.Feature{{Name: "colour", Categories: []string{"red"}}, {Name: "size", Scale: 1}}}
	notation := newTextModel(m, enc).notation
	tests := map[string]formula.Expr{`[colour = "red"]`: m.Columns.At(0), "[size = 0]": m.Columns.At(1), "[x1 = 0]": m.Steps[0].At(0)}
	for want, e := range tests {
		if got := notation.Spell(formula.Apply(formula.Equal, e, formula.Number(0))); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
