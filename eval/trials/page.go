package trials

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/plot"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// mostObjectives is how many get figures and a model of their own.
const mostObjectives = 4

// WriteHTML writes one page that needs no other file. It fits a model of each objective, which takes some seconds.
func (r *Report) WriteHTML(ctx context.Context, w io.Writer) error {
	p, err := r.page(ctx)
	if err != nil {
		return err
	}
	return p.Write(w)
}

// SaveHTML writes that page as report.html in the folder dir, which it makes if need be, and each figure to plots/NAME.svg.
func (r *Report) SaveHTML(ctx context.Context, dir string) error {
	p, err := r.page(ctx)
	if err != nil {
		return err
	}
	return p.Save(dir)
}

// A builder adds the sections to a page, and keeps the errors of their figures.
type builder struct {
	*Report
	page page.Page
	best []int
	err  error
}

func (r *Report) page(ctx context.Context) (page.Page, error) {
	r, hasRepeats := r.Averaged()
	best, err := r.Best()
	if err != nil {
		return page.Page{}, err
	}
	b := &builder{Report: r, best: best}
	b.page = page.Page{Title: "The trials", Subtitle: cmp.Or(r.Name, plural.Count(len(r.Trials), "trial"))}
	b.page.Verdict = []string{b.resultWords(), b.countWords()}
	if hasRepeats {
		b.page.Verdict = append(b.page.Verdict, "Trials at the same point are shown with their mean.")
	}
	if len(r.Warnings) > 0 {
		b.add(page.Section{ID: "warnings", Title: "Warnings", Paragraphs: r.Warnings})
	}
	if len(r.Trials) > 0 {
		b.addProgress()
	}
	if len(best) > 0 {
		b.addBest()
		for k := range min(r.objectives(), mostObjectives) {
			b.addVariables(ctx, k)
		}
	}
	b.add(page.Section{ID: "search", Title: "Search", Tables: []page.Table{b.variablesTable()}, Code: r.Command})
	return b.page, errors.Join(b.err, ctx.Err())
}

func (b *builder) add(s page.Section) { b.page.Sections = append(b.page.Sections, s) }

// figure returns one that is as wide as a phone.
func (b *builder) figure(name, label, caption string, s *plot.Sheet) page.Figure {
	f, err := page.NewFigure(name, label, s)
	f.Caption, f.Compact = cmp.Or(caption, " "), true // a blank caption still shows the label and the link
	b.err = errors.Join(b.err, err)
	return f
}

// wideFigure returns one that takes a row, with a narrow form for a phone.
func (b *builder) wideFigure(name, label, caption string, draw func(width vg.Length) *plot.Sheet) page.Figure {
	f := b.figure(name, label, caption, draw(wideWidth))
	narrow, err := draw(panelWidth).SVG()
	f.Compact, f.Narrow = false, narrow
	b.err = errors.Join(b.err, err)
	return f
}

func (b *builder) resultWords() string {
	switch {
	case len(b.Trials) == 0:
		return "No trial has finished."
	case len(b.best) == 0:
		return "No trial within the variables' ranges has a value."
	}
	first := b.Trials[b.best[0]]
	var words string
	if violation(first) > 0 {
		words = "No trial meets the constraints, so the result is what breaks them least. "
	}
	switch {
	case b.objectives() > 1:
		return words + fmt.Sprintf("The Pareto front has %s.", plural.Count(len(b.best), "trial"))
	case violation(first) > 0:
		return words + fmt.Sprintf("That is trial %d, with the value %s.", b.best[0]+1, short(first.Value))
	}
	return fmt.Sprintf("The best value is %s, from trial %d.", short(first.Value), b.best[0]+1)
}

func (b *builder) countWords() string {
	aim := "least"
	if b.Maximize {
		aim = "greatest"
	}
	counts := []string{plural.Count(len(b.Trials), "finished trial")}
	note := func(words string, holds func(metaheur.Trial) bool) {
		if n := len(b.where(holds)); n > 0 {
			counts = append(counts, fmt.Sprint(n, " ", words))
		}
	}
	note("failed", metaheur.Trial.Failed)
	note("broke a constraint", func(t metaheur.Trial) bool { return b.isCandidate(t) && violation(t) > 0 })
	note("lay outside the variables' ranges", func(t metaheur.Trial) bool { return !t.Failed() && !b.isInside(t) })
	words := fmt.Sprintf("The search was for the %s value, and has %s", aim, counts[0])
	if len(counts) > 1 {
		words += ", of which " + plural.And(counts[1:])
	}
	if b.Missing > 0 {
		words += fmt.Sprintf(". This page lacks the %s from before the search was resumed, so its result may be better than any here",
			plural.Count(b.Missing, "trial"))
	}
	return words + "."
}

func (b *builder) addProgress() {
	s := page.Section{ID: "progress", Title: "Progress"}
	caption := "The trials are numbered in the order in which they ended. Those that failed or are off the scale are drawn at its edge."
	if len(b.Trials) > mostProgressDots {
		caption += fmt.Sprintf(" Up to %d of each kind are drawn, and the line takes in all.", mostProgressDots)
	}
	for k := range min(b.objectives(), mostObjectives) {
		y := b.newValueAxis(k)
		draw := func(width vg.Length) *plot.Sheet { return b.drawProgress(y, width) }
		s.Figures = append(s.Figures, b.wideFigure(fmt.Sprint("progress-", k+1), "Progress of "+y.Label, caption, draw))
	}
	if b.objectives() == 1 && b.drawGaps(wideWidth) != nil {
		const caption = "How far the best so far was from the final best. The line ends where that was found."
		s.Figures = append(s.Figures, b.wideFigure("convergence", "Convergence", caption, b.drawGaps))
	}
	if b.objectives() > mostObjectives {
		s.Notes = []string{fmt.Sprintf("The progress and the variables are shown for the first %d objectives.", mostObjectives)}
	}
	b.add(s)
}

func (b *builder) addBest() {
	const mostBest, mostOnFront = 10, 100
	s := page.Section{ID: "best", Title: "Best trials"}
	var shown []int
	if b.objectives() == 1 {
		ranked := b.ranked()
		shown = ranked[:min(len(ranked), mostBest)]
	} else {
		const caption = "No trial is better in every value than one on the front. Trials far from it are not drawn."
		draw := func(width vg.Length) *plot.Sheet { return b.drawFront(b.best, width) }
		s.Title, s.Figures = "Front", []page.Figure{b.wideFigure("front", "Front", caption, draw)}
		shown = spaced(b.best, mostOnFront)
		if len(shown) < len(b.best) {
			s.Notes = []string{fmt.Sprintf("The table has %d of the %d trials on the front.", len(shown), len(b.best))}
		}
	}
	s.Tables = []page.Table{b.trialsTable(shown)}
	b.add(s)
}

func (b *builder) addVariables(ctx context.Context, objective int) {
	m, err := b.measureImportance(ctx, objective)
	if err != nil { // the rest of the page is still worth having
		m.whyNone = fmt.Sprintf("No model of the trials could be fitted: %v.", err)
	}
	s := page.Section{ID: fmt.Sprint("variables-", objective+1), Title: "Which variables matter"}
	if b.objectives() > 1 {
		s.Title += " to " + b.valueName(objective)
	}
	order := b.freeVariables()
	if m.shares == nil {
		s.Paragraphs = []string{m.whyNone}
	} else {
		b.page.Verdict = append(b.page.Verdict, b.importanceWords(m, objective))
		s.Paragraphs, s.Notes = modelWords(m), []string{methodWords}
		s.Figures = []page.Figure{b.figure(fmt.Sprint("importance-", objective+1), "Importance", "", b.drawShares(m.shares))}
		s.Tables = []page.Table{b.sharesTable(m.shares)}
		order = order[:0]
		for _, share := range m.shares {
			order = append(order, share.variable)
		}
	}
	b.addPanels(&s, order, objective)
	b.add(s)
}

// addPanels plots the values against the first of some variables.
func (b *builder) addPanels(s *page.Section, variables []int, objective int) {
	most := 12 / min(b.objectives(), 2)
	y := b.newValueAxis(objective)
	groups := b.groups(y, mostPanelDots)
	note := "The marks are as under Progress."
	if b.objectives() == 1 {
		groups = append(groups, group{plot.RingOf(""), b.best})
		note += " The best trial has a black ring."
	}
	if len(variables) > most {
		note += fmt.Sprintf(" The first %d of the %d variables are drawn.", most, len(variables))
	}
	if len(b.Trials) > mostPanelDots {
		note += fmt.Sprintf(" Up to %d trials of each kind are drawn.", mostPanelDots)
	}
	s.Notes = append(s.Notes, note)
	for _, j := range variables[:min(len(variables), most)] {
		draw := b.drawAgainstNumber
		if b.Variables[j].Choices != nil {
			draw = b.drawAgainstChoice
		}
		name := fmt.Sprintf("value-%d-variable-%d", objective+1, j+1)
		s.Figures = append(s.Figures, b.figure(name, "Against "+b.Variables[j].Name, "", draw(j, y, groups)))
	}
}

const methodWords = "A share is a variable's part of the permutation importance: how much worse the held-out trials are predicted " +
	"when it is shuffled. The model is a small network with boosted rules, of the values or of their ranks, and it leaves out trials " +
	"that crowd together. The shares hold for the region that was tried, and a variable with a small one may still have to be set well."

func modelWords(m importance) []string {
	const text = "A model of %d trials that lie apart predicts held-out ones with R² = %.2f, in %d-fold cross-validation. " +
		"1 is perfect, and 0 is no better than their mean."
	words := []string{fmt.Sprintf(text, m.trials, m.r2, folds)}
	if m.isRough() {
		words = append(words, "With so few trials or so loose a fit, the shares are rough: even a large one may be chance.")
	}
	return words
}

// importanceWords names the variables with large shares.
func (b *builder) importanceWords(m importance, objective int) string {
	const most, large = 3, 0.1
	var names []string
	for n, s := range m.shares {
		if n == 0 || n < most && s.value >= large {
			names = append(names, fmt.Sprintf("%s (%s)", b.Variables[s.variable].Name, percent(s.value)))
		}
	}
	by := "By a model of the trials"
	if m.isRough() {
		by = "By a rough model of the trials"
	}
	what := "what matters most"
	if b.objectives() > 1 {
		what += " to " + b.valueName(objective)
	}
	return fmt.Sprintf("%s, %s is %s.", by, what, plural.And(names))
}
