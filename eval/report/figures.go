package report

import (
	"cmp"
	"fmt"

	"github.com/wolfnet-go/wolfnet/eval/internal/figure"
	"github.com/wolfnet-go/wolfnet/eval/internal/page"
)

// The keys to reading each kind of plot.
const (
	convergenceKey = "Each line is the median of the runs' best values so far, and its band spans the quartiles. " +
		"The names are in the order in which the lines end."
	boxKey = "The best median is at the top. " +
		"A box spans the quartiles, its bar is the median, and its whiskers reach the best and the worst run."
	ranksKey = "Mean ranks over the problems; 1 is best. " +
		"A bar joins algorithms that Nemenyi's test of all pairs cannot tell apart. " +
		"It is stricter than the tests against the leader in the verdict."
)

// figures draws every plot that has something to show, with a section for each kind.
func (a *analysis) figures() ([]page.Section, error) {
	var sections []page.Section
	for _, kind := range []struct {
		page.Section
		draw func(*problem) *sheet
	}{
		{page.Section{ID: "convergence", Title: "Convergence", Notes: []string{convergenceKey}}, a.convergence},
		{page.Section{ID: "box", Title: "Final scores", Notes: []string{boxKey}}, a.boxes},
	} {
		for i, p := range a.problems {
			// The number keeps apart names that have the same slug.
			name := fmt.Sprintf("%s-%02d-%s", kind.ID, i+1, cmp.Or(figure.Slug(p.Name), "problem"))
			if err := addFigure(&kind.Section, name, kind.Title+" on "+p.Name, kind.draw(p)); err != nil {
				return nil, err
			}
		}
		if len(kind.Figures) > 0 {
			sections = append(sections, kind.Section)
		}
	}
	if len(a.standings) < 2 {
		return sections, nil
	}
	ranks := page.Section{ID: "ranks", Title: "Critical difference", Notes: []string{ranksKey}}
	err := addFigure(&ranks, "critical-difference", "Critical-difference diagram", a.criticalDifference())
	return append(sections, ranks), err
}

// addFigure skips a nil sheet.
func addFigure(to *page.Section, name, label string, s *sheet) error {
	if s == nil {
		return nil
	}
	f, err := page.NewFigure(name, label, s.Sheet)
	to.Figures = append(to.Figures, f)
	return err
}
