package datasets

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/wolfnet-go/wolfnet/internal/suggest"
)

// roles lists the positions of the columns by their use.
type roles struct{ inputs, targets, categorical, keep []int }

func assignRoles(names []string, o Options) (r roles, err error) {
	dropped, err := findColumns(names, o.Drop)
	if err != nil {
		return r, err
	}
	if r.targets, err = findColumns(names, o.Targets); err != nil {
		return r, err
	}
	if r.categorical, err = findColumns(names, o.Categorical); err != nil {
		return r, err
	}
	if r.keep, err = findColumns(names, slices.DeleteFunc(slices.Clone(o.Keep), func(s string) bool { return s == keepAll })); err != nil {
		return r, err
	}
	if slices.Contains(o.Keep, keepAll) {
		r.keep = sequence(len(names))
	}
	for j, name := range names {
		switch drop, target := slices.Contains(dropped, j), slices.Contains(r.targets, j); {
		case drop && target:
			return r, fmt.Errorf("column %q is both a target and dropped", name)
		case !drop && !target:
			r.inputs = append(r.inputs, j)
		}
	}
	if last := len(r.inputs) - 1; len(r.targets) == 0 && last >= 0 {
		r.inputs, r.targets = r.inputs[:last], r.inputs[last:]
	}
	switch {
	case len(names) == 1:
		return r, errors.New("there is only one column, so no inputs are left (name the separator with -sep)")
	case len(r.inputs) == 0:
		return r, errors.New("no inputs are left: every column is a target or dropped")
	}
	return r, nil
}

// findColumns resolves names and 1-based numbers to distinct positions. A name wins over a number.
func findColumns(names, refs []string) ([]int, error) {
	var found []int
	index := newNameIndex(names)
	for _, ref := range refs {
		j, ok := index.find(ref)
		if !ok {
			number, err := strconv.Atoi(ref)
			if err != nil {
				return nil, suggest.Unknown("column", ref, names)
			}
			if number < 1 || number > len(names) {
				return nil, fmt.Errorf("there is no column %d (they are numbered from 1 to %d)", number, len(names))
			}
			j = number - 1
		}
		if !slices.Contains(found, j) {
			found = append(found, j)
		}
	}
	return found, nil
}

func pickFields(t *Table, positions, categorical []int) ([]field, error) {
	names := t.names()
	fields := make([]field, len(positions))
	for i, j := range positions {
		c, err := t.column(j, names)
		if err != nil {
			return nil, err
		}
		if c.categorical() && !c.declared && !slices.Contains(categorical, j) {
			if err := c.checkCategories(); err != nil {
				return nil, err
			}
		}
		if c.categorical() || slices.Contains(categorical, j) {
			c = c.asCategories()
		} else if c, err = c.asNumbers(adviseCategorical); err != nil {
			return nil, err
		}
		fields[i] = field{c, j}
	}
	return fields, nil
}
