package study

import (
	"fmt"
	"strconv"

	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

func (r *report) intervalsSection() page.Section {
	s := page.Section{ID: "intervals", Title: "Prediction intervals"}
	in := r.Intervals
	if in == nil {
		return s
	}
	s.Paragraphs = []string{fmt.Sprintf("They are conformal intervals, calibrated on the errors of %s. "+
		"Where the errors show that the noise varies with the inputs, the width follows it.",
		plural.Count(in.Rows, in.Source+" row"))}
	if in.Scores == nil {
		s.Notes = []string{"Too few other rows were held out to measure their coverage."}
		return s
	}
	rows := [][]string{{"target", "level", "coverage", "mean width", "rows"}}
	for _, score := range in.Scores {
		level, coverage := fmt.Sprintf("%g%%", 100*score.Level), decimals(100*score.Coverage, 1)+"%"
		rows = append(rows, []string{score.Target, level, coverage, fourDigits(score.Width), strconv.Itoa(score.Rows)})
	}
	s.Tables = []page.Table{{Rows: rows, Words: []int{0}}}
	s.Notes = []string{"The coverage is the share of the " + r.shownRows() + " whose target is inside their interval. " +
		"No row is measured against an interval that it helped to calibrate."}
	return s
}
