// Package report turns a campaign's results into a verdict, tables and plots.
//
// The algorithms are ranked on each problem by their median score, and the one with the best
// mean rank is the leader. Every other is tested against a control, the results' Focus or else the leader,
// problem by problem and over all of them, at the 5% level with Holm's correction. Failed and
// missing runs are counted and left out; an infeasible run ranks last. docs/reference/statistics.md
// describes the tests and the files.
package report

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/term"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
)

// Print writes for a terminal the verdict, the ranking, and the table of problems by algorithms.
// A table that is too wide is split into blocks of columns.
func Print(w io.Writer, r *eval.Results) error {
	a, err := analyse(r)
	if err != nil {
		return err
	}
	return a.document(starred).writeText(w, lineWidth(w))
}

// lineWidth returns that of the terminal behind w, or a usual one.
func lineWidth(w io.Writer) int {
	const usual = 120
	if f, ok := w.(*os.File); ok {
		if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
			return width
		}
	}
	return usual
}

// Write saves the report in the folder dir, which must exist: report.html, stats.json, tables.md, tables.tex, the CSV files, the figures
// in plots/ and the parts of a manuscript in latex/. Each file is replaced whole or not at all. The labels in LaTeX have the folder's name.
// The page shows r.Command, unless it is empty, as the way to repeat the campaign.
//
// It tries every file, and returns the errors of those that failed, joined as by [errors.Join].
func Write(dir string, r *eval.Results) error {
	if r == nil {
		return errNoResults
	}
	// The runs go first, because all the rest can be made again from them.
	errs := []error{atomicfile.Write(filepath.Join(dir, "runs.csv"), r.WriteCSV)}
	a, err := analyse(r)
	if err != nil {
		return errors.Join(append(errs, err)...)
	}
	doc := a.document(inBold).withFurtherTables(a)
	latex := newManuscriptWriter(doc, dir)
	figures, undrawn := a.figures()
	in := func(name string) string { return filepath.Join(dir, name) }
	return errors.Join(append(errs,
		writeCSV(in("summary.csv"), slices.Values(a.summaryRows())),
		atomicfile.Write(in("stats.json"), a.writeJSON),
		atomicfile.Write(in("tables.md"), doc.writeMarkdown),
		atomicfile.WriteBytes(in("tables.tex"), []byte(latex.tablesFile())),
		writeCSV(in("points.csv"), a.pointRows()),
		writeCSV(in("anytime.csv"), a.anytimeRows()),
		writeCSV(in("iohanalyzer.csv"), a.iohRows()),
		latex.save(dir, figures),
		undrawn,
		doc.page(figures, a.figureKeys(), r.Command).Save(dir),
	)...)
}
