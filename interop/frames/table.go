package frames

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/option"
)

// tableName starts the errors about a frame.
const tableName = "frame"

// newTable copies df, with each column that gota does not hold as numbers as categories.
func newTable(df dataframe.DataFrame, missing []string) (*datasets.Table, error) {
	if df.Err != nil {
		return nil, fmt.Errorf("%s: %w", tableName, df.Err)
	}
	t := &datasets.Table{Name: tableName}
	for _, name := range df.Names() {
		s := df.Col(name)
		if s.Type() == series.Float || s.Type() == series.Int {
			t.Columns = append(t.Columns, datasets.Column{Name: name, Values: s.Float()})
			continue
		}
		cells := s.Records()
		for i, cell := range cells {
			if slices.Contains(missing, strings.TrimSpace(cell)) {
				cells[i] = ""
			}
		}
		t.Columns = append(t.Columns, datasets.TextColumn(name, cells))
	}
	return t, nil
}

// recoverNumbers turns the categories of c into numbers if all of them are. If nine
// cells in ten are numbers but not all, and the numbers are too many for a scale, it leaves c as it is and reports the first word.
func recoverNumbers(c *datasets.Column) error {
	if len(c.Categories) == 0 {
		return nil
	}
	numbers := slices.Clone(c.Values)
	present := 0
	var wordRows []int
	for i, category := range c.Values {
		if math.IsNaN(category) {
			continue
		}
		present++
		number, ok := parseNumber(c.Categories[int(category)])
		if ok {
			numbers[i] = number
		} else {
			wordRows = append(wordRows, i)
		}
	}
	switch {
	case len(wordRows) == 0:
		*c = datasets.Column{Name: c.Name, Values: numbers}
	case 10*len(wordRows) <= present && !celltext.IsShortScale(len(c.Categories), present):
		return strayWord(c, wordRows[0])
	}
	return nil
}

// parseNumber is false for a label such as 1_2, which Go alone would read as 12. Unlike celltext.ParseNumber it accepts an
// infinity, so that datasets.New refuses that as it does in a column of floats.
func parseNumber(cell string) (float64, bool) {
	v, err := strconv.ParseFloat(cell, 64)
	return v, err == nil && !strings.Contains(cell, "_")
}

func strayWord(c *datasets.Column, row int) error {
	word := c.Categories[int(c.Values[row])]
	reason := option.Messagef("%.60q is not a number; list it in Options.Missing, or the column in Options.Categorical", word)
	return &datasets.CellError{File: tableName, Row: row + 1, Column: c.Name, Text: word, Err: reason}
}
