package optima

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode/utf8"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

const (
	shownPoints = 12  // of a front
	lineWidth   = 120 // beyond which the table of a front goes on below
	cellGap     = 2
)

// WriteText writes the query and the best point, for a terminal. Of a front it shows a dozen points, and then the compromise.
func (r *Report) WriteText(w io.Writer) error {
	if err := r.check(); err != nil {
		return err
	}
	var b strings.Builder
	writeRows(&b, r.queryRows())
	if r.isFront() {
		r.writeFront(&b)
	}
	fmt.Fprintf(&b, "\n%s:\n\n", r.suggestedWords())
	writeRows(&b, slices.Concat(r.inputRows(), [][]string{{"", "", ""}}, r.predictionRows()))
	if reason := r.suggested().Outside; reason != "" {
		fmt.Fprintf(&b, "\n%s\n", escape.Line(outsideWords(reason)))
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func outsideWords(reason string) string {
	return "This point is outside the training region, so its prediction is a guess: " + reason + "."
}

func (r *Report) queryRows() (rows [][]string) {
	for g := range r.Query.Goals {
		rows = append(rows, []string{"Goal", r.goalWords(g)})
	}
	for _, limit := range r.Query.Where {
		rows = append(rows, []string{"Where", limit})
	}
	for _, relation := range r.shownRelations() {
		rows = append(rows, []string{"Kept", relation})
	}
	return append(rows, []string{"Search", r.searchWords()})
}

// shownRelations returns the first few, and a count of the rest.
func (r *Report) shownRelations() []string {
	const most = 3
	relations := r.Result.Relations
	if len(relations) <= most+1 {
		return relations
	}
	return append(relations[:most:most], fmt.Sprintf("%d more relations among the inputs", len(relations)-most))
}

func (r *Report) searchWords() string {
	res := r.Result
	return fmt.Sprintf("%s, seed %d: %s in %.3f s (stop: %v)",
		res.Algorithm, r.Query.Search.Seed, plural.Count(res.Evaluations, "evaluation"), res.Elapsed.Seconds(), res.Stop)
}

func (r *Report) suggestedWords() string {
	switch {
	case r.isFront():
		return fmt.Sprintf("The suggested compromise is point %d (*)", r.Result.Compromise+1)
	case len(r.Query.Goals) > 1:
		return "One point is the best found for every goal"
	}
	return "The best point"
}

func (r *Report) writeFront(b *strings.Builder) {
	points := r.spreadPoints(shownPoints)
	fmt.Fprintf(b, "\nThe front has %d points", len(r.Result.Points))
	if len(points) < len(r.Result.Points) {
		fmt.Fprintf(b, "; here are %d, spread along it", len(points))
	}
	fmt.Fprintln(b, ":")
	numbers, outcomes, settings := r.numberColumn(), r.outcomeColumns(), r.settingColumns()
	room := lineWidth - numbers.width()
	tables := wrapColumns(slices.Concat(outcomes, settings), room)
	if len(tables) > 1 { // then the inputs start a table of their own
		tables = slices.Concat(wrapColumns(outcomes, room), wrapColumns(settings, room))
	}
	for _, columns := range tables {
		fmt.Fprintln(b)
		writeRows(b, rowsOf(append([]column{numbers}, columns...), points))
	}
}

// wrapColumns fills tables of the given width.
func wrapColumns(columns []column, width int) (tables [][]column) {
	room := 0
	for _, c := range columns {
		if c.width() > room {
			tables, room = append(tables, nil), width
		}
		tables[len(tables)-1] = append(tables[len(tables)-1], c)
		room -= c.width()
	}
	return tables
}

func (c column) width() int {
	width := utf8.RuneCountInString(c.name)
	for _, cell := range c.cells {
		width = max(width, utf8.RuneCountInString(cell))
	}
	return width + cellGap
}

// writeRows lines up the cells.
func writeRows(b *strings.Builder, rows [][]string) {
	var aligned strings.Builder
	w := tabwriter.NewWriter(&aligned, 0, 0, cellGap, ' ', 0)
	for _, row := range rows {
		for _, cell := range row {
			fmt.Fprint(w, escape.Line(cell), "\t")
		}
		fmt.Fprintln(w)
	}
	_ = w.Flush() // to memory
	for line := range strings.Lines(aligned.String()) {
		fmt.Fprintln(b, strings.TrimRight(line, " \n"))
	}
}

// spreadPoints returns the indices of about n points, in order: the compromise, the best for each goal,
// and then each time the point that is farthest from those chosen (farthest-point sampling).
func (r *Report) spreadPoints(n int) []int {
	scaled := r.scaledGoals()
	gaps := slices.Repeat([]float64{math.Inf(1)}, len(scaled))
	var chosen []int
	choose := func(point int) {
		if !slices.Contains(chosen, point) {
			chosen = append(chosen, point)
		}
		for i := range gaps {
			gaps[i] = min(gaps[i], floats.Distance(scaled[i], scaled[point], 2))
		}
		gaps[point] = -1
	}
	choose(r.Result.Compromise)
	for g := range r.Query.Goals {
		choose(r.bestFor(g))
	}
	for len(chosen) < min(n, len(scaled)) {
		choose(floats.MaxIdx(gaps))
	}
	slices.Sort(chosen)
	return chosen
}

// bestFor returns the index of the point that is best for goal g.
func (r *Report) bestFor(g int) int {
	if r.Query.Goals[g].Maximize {
		return floats.MaxIdx(r.values(goal(g)))
	}
	return floats.MinIdx(r.values(goal(g)))
}

// scaledGoals returns each point's goals, divided by their ranges on the front. A goal that does not vary is left out.
func (r *Report) scaledGoals() [][]float64 {
	scaled := make([][]float64, len(r.Result.Points))
	for g := range r.Query.Goals {
		values := r.values(goal(g))
		span := spanOf(values)
		if span == 0 {
			continue
		}
		for i, v := range values {
			scaled[i] = append(scaled[i], v/span)
		}
	}
	return scaled
}
