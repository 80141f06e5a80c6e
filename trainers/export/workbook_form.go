package export

import (
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/datetext"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

// This file fills the first sheet: a title, the prediction, and below it the inputs, in the columns of the sheet of steps.

const predictionRow = 4 // of the heading

// inputRow returns the row of input j.
func (b *book) inputRow(j int) int {
	answers := len(b.Output().Values)
	if b.Ranked != nil {
		answers++
	}
	return predictionRow + answers + 3 + j
}

func (b *book) writePrediction(network string, costs []float64) {
	b.setHeadings(predictSheet, 1, "A model that Wolfnet trained: "+network)
	b.setText(predictSheet, nameColumn, 2, "Type the inputs in the yellow cells. An empty one is a missing value.")
	b.check(b.file.SetColWidth(predictSheet, "A", "B", 28))
	b.check(b.file.SetColWidth(predictSheet, "C", "C", 90))
	b.setHeadings(predictSheet, predictionRow, "Prediction")
	answer := b.style(excelize.Style{Font: &excelize.Font{Bold: true}, Fill: solid("DDEBF7"), Alignment: &rightAligned})

	names := outputNames(b.enc)
	first := predictionRow + 1
	if b.Ranked != nil {
		classes := b.cell(nameColumn, first+1) + ":" + b.cell(nameColumn, first+len(names))
		ranked := stepsSheet + "!" + b.valueRange(b.Ranked)
		b.setText(predictSheet, nameColumn, first, b.enc.Targets[0].Name)
		b.setFormula(predictSheet, valueColumn, first, fmt.Sprintf("INDEX(%s,MATCH(MAX(%[2]s),%[2]s,0))", classes, ranked))
		b.setStyle(predictSheet, valueColumn, first, answer)
		if costs != nil {
			b.setText(predictSheet, noteColumn, first, "the class with the largest cost × score")
		}
		first++
	}
	for k, name := range names {
		b.setText(predictSheet, nameColumn, first+k, name)
		b.setFormula(predictSheet, valueColumn, first+k, stepsSheet+"!"+b.valueCell(b.Output(), k))
		if b.Ranked != nil {
			b.setText(predictSheet, noteColumn, first+k, aboutScore(costs, k))
		} else {
			b.setStyle(predictSheet, valueColumn, first+k, answer)
			unit := aboutUnit(b.enc.Format.Notations[name])
			if unit != "" {
				b.setText(predictSheet, noteColumn, first+k, "the prediction"+unit)
			}
		}
	}
}

var rightAligned = excelize.Alignment{Horizontal: "right"}

func solid(colour string) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
}

// textFormat keeps what is typed into a cell as text.
const textFormat = "@"

// inputStyle returns the style of a cell to type in, with the given number format.
func (b *book) inputStyle(format string) int {
	return b.style(excelize.Style{Fill: solid("FFF2CC"), Alignment: &rightAligned, CustomNumFmt: &format})
}

// writeInputs gives each input a cell with a typical value, and the first rows of the steps the formulas that read those.
func (b *book) writeInputs() {
	b.setHeadings(predictSheet, b.inputRow(0)-1, "Inputs")
	for j, f := range b.enc.Inputs {
		b.setText(predictSheet, nameColumn, b.inputRow(j), f.Name)
		b.setText(stepsSheet, nameColumn, b.firstRow[b.Columns]+j, f.Name)
		var reading string
		if len(f.Categories) > 0 {
			reading = b.askForCategory(j, f)
		} else {
			reading = b.askForNumber(j, f)
		}
		b.setFormula(stepsSheet, valueColumn, b.firstRow[b.Columns]+j, reading)
	}
}

// askForNumber is for dates too. It returns a formula that is "" for a missing value, and an error for what it cannot read.
func (b *book) askForNumber(j int, f datasets.Feature) string {
	row := b.inputRow(j)
	cell := predictSheet + "!" + b.cell(valueColumn, row)
	notation := b.enc.Format.Notations[f.Name]
	note := aboutNumber(f, notation)
	value := readValue(cell, f)
	switch {
	case notation.IsDuration():
		// A sheet stores a duration in days.
		b.setInput(row, f.Fill/unixday.SecondsPerDay, "[h]:mm:ss")
		note += "; type it as 1:23:45"
		value = fmt.Sprintf("ROUND((%s)*%d,3)", value, unixday.SecondsPerDay)
	case notation.Unit == celltext.Percent:
		b.setInput(row, f.Fill, "0.00%")
	case f.Date:
		b.askForDate(row, f)
		note += howToTypeDate(f)
	case f.From > 0:
		b.setInput(row, f.Fill+b.enc.Inputs[f.From-1].Fill, "General")
	default:
		b.setInput(row, f.Fill, "General")
	}
	b.setText(predictSheet, noteColumn, row, note)
	marks := b.missingMarks(f)
	if len(marks) > 0 {
		value = fmt.Sprintf(`IF(ISNUMBER(MATCH(%[1]s,{%[2]s},0)),"",%[1]s)`, value, strings.Join(marks, ","))
	}
	return fmt.Sprintf(`IF(TRIM(%s)="","",%s)`, cell, value)
}

// readValue returns a formula for the number in a cell that is not empty.
func readValue(cell string, f datasets.Feature) string {
	if f.Date {
		return readDate(cell, f)
	}
	return cell + "+0"
}

// missingMarks spells the values of a column that stood for a missing one in training, such as -999.
func (b *book) missingMarks(f datasets.Feature) (marks []string) {
	parse := celltext.ParseNumber
	if f.Date {
		parse = datetext.Style{Order: datetext.Order(f.Order), FirstYear: f.FirstYear}.Parse
	}
	for _, text := range b.enc.Format.Missing {
		mark, isValue := parse(text)
		if isValue && numeric.IsFinite(mark) {
			marks = append(marks, sheetNumber(mark))
		}
	}
	return marks
}

func (b *book) setInput(row int, value float64, format string) {
	b.check(b.file.SetCellFloat(predictSheet, b.cell(valueColumn, row), value, -1, 64))
	b.setStyle(predictSheet, valueColumn, row, b.inputStyle(format))
}

// askForCategory returns a formula for the index of the category, or −1. MATCH would take * and ? in a name for wildcards.
func (b *book) askForCategory(j int, f datasets.Feature) string {
	column, categories := b.addList(f.Name, len(f.Categories))
	for k, category := range f.Categories {
		b.setText(listsSheet, column, 2+k, category)
	}
	row := b.inputRow(j)
	cell := b.cell(valueColumn, row)
	b.setText(predictSheet, valueColumn, row, f.Categories[0])
	b.setStyle(predictSheet, valueColumn, row, b.inputStyle(textFormat)) // so that 01 stays 01
	choice := excelize.NewDataValidation(true)
	choice.Sqref, _ = excelize.CoordinatesToCellName(valueColumn, row) // checked above
	choice.SetSqrefDropList(categories)
	b.check(b.file.AddDataValidation(predictSheet, choice))

	index := stepsSheet + "!" + b.valueCell(b.Columns, j)
	note := fmt.Sprintf(`IF(%s<0,"not in the list, so it counts as missing","a category from the list")`, index)
	b.setFormula(predictSheet, noteColumn, row, note)
	return fmt.Sprintf("SUMPRODUCT(EXACT(%[1]s,%[2]s)*(ROW(%[1]s)-1))-1", categories, predictSheet+"!"+cell)
}
