package records

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A sheet is the rowSource of a workbook: the rows that are left to read.
type sheet []Record

func (s *sheet) next() (Record, error) {
	if len(*s) == 0 {
		return Record{}, io.EOF
	}
	rec := (*s)[0]
	*s = (*s)[1:]
	return rec, nil
}

// readSheet reads the sheet that the options name, or else the first visible one with any cells.
func readSheet(r io.Reader, o Options, warnings *notes) (rows sheet, declared []Declaration, err error) {
	defer func() {
		if p := recover(); p != nil { // excelize trusts the indices in a file
			rows = nil
			err = fmt.Errorf("the workbook is damaged: %v", p)
		}
	}()
	book, err := openWorkbook(r)
	if err != nil {
		return nil, nil, err
	}
	defer book.Close()
	names, err := candidateSheets(book.File, o)
	if err != nil {
		return nil, nil, err
	}
	for _, name := range names {
		rows, declared, err = book.readTable(name, o)
		if err != nil {
			return nil, nil, fmt.Errorf("sheet %q: %w", name, err)
		}
		if len(rows) == 0 {
			continue
		}
		if len(names) > 1 {
			warnings.addf(warning.Guess, "read %q, one of %d sheets; use Options.Sheet for another", name, len(names))
		}
		return rows, declared, nil
	}
	return nil, nil, nil
}

// A workbook is an open file. Excelize gives its values, and the archive what excelize could tell only by holding every cell's XML.
type workbook struct {
	*excelize.File
	archive *zip.Reader
}

// readTable returns the rows of a sheet that are not skipped, without empty columns to their left.
func (book workbook) readTable(name string, o Options) (sheet, []Declaration, error) {
	rows, err := readRows(book.File, name)
	if err != nil {
		return nil, nil, err
	}
	rows = rows.withoutSkipped(o)
	var declared []Declaration
	if len(rows) > 0 && versions.ReadsDeclarations.In(o.Version) {
		declared, err = book.readMarkup(name, rows, o.Version)
		if err != nil {
			return nil, nil, err
		}
	}
	margin := rows.dropLeftMargin()
	return rows, declared[min(margin, len(declared)):], nil
}

// candidateSheets returns the sheet that the options name, or else the earlier file's, or else the visible ones.
func candidateSheets(book *excelize.File, o Options) ([]string, error) {
	names := book.GetSheetList()
	wanted := cmp.Or(o.Sheet, o.Hint.Sheet)
	for _, name := range names {
		if wanted != "" && strings.EqualFold(name, wanted) {
			return []string{name}, nil
		}
	}
	if o.Sheet != "" {
		return nil, &option.Error{Option: "Options.Sheet", Err: suggest.Unknown("sheet", o.Sheet, names)}
	}
	hidden := func(name string) bool {
		visible, _ := book.GetSheetVisible(name)
		return !visible
	}
	return slices.DeleteFunc(names, hidden), nil
}

func openWorkbook(r io.Reader) (workbook, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxXLSXBytes+1))
	if err != nil {
		return workbook{}, readError(err)
	}
	archive, err := openArchive(data)
	if err != nil {
		return workbook{}, err
	}
	// Equal limits keep every part out of temporary files.
	limits := excelize.Options{UnzipSizeLimit: maxXLSXBytes, UnzipXMLSizeLimit: maxXLSXBytes}
	book, err := excelize.OpenReader(bytes.NewReader(data), limits)
	if err != nil {
		return workbook{}, fmt.Errorf("the workbook is damaged: %w", err)
	}
	return workbook{File: book, archive: archive}, nil
}

// openArchive refuses a zip archive that is too large or is no workbook, without unpacking it.
func openArchive(data []byte) (*zip.Reader, error) {
	tooLarge := fmt.Errorf("the unpacked size is past the limit of %d MiB for a workbook; save it as CSV", maxXLSXBytes>>20)
	if len(data) > maxXLSXBytes {
		return nil, tooLarge
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged or cut off: %w", err)
	}
	room := uint64(maxXLSXBytes)
	for _, part := range archive.File { // archive/zip holds a part to the size that it declares
		if part.UncompressedSize64 > room {
			return nil, tooLarge
		}
		room -= part.UncompressedSize64
	}
	if !slices.ContainsFunc(archive.File, isWorkbookPart) {
		return nil, errors.New("this is a zip archive but not an .xlsx workbook; unpack it, or save it as CSV")
	}
	return archive, nil
}

func isWorkbookPart(part *zip.File) bool {
	return strings.HasPrefix(part.Name, "xl/") || strings.HasPrefix(part.Name, `xl\`)
}

// readRows returns the rows that are not blank, with values as stored and not as displayed.
func readRows(book *excelize.File, name string) (sheet, error) {
	rows, err := book.Rows(name)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var s sheet
	width := 0
	for number := 1; rows.Next(); number++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, err
		}
		rec, err := sheetRecord(cells, number)
		if err != nil {
			return nil, err
		}
		width = max(width, len(cells))
		if width*len(s) > maxXLSXCells || number > excelize.TotalRows {
			return nil, fmt.Errorf("row %d is past the limit of %d cells or %d rows; save it as CSV",
				number, maxXLSXCells, excelize.TotalRows)
		}
		if !rec.isBlank() {
			rec.afterGap = len(s) > 0 && s[len(s)-1].Line < number-1
			s = append(s, rec)
		}
	}
	return s, rows.Error()
}

// sheetRecord cleans the cells of a row in place, and ends the row at its last value.
func sheetRecord(cells []string, number int) (Record, error) {
	for j, cell := range cells {
		if len(cell) > MaxCellBytes {
			return Record{}, cellTooLong(number)
		}
		if !isPlain(cell) {
			cell = cleanText(cell)
		}
		cells[j] = strings.TrimSpace(cell)
	}
	rec := Record{Cells: cells, Line: number, ragged: true}
	rec.Cells = cells[:rec.Filled()]
	return rec, nil
}

// withoutSkipped drops the rows that the options skip or, if its header is in the same place, that the earlier file did.
func (s sheet) withoutSkipped(o Options) sheet {
	isEarlierHeader := func(rec Record) bool {
		return rec.Line == o.Hint.Skip+1 && o.Hint.isHeader(strings.Join(rec.Cells, ","))
	}
	skip := o.Skip
	if skip == 0 && slices.ContainsFunc(s, isEarlierHeader) {
		skip = o.Hint.Skip
	}
	return slices.DeleteFunc(s, func(rec Record) bool { return rec.Line <= skip })
}

// dropLeftMargin drops the empty columns to the left of a table, and returns their number.
func (s sheet) dropLeftMargin() int {
	margin := MaxColumns
	for _, rec := range s {
		indent := slices.IndexFunc(rec.Cells, func(cell string) bool { return cell != "" })
		margin = min(margin, indent)
	}
	for i := range s {
		s[i].Cells = s[i].Cells[margin:]
	}
	return margin
}
