package cli

import (
	"fmt"
	"io"
	"slices"

	"github.com/wolfnet-go/wolfnet/eval/study"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/relerror"
)

// maxInputLines is the most lines of each table about the inputs. -json has all.
const maxInputLines = 15

// errorWords names the error that importance and selection are measured in.
func (r *fitReport) errorWords() string { return relerror.For(r.summary.Loss).ASCII() }

// printSelection shows the error against the number of inputs, for the sizes around the chosen one and for the largest.
func (r *fitReport) printSelection(w io.Writer) {
	if r.Selection == nil {
		return
	}
	best := r.Selection.Best
	chosen := slices.IndexFunc(best, func(s study.Subset) bool { return len(s.Inputs) == len(r.Selection.Inputs) })
	first := max(0, min(chosen-maxInputLines/2, len(best)-maxInputLines))
	fmt.Fprintf(w, "\ninputs\t%s on inner folds\n", r.errorWords())
	for i, subset := range best {
		isNear := i >= first && i < first+maxInputLines-1
		switch {
		case i == chosen:
			fmt.Fprintf(w, "%d\t%.4g  (chosen)\n", len(subset.Inputs), subset.Error)
		case isNear || i == len(best)-1:
			fmt.Fprintf(w, "%d\t%.4g\n", len(subset.Inputs), subset.Error)
		}
	}
}

func (r *fitReport) printImportance(w io.Writer) {
	if r.ranked == nil {
		return
	}
	fmt.Fprintf(w, "\nimportance\trise in %s when shuffled\n", r.errorWords())
	for _, v := range r.ranked[:min(len(r.ranked), maxInputLines)] {
		fmt.Fprintf(w, "%s\t%7.4f ± %.4f\n", escape.Line(v.Input), v.Mean, v.Deviation)
	}
	if r.Selection != nil && r.folds > 0 {
		fmt.Fprintln(w, "(of the folds' models, each of which chose its own inputs)")
	}
	if len(r.ranked) > maxInputLines {
		fmt.Fprintf(w, "and %d more (see -json)\n", len(r.ranked)-maxInputLines)
	}
}

func (r *fitReport) printBoostedRules(w io.Writer) {
	s := r.summary
	if len(s.StrongestRules) == 0 {
		return
	}
	fmt.Fprintf(w, "\nThe strongest of %s; a condition (a → b) starts to hold at a, and holds fully from b on\n",
		plural.Count(s.BoostedRules, "boosted rule"))
	for _, rule := range s.StrongestRules {
		fmt.Fprintf(w, "  %v\n", rule)
	}
}
