package optima

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/trainers/optimize"
)

// A column has a cell for each point.
type column struct {
	name  string
	cells []string
}

func (r *Report) wordColumn(name string, cell func(optimize.Point) string) column {
	c := column{name: name}
	for _, p := range r.Result.Points {
		c.cells = append(c.cells, cell(p))
	}
	return c
}

func (r *Report) exactColumn(name string, of series) column {
	return r.wordColumn(name, func(p optimize.Point) string { return strconv.FormatFloat(of(p), 'g', -1, 64) })
}

func (r *Report) inputColumn(j int) column {
	return r.wordColumn(r.Result.Inputs[j].Name, func(p optimize.Point) string { return p.Inputs[j] })
}

func (r *Report) classColumn() column {
	return r.wordColumn(r.encoder().Targets[0].Name, func(p optimize.Point) string { return p.Class })
}

// rowsOf returns the names, and then the cells of the given points.
func rowsOf(columns []column, points []int) [][]string {
	rows := make([][]string, 1+len(points))
	for _, c := range columns {
		rows[0] = append(rows[0], c.name)
		for i, point := range points {
			rows[1+i] = append(rows[1+i], c.cells[point])
		}
	}
	return rows
}

func (r *Report) allPoints() []int { return numeric.Spaced(len(r.Result.Points), len(r.Result.Points)) }

// WriteCSV writes a row for each point, in full precision. The inputs come first, and then the columns that train predict would give.
// They are followed by each goal that is not one of those, by outside if the query allows that, and by compromise if it has several goals.
// A name that is taken already gets a suffix, such as _2.
func (r *Report) WriteCSV(w io.Writer) error {
	if err := r.check(); err != nil {
		return err
	}
	rows := rowsOf(r.csvColumns(), r.allPoints())
	for _, row := range rows {
		for j, cell := range row {
			row[j] = escape.Cell(cell)
		}
	}
	makeUnique(rows[0])
	return csv.NewWriter(w).WriteAll(rows)
}

func (r *Report) csvColumns() (columns []column) {
	for j := range r.Result.Inputs {
		columns = append(columns, r.inputColumn(j))
	}
	prefix := ""
	if r.classifies() {
		columns = append(columns, r.classColumn())
		prefix = "score_"
	}
	for k, name := range r.outputNames() {
		columns = append(columns, r.exactColumn(prefix+name, output(k)))
	}
	if r.hasIntervals() {
		columns = append(columns, r.boundColumns(columns)...)
	}
	for _, g := range r.computedGoals() {
		columns = append(columns, r.exactColumn(r.goalName(g), goal(g)))
	}
	if r.Query.Anywhere {
		columns = append(columns, r.wordColumn("outside", func(p optimize.Point) string { return p.Outside }))
	}
	if len(r.Query.Goals) > 1 {
		marks := r.wordColumn("compromise", func(optimize.Point) string { return "false" })
		marks.cells[r.Result.Compromise] = "true"
		columns = append(columns, marks)
	}
	return columns
}

// boundColumns start with the target's name if there are several targets, or if an earlier column is called lower or upper.
func (r *Report) boundColumns(earlier []column) (columns []column) {
	targets := r.outputNames()
	taken := slices.ContainsFunc(earlier, func(c column) bool { return c.name == "lower" || c.name == "upper" })
	for k, target := range targets {
		prefix := ""
		if len(targets) > 1 || taken {
			prefix = target + "_"
		}
		columns = append(columns, r.exactColumn(prefix+"lower", lower(k)), r.exactColumn(prefix+"upper", upper(k)))
	}
	return columns
}

// makeUnique numbers each name that repeats an earlier one.
func makeUnique(names []string) {
	for i, name := range names {
		for n := 2; slices.Contains(names[:i], names[i]); n++ {
			names[i] = fmt.Sprint(name, "_", n)
		}
	}
}
