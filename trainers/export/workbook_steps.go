package export

import (
	"fmt"

	"github.com/wolfnet-go/wolfnet/internal/formula"
)

// This file fills the sheet of steps. Its formulas use only functions that Excel has had since 2007, and none is an array formula.

// The columns of that sheet.
const nameColumn, valueColumn, noteColumn = 1, 2, 3

var sheetFunctions = map[formula.Op]string{
	formula.Min: "MIN(%s,%s)", formula.Max: "MAX(%s,%s)", formula.Abs: "ABS(%s)", formula.Floor: "INT(%s)",
	formula.Fraction: "MOD(%s,1)", formula.Exp: "EXP(%s)", formula.Sin: "SIN(%s)", formula.Cos: "COS(%s)",
	formula.Asinh: "ASINH(%s)", formula.Tanh: "TANH(%s)",
	formula.Sigmoid: "(1/(1+EXP(MIN(-(%s),700))))", // beyond that, EXP is an error
	formula.Equal:   "IF(%s=%s,1,0)", formula.IfAbove: "IF(%s>%s,%s,%s)", formula.IfMissing: `IF(%s="",%s,%s)`,
}

func (b *book) writeSteps() {
	b.setHeadings(stepsSheet, 1, "Name", "Value", "What")
	b.check(b.file.SetColWidth(stepsSheet, "A", "B", 20))
	b.setText(stepsSheet, noteColumn, b.firstRow[b.Columns], "the columns; a category is its place in its list, counted from 0")
	for _, step := range b.Steps {
		b.setText(stepsSheet, noteColumn, b.firstRow[step], step.About)
		for i, e := range step.Values {
			row := b.firstRow[step] + i
			b.heading = valueName(step, i)
			b.setText(stepsSheet, nameColumn, row, b.heading)
			b.setFormula(stepsSheet, valueColumn, row, b.notation.Spell(e))
		}
	}
}

// valueCell returns the cell of value i of a block, on the sheet of steps.
func (b *book) valueCell(block *formula.Block, i int) string {
	return b.cell(valueColumn, b.firstRow[block]+i)
}

func (b *book) valueRange(block *formula.Block) string {
	return b.valueCell(block, 0) + ":" + b.valueCell(block, len(block.Values)-1)
}

func (b *book) spellRest(e formula.Expr) string {
	switch e.Op {
	case formula.Constant:
		return sheetNumber(e.Number)
	case formula.Element:
		return b.valueCell(e.Block, e.Index)
	case formula.Lookup:
		return fmt.Sprintf("IF(OR(%[1]s<0,%[1]s>=%[3]d),0,INDEX(%[2]s,%[1]s+1))",
			b.notation.Spell(e.Args[0]), b.store("codes", e.Numbers), len(e.Numbers))
	case formula.Line:
		return fmt.Sprintf("%s+SUMPRODUCT(%s*%s)", sheetNumber(e.Number), b.store("weights", e.Numbers), b.valueRange(e.Block))
	case formula.Distance:
		return fmt.Sprintf("SUMPRODUCT(((%s-%s)/%s)^2)", b.valueRange(e.Block), b.store("centre", e.Numbers), b.store("widths", e.Widths))
	case formula.Inner:
		return fmt.Sprintf("SUMPRODUCT(%s*%s)", b.valueRange(e.Block), b.valueRange(e.Other))
	default:
		return fmt.Sprintf("MAX(%s)", b.valueRange(e.Block))
	}
}

// store puts numbers on the sheet of lists, and returns their range.
func (b *book) store(what string, numbers []float64) string {
	column, cells := b.addList(b.heading+" "+what, len(numbers))
	for i, v := range numbers {
		b.check(b.file.SetCellFloat(listsSheet, b.cell(column, 2+i), v, -1, 64))
	}
	return cells
}

func sheetNumber(v float64) string { return fmt.Sprintf("%G", v) }
