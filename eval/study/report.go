package study

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plot"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// The sizes of figures, in points.
const (
	compactWidth                      = page.CompactWidth
	squareHeight, lowHeight vg.Length = 240, 180
	nameWidth               vg.Length = 95 // where the name of a row wraps
)

// WriteReport writes the study as one HTML page that needs no other file, with links that save each figure as SVG or PDF.
// It trains a linear model to compare with, and measures the importance.
func (f *Findings) WriteReport(ctx context.Context, w io.Writer) error {
	p, err := f.page(ctx)
	if err != nil {
		return err
	}
	return p.Write(w)
}

// SaveReport writes that page as report.html in the folder dir, which it makes if need be, and each figure to plots/NAME.svg
// and plots/NAME.pdf. A figure with characters that the PDF's font lacks has the SVG alone.
func (f *Findings) SaveReport(ctx context.Context, dir string) error {
	p, err := f.page(ctx)
	if err != nil {
		return err
	}
	return p.Save(dir)
}

// A report is the findings with all else that the page shows.
type report struct {
	*Findings
	enc *datasets.Encoder // the model's
	// table has all the inputs, chosen or not.
	table *datasets.Encoder
	// shown holds the predictions that the figures are about: those for the test rows or, without any, for the training rows.
	all, shown []rowPrediction
	linear     eval.Trial   // whose Test is on the shown rows
	quadratic  eval.Trial   // the same, or without scores
	ranked     []Importance // nil without test rows

	err error // of drawing
}

func (f *Findings) newReport(ctx context.Context) (r *report, err error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	r = &report{Findings: f, enc: f.Model.Encoder()}
	r.table, err = datasets.NewEncoder(f.plan.Train, datasets.Standard)
	if err != nil {
		return nil, err
	}
	r.all, err = f.predictions()
	if err != nil {
		return nil, err
	}
	r.shown = r.all
	if r.tested() {
		r.shown = r.all[slices.IndexFunc(r.all, func(a rowPrediction) bool { return a.heldOut }):]
		r.ranked, err = f.Importance()
		if err != nil {
			return nil, err
		}
	}
	r.linear, err = f.assessRival(func(fold crossval.Fold) (*trainers.Model, error) {
		return f.plan.linearModel(ctx, fold, f.plan.linearConfig())
	})
	if err != nil {
		return nil, fmt.Errorf("the linear model to compare with: %w", err)
	}
	r.quadratic, err = f.assessQuadratic(ctx)
	if err != nil {
		return nil, fmt.Errorf("the quadratic to compare with: %w", err)
	}
	return r, nil
}

func (f *Findings) tested() bool { return len(f.folds) > 0 }

// shownRows names the rows that the figures are about.
func (r *report) shownRows() string {
	switch {
	case r.plan.Folds != 0:
		return "out-of-fold rows"
	case r.tested():
		return "test rows"
	}
	return "training rows"
}

func (f *Findings) page(ctx context.Context) (page.Page, error) {
	r, err := f.newReport(ctx)
	if err != nil {
		return page.Page{}, err
	}
	sections := []page.Section{
		{ID: "warnings", Title: "Warnings", Paragraphs: r.Warnings},
		r.scoresSection(),
		r.fitSection(),
		r.intervalsSection(),
		r.importanceSection(),
		r.shapleySection(),
		r.effectsSection(),
		r.rulesSection(),
		r.searchSection(),
		{ID: "methods", Title: "Methods", Paragraphs: r.methods()},
		{ID: "command", Title: "Command", Code: r.Command},
		{ID: "references", Title: "References", Paragraphs: r.references()},
	}
	sections = slices.DeleteFunc(sections, func(s page.Section) bool {
		return len(s.Paragraphs)+len(s.Figures)+len(s.Tables)+len(s.Code) == 0
	})
	return page.Page{
		Title:    "A model of " + listNames(r.plan.Train.Targets()),
		Subtitle: escape.Line(r.plan.Train.Name()),
		Verdict:  r.headline(),
		Sections: sections,
	}, r.err
}

// figure makes a compact figure of a sheet. Its label starts the caption.
func (r *report) figure(name, label, caption string, s *plot.Sheet) page.Figure {
	f, err := page.NewCompactFigure(name, label, caption, s)
	r.err = errors.Join(r.err, err)
	return f
}

func (r *report) wideFigure(name, label, caption string, draw func(width vg.Length) *plot.Sheet) page.Figure {
	f, err := page.NewWideFigure(name, label, caption, draw)
	r.err = errors.Join(r.err, err)
	return f
}

func (r *report) fitSection() page.Section {
	s := page.Section{ID: "fit", Title: "Predictions"}
	if r.enc.Task == datasets.Classify {
		s.Figures, s.Notes = r.classFigures()
	} else {
		s.Figures, s.Notes = r.regressionFigures()
	}
	return s
}

func (r *report) searchSection() page.Section {
	s := page.Section{ID: "search", Title: "Search"}
	t := r.Model.Training()
	if len(t.History) < 2 { // as for a polynomial, which is solved for
		return s
	}
	curve := plot.Convergence("", compactWidth, lowHeight, t.History, t.Evaluations)
	caption := "The best loss so far" + r.penaltyWords() + "."
	if r.enc.Task == datasets.Regress {
		caption += " The targets are scaled."
	}
	if t.Ensemble > 1 {
		caption += " It is the mean over the members of the ensemble."
	}
	s.Figures = []page.Figure{r.figure("convergence", "Convergence", caption, curve)}
	return s
}

// sample returns at most so many evenly spaced predictions.
func sample(rows []rowPrediction, most int) []rowPrediction {
	var picked []rowPrediction
	for _, i := range numeric.Spaced(len(rows), most) {
		picked = append(picked, rows[i])
	}
	return picked
}

// each returns a value of target k, such as [rowPrediction.actual], for each prediction.
func each(rows []rowPrediction, value func(rowPrediction, int) float64, k int) []float64 {
	values := make([]float64, len(rows))
	for i, a := range rows {
		values[i] = value(a, k)
	}
	return values
}
