package optima

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// WriteHTML writes one page that needs no other file: the suggested point, the figures, every point of a front, and the warnings.
func (r *Report) WriteHTML(w io.Writer) error {
	p, err := r.page()
	if err != nil {
		return err
	}
	return p.Write(w)
}

// SaveHTML writes that page as report.html in the folder dir, which it makes if need be, and each figure to plots/NAME.svg.
func (r *Report) SaveHTML(dir string) error {
	p, err := r.page()
	if err != nil {
		return err
	}
	return p.Save(dir)
}

func (r *Report) page() (page.Page, error) {
	if err := r.check(); err != nil {
		return page.Page{}, err
	}
	figureSections := r.profileSections
	if r.isFront() {
		figureSections = r.frontSections
	}
	figures, err := figureSections()
	sections := slices.Concat(r.warningSections(), []page.Section{r.pointSection()}, figures, []page.Section{r.methodSection()})
	return page.Page{Title: "The best inputs", Subtitle: cmp.Or(r.Name, r.Model.Describe()), Verdict: r.verdict(), Sections: sections}, err
}

func (r *Report) verdict() []string {
	var goals, values []string
	for g := range r.Query.Goals {
		goals = append(goals, r.goalWords(g))
		values = append(values, r.goalName(g)+" = "+r.goalText(r.suggested(), g))
	}
	aims := "The search was to " + strings.Join(goals, ", and to ")
	if len(r.Query.Where) > 0 {
		aims += ", where " + strings.Join(r.Query.Where, " and ")
	}
	found := "The best point has "
	if r.isFront() {
		found = fmt.Sprintf("The front has %d points. The suggested compromise has ", len(r.Result.Points))
	}
	verdict := []string{found + strings.Join(values, ", and ") + ".", aims + "."}
	if reason := r.suggested().Outside; reason != "" {
		verdict = append(verdict, outsideWords(reason))
	}
	return append(verdict, "These are predictions, and a search favours the model's lucky errors. Confirm the point with a real run.")
}

func (r *Report) warningSections() []page.Section {
	texts := r.Warnings
	if texts == nil {
		texts = warning.Texts(r.Result.Warnings)
	}
	if len(texts) == 0 {
		return nil
	}
	return []page.Section{{ID: "warnings", Title: "Warnings", Paragraphs: texts}}
}

func (r *Report) pointSection() page.Section {
	s := page.Section{ID: "point", Title: "Best point", Tables: []page.Table{
		{Rows: r.inputRows(), Words: []int{0, 2}},
		{Rows: r.predictionRows(), Words: []int{0, 2}},
	}}
	if r.isFront() {
		s.Title = "Suggested compromise"
		s.Notes = []string{"It is the point nearest to the best of every goal, with each goal scaled to its range on the front. " +
			"If one goal matters more, choose another point."}
	}
	return s
}

func (r *Report) frontSections() ([]page.Section, error) {
	const caption = "No point is better than another in every goal. The ring marks the suggested compromise."
	front, frontErr := newFigure(panel{"front", "Front", r.drawFront(frontWidth)}, caption)
	narrow, narrowErr := r.drawFront(panelWidth).SVG()
	front.Compact, front.Narrow = false, narrow
	inputs, inputsErr := newFigures(r.frontPanels())
	columns := slices.Concat([]column{r.numberColumn()}, r.outcomeColumns(), r.settingColumns())
	table := page.Table{Rows: rowsOf(columns, r.allPoints())}
	return []page.Section{
		{ID: "front", Title: "Front", Figures: []page.Figure{front}},
		{ID: "inputs", Title: "Inputs along the front", Notes: r.omittedInputs(), Figures: inputs},
		{ID: "points", Title: "All points", Notes: []string{"The star marks the suggested compromise."}, Tables: []page.Table{table}},
	}, errors.Join(frontErr, narrowErr, inputsErr)
}

func (r *Report) profileSections() ([]page.Section, error) {
	panels, _, err := r.profilePanels()
	if err != nil || len(panels) == 0 {
		return nil, err
	}
	note := "The prediction as one input changes, while the others stay at the best point, which has a ring. " +
		"Orange is outside the training region. The limits of the search are not drawn, so a curve may pass the best point."
	if r.hasIntervals() {
		note += " The band is the " + r.intervalWords() + "."
	}
	figures, err := newFigures(panels)
	return []page.Section{{ID: "profiles", Title: "Profiles", Notes: append([]string{note}, r.omittedInputs()...), Figures: figures}}, err
}

func (r *Report) omittedInputs() []string {
	inputs := len(r.drawableInputs())
	if inputs <= mostInputs {
		return nil
	}
	return []string{fmt.Sprintf("These are the first %d of the %d inputs that were searched.", mostInputs, inputs)}
}

func (r *Report) methodSection() page.Section {
	region := "Only points inside the region of the training inputs counted."
	if r.Query.Anywhere {
		region = "Points outside the region of the training inputs counted too."
	}
	if relations := r.shownRelations(); len(relations) > 0 {
		region += " The search kept to this: " + strings.Join(relations, "; ") + "."
	}
	words := fmt.Sprintf("The model is %s. It was searched by %s. %s", r.Model.Describe(), r.searchWords(), region)
	return page.Section{ID: "method", Title: "Method", Paragraphs: []string{words}, Code: r.Command}
}

func newFigure(p panel, caption string) (page.Figure, error) {
	f, err := page.NewFigure(p.name, p.label, p.sheet)
	f.Caption, f.Compact = caption, true
	return f, err
}

func newFigures(panels []panel) (figures []page.Figure, err error) {
	for _, p := range panels {
		f, err := newFigure(p, " ") // a blank caption still shows the label and the link
		if err != nil {
			return nil, err
		}
		figures = append(figures, f)
	}
	return figures, nil
}
