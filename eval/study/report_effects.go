package study

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/plot"
)

// The most inputs whose effect is drawn, and the most classes in one such figure.
const mostEffects, mostEffectLines = 6, 4

func (r *report) effectsSection() page.Section {
	s := page.Section{ID: "effects", Title: "Effects", Notes: []string{
		"The mean prediction for the training rows when one input is set to each value and the others stay as they are " +
			"(partial dependence). The marks on the axis are the input's deciles. " +
			"It shows what the model does, which need not be cause and effect.",
	}}
	if r.plan.Train.Weighted() {
		s.Notes[0] += " The mean and the deciles are weighted."
	}
	if r.plan.Folds != 0 {
		s.Notes[0] += " These are of the final model, while the importance is of the folds' models."
	}
	effects, err := r.effects()
	r.err = errors.Join(r.err, err)
	for k := range r.shownTargets() {
		var all []float64 // so that the figures share their scale
		for _, e := range effects {
			for _, output := range r.outputsFor(e, k) {
				all = append(all, e.means[output]...)
			}
		}
		for i, e := range effects {
			name := strings.TrimSuffix(fmt.Sprintf("effect-%d-%s", i+1, plot.Slug(e.input)), "-")
			sheet := r.drawEffect(e, r.outputsFor(e, k), plot.Linear(r.effectLabel(k), all...))
			s.Figures = append(s.Figures, r.figure(r.forTarget(name, k), "Effect of "+e.input, r.effectCaption(e), sheet))
		}
	}
	return s
}

// effects returns those of the leading inputs or, without test rows, of the first. A date has none, being a trend and cycles at once.
func (r *report) effects() ([]effect, error) {
	set, err := newEvalSet(r.Model, r.plan.Train, effectRows)
	if err != nil {
		return nil, err
	}
	inputs := r.leadingInputs(len(r.ranked))
	if !r.tested() {
		inputs = r.plan.Train.Inputs()
	}
	var effects []effect
	for _, input := range inputs {
		column := columnOf(set.model, input)
		if column < 0 || r.enc.Inputs[column].Date || len(effects) == mostEffects {
			continue
		}
		e, err := set.effectOf(input)
		if err != nil {
			return nil, err
		}
		if len(e.values) > 1 {
			effects = append(effects, e)
		}
	}
	return effects, nil
}

// outputsFor returns what to draw of an effect: target k, or the classes whose scores it moves most.
func (r *report) outputsFor(e effect, k int) []int {
	switch len(r.enc.Classes) {
	case 0:
		return []int{k}
	case 2:
		return []int{r.Model.Training().Positive}
	}
	swing := func(class int) float64 { return slices.Max(e.means[class]) - slices.Min(e.means[class]) }
	classes := make([]int, len(e.means))
	for class := range classes {
		classes[class] = class
	}
	slices.SortStableFunc(classes, func(a, b int) int { return cmp.Compare(swing(b), swing(a)) })
	return slices.Sorted(slices.Values(classes[:min(len(classes), mostEffectLines)]))
}

func (r *report) effectLabel(k int) string {
	switch {
	case r.enc.Task == datasets.Regress:
		return "predicted " + r.enc.Targets[k].Name
	case len(r.enc.Classes) == 2:
		return "score of " + r.enc.Classes[r.Model.Training().Positive]
	}
	return "score of the class"
}

func (r *report) effectCaption(e effect) string {
	caption := "Over the middle 96% of its values."
	switch {
	case len(e.categories) == mostCategories:
		caption = "For its commonest categories."
	case e.categories != nil:
		caption = "For each of its categories."
	case e.deciles == nil:
		caption = "At each of its values."
	}
	if len(r.enc.Classes) > mostEffectLines {
		caption += fmt.Sprintf(" These are the %d classes that it moves most.", mostEffectLines)
	}
	return caption
}

func (r *report) drawEffect(e effect, outputs []int, prediction plot.Axis) *plot.Sheet {
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}}
	var series, legend []plot.Series
	for i, output := range outputs {
		s := plot.LineOf(0, "")
		switch classes := r.enc.Classes; {
		case len(classes) > mostCurves: // too many for each to keep a colour of its own
			s = plot.LineOf(i, classes[output])
		case len(classes) > 2:
			s = plot.LineOf(output, classes[output])
		}
		if e.deciles == nil {
			s.Dot = draw.GlyphStyle{Color: s.Line.Color, Radius: 3, Shape: shapes[i]}
		}
		if e.categories != nil {
			s.Line.Width = 0
		}
		series = append(series, s)
	}
	if len(series) > 1 {
		legend = series
	}
	if e.categories != nil {
		y := plot.Rows(e.input, e.categories, nameWidth)
		p := plot.NewPlot(compactWidth, max(y.RowHeight()*vg.Length(len(e.values))+axisHeight, lowHeight), prediction, y, legend...)
		var rows []float64
		for i := range e.values {
			rows = append(rows, float64(i))
		}
		for i, output := range outputs {
			p.Add(series[i], e.means[output], rows)
		}
		return p.Sheet
	}
	p := plot.NewPlot(compactWidth, lowHeight, plot.Linear(e.input, e.values...), prediction, legend...)
	for i, output := range outputs {
		p.Add(series[i], e.values, e.means[output])
	}
	p.Rug(draw.LineStyle{Color: color.Black, Width: 0.7}, e.deciles)
	return p.Sheet
}
