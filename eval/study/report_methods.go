package study

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/transform"
)

// This file says what was done to the data, in words that can go into a paper.

func (r *report) methods() []string {
	rows := slices.Concat(r.aboutData(), r.aboutSplit())
	paragraphs := []paragraph{rows, r.aboutEncoding(), r.aboutSelection(), r.aboutModel(), r.aboutRules(), r.aboutAnalysis()}
	var texts []string
	for _, p := range paragraphs {
		if len(p) > 0 {
			texts = append(texts, strings.Join(p, " "))
		}
	}
	return texts
}

func (r *report) aboutData() (p paragraph) {
	d := r.plan.Train
	read := d.Summary()
	p.add("The table %s has %s.", quoted(filepath.Base(d.Name())), counted(read.RowsRead, "row"))
	switch {
	case len(r.enc.OneHot) > 0:
		p.add("The task was to predict which of the columns %s is marked.", listNames(r.enc.Classes))
	case r.enc.Task == datasets.Classify:
		p.add("The task was to predict %s, which has %d classes.", listNames(d.Targets()), len(r.enc.Classes))
	default:
		p.add("The task was a regression of %s.", listNames(d.Targets()))
	}
	var kinds []string
	for _, kind := range []struct {
		noun string
		is   func(datasets.Feature) bool
	}{
		{"numeric column", func(f datasets.Feature) bool { return f.Lag == 0 && !f.Date && len(f.Categories) == 0 }},
		{"categorical column", func(f datasets.Feature) bool { return f.Lag == 0 && len(f.Categories) > 0 }},
		{"date column", func(f datasets.Feature) bool { return f.Date }},
	} {
		if n := len(namesWhere(r.table, kind.is)); n > 0 {
			kinds = append(kinds, counted(n, kind.noun))
		}
	}
	lags := d.Sampling().Lags
	if lags > 0 {
		kinds = append(kinds, "the target's last "+counted(lags, "value"))
	}
	p.add("The inputs were %s.", plural.And(kinds))
	if lags > 0 {
		p.add("The series starts with %s that served only as earlier values.", counted(lags, "row"))
	}
	if read.RowsDropped > lags {
		p.add("We left out %s without a target.", counted(read.RowsDropped-lags, "row"))
	}
	if read.MissingCells > 0 {
		p.add("The inputs had %s.", counted(read.MissingCells, "missing value"))
	}
	return p
}

func namesWhere(enc *datasets.Encoder, holds func(datasets.Feature) bool) (names []string) {
	for _, f := range enc.Inputs {
		if holds(f) {
			names = append(names, f.Name)
		}
	}
	return names
}

const seenBefore = "Training went on from an earlier model; if that had seen some of the test rows, the scores are too good."

func (r *report) mayHaveSeenTestRows() bool { return r.plan.Config.Init != nil && r.tested() }

func (r *report) aboutSplit() (p paragraph) {
	sampling := r.plan.Train.Sampling()
	drawn := "at random"
	if r.enc.Task == datasets.Classify {
		drawn += ", keeping the shares of the classes"
	}
	trained, tested := counted(r.plan.Train.Len(), "row"), counted(len(r.shown), "row")
	switch k := r.plan.Folds; {
	case k != 0 && sampling.ByTime:
		p.add("The rows were cut into %d periods, and each of the last %d was predicted by a model trained on those before it.", k+1, k)
	case k != 0:
		p.add("The scores come from %d-fold cross-validation, with the folds drawn %s.", k, drawn)
	case !r.tested():
		p.add("The model was trained on all %s, and not tested.", trained)
	case r.plan.testsOnSecondTable():
		p.add("The model was trained on %s, and tested on %s of the table %s.", trained, tested, quoted(filepath.Base(r.plan.Test.Name())))
	case sampling.ByTime:
		p.add("The model was trained on the first %s in time, and tested on the last %s.", trained, tested)
	default:
		p.add("The model was trained on %s and tested on %s, drawn %s.", trained, tested, drawn)
	}
	if r.plan.Folds != 0 {
		p.add("Every step below was repeated in each fold, and the final model was trained on all %s.", trained)
	}
	if r.mayHaveSeenTestRows() {
		p.add(seenBefore)
	}
	if sampling.Group != "" {
		p.add("Rows with the same %s stayed on one side of every split.", quoted(sampling.Group))
	}
	return p
}

func (r *report) aboutEncoding() (p paragraph) {
	c := r.plan.Config
	hasNumbers := slices.ContainsFunc(r.enc.Inputs, func(f datasets.Feature) bool { return len(f.Categories) == 0 })
	inputs, target := "standardised", "standardised"
	if c.Paper {
		inputs, target = "scaled to [−1, 1]", "scaled to [0, 1]"
	}
	if c.Init != nil {
		p.add("The preprocessing was that of an earlier model, from which the training went on.")
	} else {
		p.add("All preprocessing was learnt from the training rows.")
	}
	if hasNumbers && c.Init == nil {
		p.add("Numeric inputs were %s.", inputs)
	}
	if r.enc.Task == datasets.Regress && c.Init == nil {
		p.add("Each target was %s for training.", target)
	}
	p = append(p, transform.Of(r.enc.Inputs, r.enc.Derived).Sentences(listNames)...)
	if slices.ContainsFunc(r.enc.Targets, func(f datasets.Feature) bool { return f.From > 0 }) {
		p.add("The series was differenced: the network sees and predicts changes from its last value.")
	}
	hasGaps := r.plan.Train.Summary().MissingCells > 0
	if hasGaps && hasNumbers {
		p.add("Any missing number was replaced by the training median.")
	}
	if hasGaps && slices.ContainsFunc(r.enc.Inputs, func(f datasets.Feature) bool { return len(f.Categories) > 0 }) {
		p.add("Any missing category was encoded as zeros.")
	}
	return p
}

// A paragraph is some sentences.
type paragraph []string

func (p *paragraph) add(format string, args ...any) { *p = append(*p, fmt.Sprintf(format, args...)) }

func quoted(name string) string { return "“" + name + "”" }

// listNames gives the first few names, and counts the rest.
func listNames(names []string) string {
	const most = 12
	var items []string
	for _, name := range names[:min(len(names), most)] {
		items = append(items, quoted(name))
	}
	if len(names) > most {
		items = append(items, fmt.Sprint(len(names)-most, " more"))
	}
	return plural.And(items)
}

// grouped writes a count with commas between its thousands.
func grouped(n int) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}

// counted is [plural.Count] with grouped digits.
func counted(n int, noun string) string {
	return strings.Replace(plural.Count(n, noun), fmt.Sprint(n), grouped(n), 1)
}
