package report

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/citation"
	"github.com/wolfnet-go/wolfnet/internal/plot"
)

// latexFolder holds the parts of a manuscript, each in a file of its own.
const latexFolder = "latex"

// latexMark starts each of those files, and tells them from a user's own.
const latexMark = "% Written by Wolfnet, which replaces this file with each report. Copy it to edit it.\n"

// A manuscriptWriter sets a document as fragments for \input. They hold floats alone, and need no package but graphicx.
type manuscriptWriter struct {
	document
	// campaign is part of every label, so that several campaigns fit one paper.
	campaign string
	// mainFloats holds those of each of the main tables, which go into two files.
	mainFloats []string
}

func newManuscriptWriter(d document, dir string) manuscriptWriter {
	if absolute, err := filepath.Abs(dir); err == nil {
		dir = absolute
	}
	m := manuscriptWriter{document: d, campaign: cmp.Or(plot.Slug(filepath.Base(dir)), "wolfnet")}
	for _, t := range d.Tables {
		m.mainFloats = append(m.mainFloats, m.tableFloats(t))
	}
	return m
}

// tablesFile returns the main tables. The verdict is in comments, since it is for the author and not for the reader.
func (m manuscriptWriter) tablesFile() string {
	var b strings.Builder
	writeLines(&b, "%% %s\n", slices.Concat([]string{m.Size + "."}, m.Verdict, m.Caveats), latex)
	return b.String() + strings.Join(m.mainFloats, "")
}

// files returns those of the latexFolder, by name.
func (m manuscriptWriter) files(figures []figure) map[string]string {
	files := map[string]string{
		"methods.tex":    m.methods(),
		"supplement.tex": "",
		"figures.tex":    "",
		"references.bib": "% Every campaign has these same entries, so give BibTeX only one such file.\n\n" + citation.BibTeX(),
	}
	for i, t := range m.Tables {
		files["table-"+t.ID+".tex"] = m.mainFloats[i]
	}
	for _, t := range m.Further {
		floats := m.tableFloats(t)
		files["table-"+t.ID+".tex"] = floats
		files["supplement.tex"] += floats
	}
	for _, f := range figures {
		if f.caption != "" {
			float := m.figureFloat(f)
			files["figure-"+f.Name+".tex"] = float
			files["figures.tex"] += float
		}
	}
	return files
}

// save writes the latexFolder of dir. It removes the files of an earlier report that this one lacks.
func (m manuscriptWriter) save(dir string, figures []figure) error {
	dir = filepath.Join(dir, latexFolder)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	files := m.files(figures)
	existing, err := os.ReadDir(dir)
	errs := []error{err}
	for _, file := range existing {
		path := filepath.Join(dir, file.Name())
		_, wanted := files[file.Name()]
		isPart := strings.HasPrefix(file.Name(), "table-") || strings.HasPrefix(file.Name(), "figure-")
		switch {
		case wanted && !isMarked(path):
			delete(files, file.Name())
			errs = append(errs, fmt.Errorf("%s is not a report's own file, so it is kept; move it to get the new one", path))
		case !wanted && isPart && isMarked(path):
			errs = append(errs, os.Remove(path))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		errs = append(errs, atomicfile.WriteBytes(filepath.Join(dir, name), []byte(latexMark+files[name])))
	}
	return errors.Join(errs...)
}

func isMarked(path string) bool {
	if atomicfile.IsStream(path) {
		return false
	}
	text, err := os.ReadFile(path)
	return err == nil && strings.HasPrefix(string(text), latexMark)
}

func (m manuscriptWriter) methods() string {
	var b strings.Builder
	// The stretch lets a narrow column take names that cannot be hyphenated.
	b.WriteString("{\\emergencystretch=3em\n")
	for _, part := range m.Methods {
		if strings.HasPrefix(part.text, " ") {
			b.WriteString("\n")
		}
		b.WriteString(latexProse(part.text))
		if strings.HasSuffix(part.text, " ") {
			b.WriteString(" ")
		}
		if part.keys != "" {
			b.WriteString(`~\cite{` + part.keys + `}`)
		}
	}
	b.WriteString("\n\\par}\n")
	return b.String()
}

// label returns the line that labels a float. If another campaign's folder has the same name, the second one's labels end in -2.
func (m manuscriptWriter) label(kind, id string) string {
	name := kind + ":" + m.campaign + "-" + id
	return labelOnce(name, `\label{`+name+`-2}`)
}

// labelOnce returns the line that sets a label, or does otherwise if the document has it already.
func labelOnce(name, otherwise string) string {
	return fmt.Sprintf(`\ifcsname has:%[1]s\endcsname%[2]s\else\label{%[1]s}\expandafter\gdef\csname has:%[1]s\endcsname{}\fi`+"\n",
		name, otherwise)
}

// formerlyLabelled lists the tables that papers begun with an earlier release refer to as tab:wolfnet-ID.
var formerlyLabelled = []string{"ranking", "scores", "bias", "shift", "igd-plus", "hypervolume"}

func (m manuscriptWriter) tableFloats(t table) string {
	var b strings.Builder
	labels := m.label("tab", t.ID)
	if slices.Contains(formerlyLabelled, t.ID) && m.campaign != "wolfnet" {
		labels += labelOnce("tab:wolfnet-"+t.ID, "")
	}
	inColumn := newLayout(t, oneColumnWidth)
	if len(inColumn.parts) == 1 && inColumn.fits() {
		inColumn.write(&b, "table", labels)
		return b.String()
	}
	narrow, wide := newLayout(t, articleWidth), newLayout(t, twoColumnWidth)
	if wide.compare(narrow) >= 0 {
		narrow.write(&b, "table*", labels)
		return b.String()
	}
	fmt.Fprintf(&b, "\n\\ifdim\\textwidth<%gpt", twoColumnWidth)
	narrow.write(&b, "table*", labels)
	b.WriteString("\\else")
	wide.write(&b, "table*", labels)
	b.WriteString("\\fi\n")
	return b.String()
}

// beforeFloat lets any number of floats follow each other without text. LaTeX would otherwise take 100 calls of its output routine
// without a page for an endless loop, and has boxes for only 52 floats, so those are flushed when none is left.
const beforeFloat = "\n" + `\deadcycles=0 \expandafter\ifx\csname @freelist\endcsname\empty\clearpage\fi` + "\n"

func (m manuscriptWriter) figureFloat(f figure) string {
	var b strings.Builder
	// The caption of a figure in one column has twice the lines.
	environment, height := "figure", 0.6
	if f.wide {
		environment, height = "figure*", 0.82
	}
	fmt.Fprintf(&b, "%s\\begin{%s}[tp]\n\\centering\n", beforeFloat, environment)
	// The path is from this file, so the campaign's folder may be anywhere.
	fmt.Fprintf(&b, "\\includegraphics[width=\\linewidth,height=%g\\textheight,keepaspectratio]", height)
	fmt.Fprintf(&b, "{\\CurrentFilePath/../plots/%s.pdf}\n", f.Name)
	fmt.Fprintf(&b, "\\caption{\\raggedright %s}\n", latexWithin(f.caption, longestCaption))
	fmt.Fprintf(&b, "%s\\end{%s}\n", m.label("fig", f.Name), environment)
	return b.String()
}
