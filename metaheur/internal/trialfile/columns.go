// Package trialfile reads a table of trials as a spreadsheet saves it, and appends to it in the same dialect.
//
// The table has a column for each variable, constraint and objective, in any order. Other columns are the user's notes.
package trialfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/internal/variable"
)

// Columns are those that a table must have.
type Columns struct {
	Variables               []variable.Spec
	Constraints, Objectives int
}

// A Row is a trial. It is pending if it has no Values.
type Row struct {
	// X has a value for each variable. A choice is its index.
	X                   []float64
	Constraints, Values []float64
}

var outcomeName = regexp.MustCompile(`^(value|(value|constraint)_[0-9]+)$`)

// IsReserved reports whether name is that of an objective or a constraint, in any table.
func IsReserved(name string) bool { return outcomeName.MatchString(name) }

// names returns them in the order of a new file.
func (c Columns) names() (names []string) {
	for _, v := range c.Variables {
		names = append(names, v.Name)
	}
	for k := range c.Constraints {
		names = append(names, "constraint_"+strconv.Itoa(k+1))
	}
	if c.Objectives == 1 {
		return append(names, "value")
	}
	for k := range c.Objectives {
		names = append(names, "value_"+strconv.Itoa(k+1))
	}
	return names
}

// spells reports whether cell is text, as it is or as it is kept from being a formula.
func spells(cell, text string) bool {
	return cell == records.Clean(text) || cell == records.Clean(escape.Cell(text))
}

// find returns the place in a row of each of the names, or −1 for one that is missing.
func find(names, row []string) []int {
	at := map[string]int{}
	for j, cell := range row {
		at[cell] = j
	}
	places := slices.Repeat([]int{-1}, len(names))
	for k, name := range names {
		for _, spelling := range []string{name, escape.Cell(name)} {
			if j, found := at[records.Clean(spelling)]; found {
				places[k] = j
			}
		}
	}
	return places
}

// check refuses a header that lacks a column, repeats one, or is that of another problem.
func (c Columns) check(header []string) error {
	names := c.names()
	places := find(names, header)
	var others []string
	for j, cell := range header {
		if slices.Contains(places, j) || cell == "" {
			continue
		}
		if slices.ContainsFunc(names, func(name string) bool { return spells(cell, name) }) {
			return fmt.Errorf("there are two columns %q", cell)
		}
		if IsReserved(cell) {
			return option.Messagef("the column %q is not expected: Problem.Objectives is %d, and Command.Constraints %d",
				cell, c.Objectives, c.Constraints)
		}
		others = append(others, cell)
	}
	if k := slices.Index(places, -1); k >= 0 {
		return missingColumn(names[k], others)
	}
	return nil
}

func missingColumn(name string, others []string) error {
	hint := ""
	if unknown, _ := errors.AsType[*suggest.UnknownError](suggest.Unknown("column", name, others)); unknown.Near != "" {
		hint = fmt.Sprintf(" (is it %q?)", unknown.Near)
	}
	if IsReserved(name) {
		return fmt.Errorf("there is no column %q%s", name, hint)
	}
	return fmt.Errorf("there is no column %q%s; for a new variable, add its column, with the value that it had in each trial", name, hint)
}
