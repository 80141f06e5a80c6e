package export

import (
	"cmp"
	"fmt"
	"io"
	"regexp"

	"github.com/xuri/excelize/v2"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/internal/equations"
)

// The sheets of a workbook.
const (
	predictSheet = "Predict" // the inputs and the prediction
	stepsSheet   = "Steps"   // a row for each value in between
	listsSheet   = "Lists"   // a column for each list of weights or of categories
)

// Workbook writes m as an .xlsx file with live formulas and no macros. Its first sheet has a cell for each input, and the prediction.
func Workbook(w io.Writer, m *trainers.Model) error {
	description, err := equations.Describe(m, equations.Options{})
	if err != nil {
		return err
	}
	if err := checkWorkbookSize(m, description); err != nil {
		return err
	}
	file := excelize.NewFile()
	defer file.Close()
	b := newBook(file, description, m.Encoder())
	b.writeInputs()
	b.writeSteps()
	b.writePrediction(fmt.Sprint(m.Network()), m.Costs())
	b.check(b.file.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
	if b.err != nil {
		return fmt.Errorf("the model does not fit a workbook: %w", b.err)
	}
	return b.file.Write(w)
}

func checkWorkbookSize(m *trainers.Model, description *formula.Model) error {
	lists := 0
	for _, f := range m.Encoder().Inputs {
		lists += min(len(f.Categories), 1)
	}
	description.Walk(func(e formula.Expr) { lists += min(len(e.Numbers), 1) + min(len(e.Widths), 1) })
	if lists > excelize.MaxColumns {
		return tooLarge(m, "a workbook", lists, excelize.MaxColumns, "columns")
	}
	rows := 1 + len(description.Columns.Values) + countValues(description)
	if rows > excelize.TotalRows {
		return tooLarge(m, "a workbook", rows, excelize.TotalRows, "rows")
	}
	return nil
}

// A book is a workbook in the making. Rows and columns count from 1.
type book struct {
	*formula.Model
	enc  *datasets.Encoder
	file *excelize.File
	err  error // the first

	notation formula.Notation
	firstRow map[*formula.Block]int // on the sheet of steps
	lists    int                    // the columns in use on the sheet of lists
	heading  string                 // for the lists of the formula that is being written
	bold     int                    // a style
}

func newBook(file *excelize.File, m *formula.Model, enc *datasets.Encoder) *book {
	b := &book{Model: m, enc: enc, file: file, firstRow: map[*formula.Block]int{m.Columns: 2}}
	b.notation = formula.Notation{Functions: sheetFunctions, Rest: b.spellRest}
	b.check(b.file.SetSheetName(b.file.GetSheetName(0), predictSheet))
	for _, name := range []string{stepsSheet, listsSheet} {
		_, err := b.file.NewSheet(name)
		b.check(err)
	}
	b.bold = b.style(excelize.Style{Font: &excelize.Font{Bold: true}})
	row := b.firstRow[m.Columns] + len(m.Columns.Values)
	for _, step := range m.Steps {
		b.firstRow[step] = row
		row += len(step.Values)
	}
	return b
}

func (b *book) check(err error) { b.err = cmp.Or(b.err, err) }

func (b *book) style(s excelize.Style) int {
	id, err := b.file.NewStyle(&s)
	b.check(err)
	return id
}

// cell returns a name such as $B$7.
func (b *book) cell(column, row int) string {
	name, err := excelize.CoordinatesToCellName(column, row, true)
	b.check(err)
	return name
}

// setText stores text as text, whatever it looks like. No text of the user's is ever a part of a formula.
func (b *book) setText(sheet string, column, row int, text string) {
	b.check(b.file.SetCellStr(sheet, b.cell(column, row), escapeLike.ReplaceAllString(text, "_x005F$0")))
}

// escapeLike matches text that a spreadsheet takes for an escaped character. Excelize stores it as it is.
var escapeLike = regexp.MustCompile(`_x[[:xdigit:]]{4}`)

func (b *book) setFormula(sheet string, column, row int, text string) {
	name, _ := excelize.CoordinatesToCellName(column, row) // a bad place fails below
	b.check(b.file.SetCellFormula(sheet, name, text))
}

func (b *book) setStyle(sheet string, column, row, style int) {
	b.check(b.file.SetCellStyle(sheet, b.cell(column, row), b.cell(column, row), style))
}

func (b *book) setHeadings(sheet string, row int, headings ...string) {
	for i, heading := range headings {
		b.setText(sheet, i+1, row, heading)
		b.setStyle(sheet, i+1, row, b.bold)
	}
}

// addList takes the next column of the sheet of lists for n values, and returns its number and their range.
func (b *book) addList(heading string, n int) (column int, cells string) {
	b.lists++
	b.setText(listsSheet, b.lists, 1, heading)
	return b.lists, listsSheet + "!" + b.cell(b.lists, 2) + ":" + b.cell(b.lists, 1+n)
}
