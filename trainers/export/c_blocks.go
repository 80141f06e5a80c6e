package export

import (
	"fmt"
	"io"

	"github.com/wolfnet-go/wolfnet/internal/formula"
)

// A block of more than mostUnrolled values, such as boosted rules, gets loops.
// An optimising compiler would take a minute over a statement for each.
const mostUnrolled, leastLooped = 100, 8

// writeBlock writes the statements that compute b.
func (c *cSource) writeBlock(w io.Writer, b *formula.Block) {
	isLooped := make([]bool, len(b.Values))
	for _, places := range b.ByShape() {
		if len(b.Values) <= mostUnrolled || len(places) < leastLooped || hasLists(b.Values[places[0]]) {
			continue
		}
		c.writeLoop(w, b, places)
		for _, i := range places {
			isLooped[i] = true
		}
	}
	for i, e := range b.Values {
		if !isLooped[i] {
			fmt.Fprintf(w, "\t%s[%d] = %s;\n", b.Name, i, c.notation.Spell(e))
		}
	}
}

func hasLists(e formula.Expr) (found bool) {
	e.Walk(func(part formula.Expr) { found = found || len(part.Numbers) > 0 })
	return found
}

// writeLoop computes values of one shape from a table. Its rows have a value's place, and then its constants and indices in order.
func (c *cSource) writeLoop(w io.Writer, b *formula.Block, places []int) {
	var table []float64
	for _, i := range places {
		table = append(table, float64(i))
		b.Values[i].Walk(func(part formula.Expr) {
			switch part.Op {
			case formula.Constant:
				table = append(table, part.Number)
			case formula.Element:
				table = append(table, float64(part.Index))
			default:
			}
		})
	}
	columns := 1
	fromTable := formula.Notation{Functions: cFunctions, Rest: func(e formula.Expr) string {
		if e.Op != formula.Constant && e.Op != formula.Element {
			return c.spellRest(e)
		}
		cell := fmt.Sprintf("row[%d]", columns)
		columns++
		if e.Op == formula.Element {
			return fmt.Sprintf("%s[(long)%s]", e.Block.Name, cell)
		}
		return cell
	}}
	value := fromTable.Spell(b.Values[places[0]])
	fmt.Fprintf(w, "\tfor (long i = 0; i < %d; i++) {\n", len(places))
	fmt.Fprintf(w, "\t\tconst double *row = %s + %d*i;\n", c.store(table), columns)
	fmt.Fprintf(w, "\t\t%s[(long)row[0]] = %s;\n\t}\n", b.Name, value)
}
