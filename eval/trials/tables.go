package trials

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/metaheur/external"
)

func (r *Report) valueName(objective int) string {
	if r.objectives() == 1 {
		return "value"
	}
	return fmt.Sprint("value ", objective+1)
}

func short(v float64) string { return strconv.FormatFloat(v+0, 'g', 6, 64) } // adding 0 turns −0 into 0

func percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }

// trialsTable rounds, and has only the first variables of many.
func (r *Report) trialsTable(indices []int) page.Table {
	variables := r.freeVariables()
	var table page.Table
	if len(variables) > mostRows {
		table.Footer = []string{fmt.Sprintf("These are the first %d of the %d variables.", mostRows, len(variables))}
		variables = variables[:mostRows]
	}
	hasViolations := slices.ContainsFunc(indices, func(i int) bool { return violation(r.Trials[i]) > 0 })
	header := []string{"trial"}
	for k := range r.objectives() {
		header = append(header, r.valueName(k))
	}
	if hasViolations {
		header = append(header, "violation")
	}
	for _, j := range variables {
		header = append(header, r.Variables[j].Name)
	}
	table.Rows = [][]string{header}
	for _, i := range indices {
		t := r.Trials[i]
		row := []string{strconv.Itoa(i + 1)}
		for _, v := range valuesOf(t) {
			row = append(row, short(v))
		}
		if hasViolations {
			row = append(row, short(violation(t)))
		}
		for _, j := range variables {
			row = append(row, shortSetting(r.Variables[j], t.X[j]))
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func shortSetting(v external.Variable, x float64) string {
	if v.Choices != nil || v.Integer {
		return v.Format(x)
	}
	return short(x)
}

func (r *Report) sharesTable(shares []share) page.Table {
	rows := [][]string{{"variable", "share"}}
	for _, s := range shares {
		rows = append(rows, []string{r.Variables[s.variable].Name, percent(s.value)})
	}
	return page.Table{Rows: rows, Words: []int{0}}
}

// variablesTable has their ranges, and the best trial in full precision if there is just one.
func (b *builder) variablesTable() page.Table {
	hasBest := len(b.best) == 1
	header := []string{"variable", "may be"}
	if hasBest {
		header = append(header, "in the best trial")
	}
	rows := [][]string{header}
	for j, v := range b.Variables {
		row := []string{v.Name, rangeWords(v)}
		if hasBest {
			row = append(row, v.Format(b.Trials[b.best[0]].X[j]))
		}
		rows = append(rows, row)
	}
	return page.Table{Rows: rows, Words: []int{0, 1, 2}}
}

func rangeWords(v external.Variable) string {
	if v.Choices != nil {
		return strings.Join(v.Choices, " / ")
	}
	words := fmt.Sprint(v.Low, " to ", v.High)
	if v.Integer {
		words += ", whole"
	}
	if v.Log {
		words += ", on a log scale"
	}
	return words
}
