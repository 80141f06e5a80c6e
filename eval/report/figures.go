package report

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/plot"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// The keys to reading each kind of plot.
const (
	convergenceKey = "Each line is the median of %s so far, and its band spans the quartiles. " +
		"The folder plots has every figure as SVG and PDF, and these curves as CSV."
	boxKey = "The best median is at the top. " +
		"A box spans the quartiles, its bar is the median, and its whiskers reach the best and the worst run."
	ranksKey = "Mean ranks over the problems; 1 is best. " +
		"A bar joins algorithms that the exact tests of all pairs, with Holm's correction, cannot tell apart."
)

// A plotFunc makes one kind of figure for a problem, with files of the given name. It returns nil if there is nothing to show.
type plotFunc func(p *problem, name string) (*page.Figure, error)

// figures draws every plot that has something to show, with a section for each kind.
func (a *analysis) figures() ([]page.Section, error) {
	var sections []page.Section
	if len(a.standings) > 1 {
		f, err := newFigure("critical-difference", "Critical-difference diagram", a.criticalDifference())
		if err != nil {
			return nil, err
		}
		f.Compact = false
		sections = []page.Section{{ID: "ranks", Title: "Critical difference", Notes: []string{ranksKey}, Figures: []page.Figure{*f}}}
	}
	for _, kind := range []struct {
		page.Section
		draw plotFunc
	}{
		{page.Section{ID: "fronts", Title: "Fronts", Notes: []string{a.frontsKey()}}, a.fronts},
		{page.Section{ID: "convergence", Title: "Convergence", Notes: []string{fmt.Sprintf(convergenceKey, a.followed())}}, a.convergence},
		{page.Section{ID: "box", Title: "Final scores", Notes: []string{boxKey}}, a.boxes},
	} {
		figures, err := a.drawEach(kind.ID, kind.draw)
		if err != nil {
			return nil, err
		}
		kind.Figures = figures
		sections = append(sections, kind.Section)
	}
	return slices.DeleteFunc(sections, func(s page.Section) bool { return len(s.Figures) == 0 }), nil
}

// followed says what the convergence curves show.
func (a *analysis) followed() string {
	var kinds grouping[*problem]
	for _, p := range a.problems {
		kind := "the runs' best values"
		if p.hasFront() {
			kind = "the " + p.Metric + " of the runs' fronts"
		}
		kinds.add(kind, p)
	}
	return strings.Join(kinds.keys, ", or of ")
}

// drawEach draws the problems side by side, since there may be a hundred.
func (a *analysis) drawEach(prefix string, draw plotFunc) ([]page.Figure, error) {
	drawn := make([]*page.Figure, len(a.problems))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, p := range a.problems {
		// The number keeps apart names that have the same slug.
		name := fmt.Sprintf("%s-%02d-%s", prefix, i+1, cmp.Or(plot.Slug(p.Name), "problem"))
		group.Go(func() (err error) {
			drawn[i], err = draw(p, name)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	var figures []page.Figure
	for _, f := range drawn {
		if f != nil {
			figures = append(figures, *f)
		}
	}
	return figures, nil
}

// newFigure returns a compact figure with files of SVG and PDF.
func newFigure(name, label string, s *plot.Sheet) (*page.Figure, error) {
	f, err := page.NewFigure(name, label, s)
	if err != nil {
		return nil, err
	}
	pdf, warnings, err := s.Render(name + ".pdf")
	if err != nil {
		return nil, err
	}
	f.Compact = true
	f.Warnings = warning.Texts(warnings)
	f.Files = append(f.Files, page.File{Extension: "pdf", MediaType: "application/pdf", Data: pdf})
	return &f, nil
}
