package records

import (
	"container/list"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A jsonColumn is what the first lines of JSON show of one key.
type jsonColumn struct {
	key         string
	kinds       jsonKind
	firstNested int // the first line with an array or an object, or 0

	values     int // that are not null
	fractions  int // strings such as "1.50"
	epochTimes int // numbers that could be dates as pandas writes them
}

// findJSONColumns returns a column for each key of the sample. A new key follows the one before it on its line,
// so that the last column, which is the default target, stays last where a writer leaves out the nulls.
func findJSONColumns(sample []line) ([]*jsonColumn, error) {
	order := list.New()
	start := order.PushFront(nil)
	found := map[string]*list.Element{}
	var members []jsonMember
	for _, l := range sample {
		var err error
		members, err = appendMembers(members[:0], l)
		if err != nil {
			return nil, err
		}
		previous := start
		for _, m := range members {
			if found[m.key] == nil {
				found[m.key] = order.InsertAfter(&jsonColumn{key: strings.Clone(m.key)}, previous)
			}
			previous = found[m.key]
			previous.Value.(*jsonColumn).add(m, l.number)
		}
		if len(found) > MaxColumns {
			return nil, tooManyColumns(l.number)
		}
	}
	var columns []*jsonColumn
	for e := start.Next(); e != nil; e = e.Next() {
		columns = append(columns, e.Value.(*jsonColumn))
	}
	return columns, checkJSONColumns(columns)
}

// checkJSONColumns refuses columns of which none could be used, as are those of a whole table in one object.
func checkJSONColumns(columns []*jsonColumn) error {
	switch {
	case len(columns) == 0:
		return fmt.Errorf("the first JSON objects have no keys; %s", adviseJSONLines)
	case slices.ContainsFunc(columns, func(c *jsonColumn) bool { return c.firstNested == 0 }):
		return nil
	}
	return fmt.Errorf("every key, such as %.60q, holds nested values; %s", columns[0].key, adviseJSONLines)
}

func (c *jsonColumn) add(m jsonMember, line int) {
	c.kinds |= m.kind
	if m.kind != jsonNull {
		c.values++
	}
	switch {
	case m.kind == jsonNested && c.firstNested == 0:
		c.firstNested = line
	case m.kind == jsonString && strings.Contains(m.cell, ".") && isJSONNumber(m.cell):
		c.fractions++
	case m.kind == jsonNumber && isEpochTime(m.cell):
		c.epochTimes++
	}
}

// isEpochTime reports whether cell could be a whole second from 1973 to 2100, in milliseconds since 1970.
func isEpochTime(cell string) bool {
	const earliest, latest = 1e11, 4.1e12
	v, _ := celltext.ParseNumber(cell)
	return earliest <= v && v <= latest && math.Mod(v, 1000) == 0
}

// declaration leaves numbers, and any mix of types, to be read as the same cells of CSV are.
func (c *jsonColumn) declaration() Declaration {
	switch {
	case c.firstNested > 0:
		return Declaration{Unreadable: fmt.Sprintf("nested values, as on line %d", c.firstNested)}
	case c.kinds == jsonString:
		return Declaration{Literal: true, Categories: true}
	}
	return Declaration{}
}

// noteDoubts warns of a type that JSON lacks, and that a writer has turned into another.
func (c *jsonColumn) noteDoubts(warnings *notes) {
	switch {
	case c.values == 0:
	case c.fractions == c.values:
		warnings.addf(warning.Suspect, "column %q has numbers in quotes, which are categories; write amounts without quotes", c.key)
	case c.epochTimes == c.values:
		warnings.addf(warning.Suspect, "column %q may hold dates as milliseconds since 1970, and was read as numbers; "+
			`write dates as text, as pandas does with date_format="iso"`, c.key)
	}
}
