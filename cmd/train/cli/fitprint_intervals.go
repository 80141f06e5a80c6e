package cli

import (
	"fmt"
	"io"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

func (r *fitReport) printIntervals(w io.Writer) {
	in := r.Intervals
	if in == nil {
		return
	}
	fmt.Fprintf(w, "\nIntervals  calibrated on %s (predict -interval)\n", plural.Count(in.Rows, in.Source+" row"))
	kind := "test row"
	if in.Source == "test" {
		kind = "other test row"
	}
	printCoverage(w, in.Scores, kind)
	if in.Scores == nil && r.tested() {
		fmt.Fprintln(w, "           too few rows are held out to measure their coverage too")
	}
}

// printCoverage gives a line to each target. Kind names one of the rows.
func printCoverage(w io.Writer, scores []eval.IntervalScore, kind string) {
	for _, s := range scores[:min(len(scores), maxTargetTables)] {
		target := ""
		if len(scores) > 1 {
			target = " for " + escape.Line(s.Target)
		}
		fmt.Fprintf(w, "           at a level of %g%%%s, a coverage of %.1f%% on %s, and a mean width of %.4g\n",
			100*s.Level, target, 100*s.Coverage, plural.Count(s.Rows, kind), s.Width)
	}
}
