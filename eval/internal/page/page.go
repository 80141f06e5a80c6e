// Package page sets a report as one HTML file, without scripts or anything to load.
package page

import (
	_ "embed"
	"encoding/base64"
	"errors"
	"html/template"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/internal/plot"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

//go:embed page.html
var source string

// A Page holds plain text, which is escaped as it is written.
type Page struct {
	Title, Subtitle string
	// Verdict is the summary in the box at the top. Its first sentence is in bold.
	Verdict  []string
	Sections []Section
}

// A Section shows those of its fields that are not empty, in their order.
type Section struct {
	ID, Title  string
	Paragraphs []string
	Notes      []string // in small print
	Figures    []Figure
	Tables     []Table
	Code       string
}

// A Figure is one plot.
type Figure struct {
	// Name is that of its files, without the extension. Label is for those who cannot see it.
	Name, Label, Caption string
	SVG                  template.HTML
	// Compact is set if it fits a phone. Otherwise it takes a row of its own, and Narrow may hold a form that does fit.
	Compact bool
	Narrow  template.HTML
	// Hidden keeps it off the page, which only lists its files.
	Hidden bool
	// Files are what Save writes. A figure with a caption also offers them for download.
	Files []File
	// Warnings say what those files cannot show.
	Warnings []string
}

// FileNames returns the names of the files, with spaces between them.
func (f Figure) FileNames() string {
	var names []string
	for _, file := range f.Files {
		names = append(names, f.Name+"."+file.Extension)
	}
	return strings.Join(names, " ")
}

// NewFigure returns a figure with one file, of SVG.
func NewFigure(name, label string, s *plot.Sheet) (Figure, error) {
	svg, err := s.SVG()
	return Figure{Name: name, Label: label, SVG: svg, Files: []File{{"svg", "image/svg+xml", []byte(svg)}}}, err
}

// The widths of figures, in points. A compact one is as wide as a phone, and is legible in one column of a paper.
const (
	CompactWidth vg.Length = 280
	WideWidth    vg.Length = 720
)

// NewFigureWithPDF returns a compact figure with files of SVG and PDF. Its warnings name the characters that the PDF's font lacks.
func NewFigureWithPDF(name, label string, s *plot.Sheet) (Figure, error) {
	f, err := NewFigure(name, label, s)
	pdf, unshown, pdfErr := s.Render(name + ".pdf")
	f.Compact = true
	f.Warnings = warning.Texts(unshown)
	f.Files = append(f.Files, File{Extension: "pdf", MediaType: "application/pdf", Data: pdf})
	return f, errors.Join(err, pdfErr)
}

// NewCompactFigure is NewFigureWithPDF with a caption. It leaves out a PDF file that it would have to warn of.
func NewCompactFigure(name, label, caption string, s *plot.Sheet) (Figure, error) {
	f, err := NewFigureWithPDF(name, label, s)
	f.Caption = caption
	if len(f.Warnings) > 0 {
		f.Files, f.Warnings = f.Files[:1], nil
	}
	return f, err
}

// NewWideFigure is NewCompactFigure for one that is drawn twice: across the page, and for a phone.
func NewWideFigure(name, label, caption string, draw func(width vg.Length) *plot.Sheet) (Figure, error) {
	f, err := NewCompactFigure(name, label, caption, draw(WideWidth))
	narrow, narrowErr := draw(CompactWidth).SVG()
	f.Compact, f.Narrow = false, narrow
	return f, errors.Join(err, narrowErr)
}

// A File is a figure in one format.
type File struct {
	Extension, MediaType string
	Data                 []byte
}

// URL returns the whole file as a link.
func (f File) URL() template.URL {
	return template.URL("data:" + f.MediaType + ";base64," + base64.StdEncoding.EncodeToString(f.Data))
}

// A Table has its header in its first row.
type Table struct {
	Caption string
	Rows    [][]string
	// Words lists the columns that hold words, counted from 0. The others hold figures.
	Words []int
	// Scores adds to some of the cells.
	Scores map[Place]Score
	// Totals counts the last rows, which are ruled off from the others.
	Totals int
	Footer []string
}

// A Place holds the indices of a cell in the Rows of a table.
type Place struct{ Row, Column int }

// A Score is what goes with the figure in a cell: bold type for the best, a sign beside it, and its spread below.
type Score struct {
	Best         bool
	Sign, Spread string
}

// ScoreAt returns what goes with a cell, which may be nothing.
func (t Table) ScoreAt(row, column int) Score { return t.Scores[Place{row, column}] }

// StartsTotals reports whether a row is the first of the Totals.
func (t Table) StartsTotals(row int) bool { return row == len(t.Rows)-t.Totals }

// HasWords reports whether a column is among the Words.
func (t Table) HasWords(column int) bool { return slices.Contains(t.Words, column) }

// Write writes the page.
func (p Page) Write(w io.Writer) error {
	t, err := template.New("page").Parse(source)
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}
