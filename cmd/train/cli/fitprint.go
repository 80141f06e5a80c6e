package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// maxConfusion is the most classes whose confusion matrix the text report shows.
const maxConfusion = 12

// scopeWords holds, for each scope, a phrase that starts with its value of -search.
var scopeWords = map[trainers.Scope]string{trainers.Whole: "whole vector", trainers.Neurons: "neurons in turn"}

func (r *fitReport) print(out io.Writer, asJSON bool) error {
	if asJSON {
		return newJSONEncoder(out).Encode(r.summary)
	}
	w := newTable(out)
	r.printRun(w)
	r.printScores(w)
	r.printIntervals(w)
	printConfusionMatrix(w, "test rows", r.summary.Confusion, r.summary.Classes)
	r.printSelection(w)
	r.printImportance(w)
	r.printBoostedRules(w)
	if r.summary.Rules != "" {
		fmt.Fprint(w, "\n", r.summary.Rules)
	}
	if r.saved != "" {
		fmt.Fprintf(w, "\nSaved %s\n", r.saved)
	}
	return w.Flush()
}

func (r *fitReport) printRun(w io.Writer) {
	s := r.summary
	task := "regression"
	if s.Task == datasets.Classify {
		task = fmt.Sprintf("classification, %d classes", len(r.data.Classes()))
	}
	targets := escape.Line(strings.Join(s.Targets, ", "))
	fmt.Fprintf(w, "Data\t%s: %d rows, %s, target %s (%s)\n",
		escape.Line(r.data.Name()), s.Rows, plural.Count(s.Features, "feature"), targets, task)
	if s.Weight != "" {
		fmt.Fprintf(w, "\teach row counts by its %s, in the loss and in the scores\n", escape.Line(s.Weight))
	}
	if s.MissingCells > 0 {
		fmt.Fprintf(w, "\t%s imputed\n", plural.Count(s.MissingCells, "missing value"))
	}
	if s.RowsDropped > s.Lags {
		fmt.Fprintf(w, "\t%s dropped\n", plural.Count(s.RowsDropped-s.Lags, "row"))
	}
	switch {
	case r.folds > 0:
		fmt.Fprintf(w, "Split\t%d-fold cross-validation, then trained on all rows\n", r.folds)
	case r.tested():
		fmt.Fprintf(w, "Split\t%d rows to train, %d to test\n", r.train.Len(), r.test.Labelled().Len())
	default:
		fmt.Fprintln(w, "Split\tall rows to train, none to test (see -holdout)")
	}
	if s.Split != "" {
		fmt.Fprintln(w, "\tin order of time, with the later rows held out in every split")
	}
	if s.Group != "" {
		fmt.Fprintf(w, "\twith each %s on one side of every split\n", escape.Line(s.Group))
	}
	if r.CrossValidation != nil {
		fmt.Fprintf(w, "\t%s\n", foldScoreWords(r.CrossValidation))
	}
	if s.Selection != nil {
		fmt.Fprintf(w, "Inputs\t%d of %d, chosen by %s from %s: %s\n", len(s.Selected), s.Features,
			s.Selection.Algorithm, plural.Count(s.Selection.Judged, "subset"), escape.Line(strings.Join(s.Selected, ", ")))
	}
	fmt.Fprintf(w, "Model\t%v, %d parameters, loss %v\n", r.Model.Network(), s.Params, s.Loss)
	r.printChoices(w)
	if decision := decisionWords(r.Model); decision != "" {
		fmt.Fprintf(w, "Decision\t%s\n", decision)
	}
	fmt.Fprintf(w, "Search\t%s, %s, seed %d: %s in %.3f s (stop: %v)\n",
		s.Algo, scopeWords[s.Search], s.Seed, plural.Count(s.Evals, "evaluation"), s.Seconds, s.Stop)
	printResumed(w, r.resumed)
	batch := r.Model.Training().Batch
	if batch > 0 {
		fmt.Fprintf(w, "\ton minibatches of %d rows (see -batch); the scores are on all rows\n", batch)
	}
	label := "Defaults"
	for _, remark := range s.Remarks {
		fmt.Fprintf(w, "%s\t%s\n", label, remark)
		label = ""
	}
}

// printChoices says what the encoding did beyond the usual, and what the model is the mean of.
func (r *fitReport) printChoices(w io.Writer) {
	s := r.summary
	enc := r.Model.Encoder()
	for _, line := range transform.Of(enc.Inputs, enc.Derived).Briefs(listColumns) {
		fmt.Fprintf(w, "\t%s\n", line)
	}
	if s.Lags > 0 {
		fmt.Fprintf(w, "\tthe target's last %s as inputs, from row %d on\n", plural.Count(s.Lags, "value"), s.Lags+1)
	}
	if s.Ensemble > 1 {
		fmt.Fprintf(w, "\tthe mean of %d networks, one for each fold\n", s.Ensemble)
	}
	for _, c := range s.Candidates {
		if c.Chosen {
			tried := plural.Count(len(s.Candidates), "candidate")
			fmt.Fprintf(w, "Chosen\t%s (of %s; out-of-fold loss %.4g)\n", candidateWords(c), tried, c.Loss)
		}
	}
}

func listColumns(names []string) string {
	const maxListed = 3
	if len(names) > maxListed {
		return plural.Count(len(names), "column")
	}
	return escape.Line(strings.Join(names, ", "))
}

func candidateWords(c trainers.Candidate) string {
	words := "a linear model"
	if c.Quadratic {
		words = "a quadratic response surface"
	}
	if c.Units > 0 {
		words = fmt.Sprintf("%d units each", c.Units)
	}
	words += fmt.Sprintf(", regularisation ×%.4g", c.Penalty)
	if c.Reweighings > 0 {
		words += ", inputs scaled by their relevance in " + plural.Count(c.Reweighings, "round")
	}
	if c.Rules > 0 {
		words += fmt.Sprintf(", and boosted rules with a share of %g", c.RuleShare)
	}
	return words
}
