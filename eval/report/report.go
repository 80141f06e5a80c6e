// Package report turns a campaign's results into a verdict, tables and plots.
//
// The algorithms are ranked on each problem by their median score, and the one with the best
// mean rank is the leader. Every other is tested against a control, the results' Focus or else the leader,
// problem by problem and over all of them, at the 5% level with Holm's correction. Failed and
// missing runs are counted and left out; an infeasible run ranks last. docs/statistics.md
// describes the tests and the files.
package report

import (
	"errors"
	"io"
	"os"
	"path/filepath"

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

// Write saves runs.csv, summary.csv, stats.json, tables.md, tables.tex, the figures in plots/ and
// report.html in the folder dir, which must exist. Each file is replaced whole or not at
// all. The page shows r.Command, unless it is empty, as the way to repeat the campaign.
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
	doc := a.document(inBold)
	for _, file := range []struct {
		name string
		fill func(io.Writer) error
	}{
		{"summary.csv", a.writeSummary},
		{"stats.json", a.writeJSON},
		{"tables.md", doc.writeMarkdown},
		{"tables.tex", doc.writeLaTeX},
	} {
		errs = append(errs, atomicfile.Write(filepath.Join(dir, file.name), file.fill))
	}
	figures, err := a.figures()
	return errors.Join(append(errs, err, doc.page(figures, r.Command).Save(dir))...)
}
