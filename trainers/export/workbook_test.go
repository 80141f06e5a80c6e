package export_test

import (
	"bytes"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/wolfnet-go/wolfnet/trainers/export"
)

// rowsBelow returns the rows of the first sheet that follow a heading, and the number of the first.
func rowsBelow(f *excelize.File, heading string) (rows [][]string, first int) {
	rows = must(f.GetRows("Predict", excelize.Options{RawCellValue: true}))
	at := slices.IndexFunc(rows, func(row []string) bool { return slices.Equal(row, []string{heading}) })
	return rows[at+1:], at + 2
}

// typeIn returns the workbook with row i in its cells, as a user would type it.
func (s sample) typeIn(t *testing.T, workbook []byte, i int) []byte {
	f := must(excelize.OpenReader(bytes.NewReader(workbook)))
	defer f.Close()
	rows, first := rowsBelow(f, "Inputs")
	for j, input := range s.Encoder().Inputs {
		if rows[j][0] != input.Name {
			t.Fatalf("input %d is called %q, not %q", j, rows[j][0], input.Name)
		}
		var typed any
		switch v := s.rows[i][j]; {
		case math.IsNaN(v) && len(input.Codes) > 0:
			typed = "t?" // unknown, unless taken for a pattern
		case math.IsNaN(v):
		case len(input.Categories) > 0:
			typed = strings.ReplaceAll(input.Categories[int(v)], "_x", "_x005F_x") // as a spreadsheet stores it
		case input.Date:
			typed = time.Unix(int64(math.Round(v*86400)), 0).UTC()
		default:
			typed = v
		}
		must(0, f.SetCellValue("Predict", fmt.Sprint("B", first+j), typed))
	}
	return must(f.WriteToBuffer()).Bytes()
}

// recalculate has LibreOffice compute some workbooks in dir, and save them in its folder "done".
func recalculate(t *testing.T, dir string, names []string) {
	args := []string{"-env:UserInstallation=file://" + filepath.ToSlash(dir), "--headless", "--convert-to", "xlsx", "--outdir", "done"}
	run(t, dir, nil, program(t, "soffice"), append(args, names...)...)
}

func TestLibreOfficeAgreesWithPredict(t *testing.T) {
	t.Parallel()
	program(t, "soffice")
	dir := t.TempDir()
	name := func(n, i int) string { return fmt.Sprintf("%d-%d.xlsx", n, i) }
	var names []string
	for n, s := range samples() {
		workbook := s.write(export.Workbook)
		for i := range s.rows {
			names = append(names, save(dir, name(n, i), s.typeIn(t, workbook, i)))
		}
	}
	recalculate(t, dir, names)
	for n, s := range samples() {
		for i := range s.rows {
			f := must(excelize.OpenFile(filepath.Join(dir, "done", name(n, i))))
			rows, _ := rowsBelow(f, "Prediction")
			must(0, f.Close())
			classes := s.Encoder().Classes
			var got []float64
			for _, row := range rows[min(len(classes), 1):][:s.Outputs()] {
				got = append(got, must(strconv.ParseFloat(row[1], 64)))
			}
			if class := s.check(t, i, got, 1e-9); class >= 0 && rows[0][1] != classes[class] {
				t.Errorf("%v: the class is %q, not %q", s.Network(), rows[0][1], classes[class])
			}
		}
	}
}

func TestNoFormulaHoldsTheUsersText(t *testing.T) {
	f := must(excelize.OpenReader(bytes.NewReader(samples()[2].write(export.Workbook))))
	defer f.Close()
	var texts, formulas []string
	for _, sheet := range f.GetSheetList() {
		for r, row := range must(f.GetRows(sheet)) {
			texts = append(texts, row...)
			for c := range max(len(row), 3) {
				formulas = append(formulas, must(f.GetCellFormula(sheet, must(excelize.CoordinatesToCellName(c+1, r+1)))))
			}
		}
	}
	for _, text := range slices.Concat(kinds, colours[:2], colours[4:], []string{oddName}) {
		inFormula := strings.Contains(strings.Join(formulas, "\n"), strings.TrimPrefix(text, "="))
		if !slices.Contains(texts, text) || inFormula {
			t.Errorf("%q is not in a cell of text, or is in a formula", text)
		}
	}
}

// In a cell of any other format, a spreadsheet would turn the category 01 into the number 1 as it is typed.
func TestACategorysCellHasTheFormatOfText(t *testing.T) {
	f := must(excelize.OpenReader(bytes.NewReader(samples()[0].write(export.Workbook))))
	defer f.Close()
	_, first := rowsBelow(f, "Inputs")
	const colour = 1
	style := must(f.GetStyle(must(f.GetCellStyle("Predict", fmt.Sprint("B", first+colour)))))
	if got := *style.CustomNumFmt; got != "@" {
		t.Errorf("the format is %q", got)
	}
}
