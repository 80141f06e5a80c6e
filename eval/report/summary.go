package report

import (
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/escape"
)

var summaryColumns = []string{
	"problem", "algo", "metric", "rank", "runs", "infeasible", "failed", "missing",
	"best", "median", "mean", "worst", "deviation",
}

func (a *analysis) writeSummary(w io.Writer) error {
	header := slices.Clone(summaryColumns)
	var indicators []eval.Indicator
	if a.hasFronts() {
		indicators = eval.Indicators()
	}
	for _, i := range indicators {
		header = append(header, "median_"+i.Key())
	}
	rows := [][]string{header}
	for _, p := range a.problems {
		for _, s := range p.samples {
			row := a.summaryRow(p, s)
			for _, i := range indicators {
				row = append(row, numberCell(p.medianOf(s, i)))
			}
			rows = append(rows, row)
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func (a *analysis) summaryRow(p *problem, s *sample) []string {
	rank := ""
	if !s.empty() {
		rank = strconv.Itoa(s.rank)
	}
	row := []string{escape.Cell(p.Name), escape.Cell(a.names[s.algorithm]), escape.Cell(p.Metric), rank}
	for _, n := range []int{len(s.costs), s.infeasible, s.failed, a.missing(s)} {
		row = append(row, strconv.Itoa(n))
	}
	for _, v := range s.summary(p.ProblemInfo) {
		row = append(row, numberCell(v))
	}
	return row
}

// numberCell has all the digits of v, and is empty for NaN.
func numberCell(v float64) string {
	if math.IsNaN(v) {
		return ""
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
