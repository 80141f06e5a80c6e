package datasets

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
)

// roles lists the positions of the columns by their use. Weight has one at most, and so has group outside a Panel.
type roles struct {
	inputs, targets, dropped, categorical, keep, group, weight []int

	keptByName []int // and not only by "all"
}

// keeps reports whether f is to be used as it is.
func (r roles) keeps(f *field) bool { return slices.Contains(r.keep, f.position) }

func (r roles) isCategorical(f *field) bool { return slices.Contains(r.categorical, f.position) }

// assignRoles finds the columns that the options name, or else the file. Every other column is an input.
// If neither names a target, one of the inputs has yet to become it.
func assignRoles(t *Table, o Options) (roles, error) {
	names := t.names()
	var r roles
	for _, list := range []struct {
		positions *[]int
		refs      []string
		option    string
	}{
		{&r.dropped, o.Drop, "Options.Drop"},
		{&r.targets, o.Targets, "Options.Targets"},
		{&r.categorical, o.Categorical, "Options.Categorical"},
		{&r.group, o.groups(names), "Options.Group"},
		{&r.weight, listOf(o.Weight), "Options.Weight"},
	} {
		var err error
		*list.positions, err = findColumns(names, list.refs, list.option)
		if err != nil {
			return roles{}, err
		}
	}
	var err error
	r.keep, err = findColumnsOrAll(names, o.Keep, "Options.Keep")
	if err != nil {
		return roles{}, err
	}
	r.keptByName, _ = findColumns(names, withoutAll(o.Keep), "")

	for j, name := range names {
		isDropped := slices.Contains(r.dropped, j)
		isTarget := slices.Contains(r.targets, j)
		isGroup := slices.Contains(r.group, j)
		isWeight := slices.Contains(r.weight, j)
		declared := t.Columns[j].declared.Role
		switch {
		case isDropped && isTarget:
			return roles{}, option.Errorf("Options.Drop", "column %q is both a target and dropped", name)
		case isGroup && isTarget:
			return roles{}, option.Errorf("Options.Group", "column %q is both a target and the group", name)
		case isWeight && isTarget:
			return roles{}, option.Errorf("Options.Weight", "column %q is both a target and the weight", name)
		case isWeight && isGroup:
			return roles{}, option.Errorf("Options.Weight", "column %q is both the group and the weight", name)
		case isDropped, isTarget, isGroup, isWeight:
		case declared == records.Target && len(o.Targets) == 0:
			r.targets = append(r.targets, j)
		case declared != records.Unused || slices.Contains(r.keep, j):
			r.inputs = append(r.inputs, j)
		}
	}
	spare := len(r.inputs) + min(len(r.targets), 1) - 1 // inputs, once there is a target
	if spare < 0 || spare == 0 && o.Lags == 0 {
		return roles{}, noInputs(len(names), o)
	}
	return r, nil
}

// listOf returns a list of the column that an option names, if it names one.
func listOf(ref string) []string {
	if ref == "" {
		return nil
	}
	return []string{ref}
}

// noInputs explains why a table of the given width is left without inputs.
func noInputs(width int, o Options) error {
	if width == 1 {
		return option.Messagef("there is only one column, so no inputs are left " +
			"(for a time series use Options.Lags; otherwise name the separator with Options.Separator)")
	}
	if o.Weight != "" {
		return option.Errorf("Options.Weight", "no inputs are left: every other column is a target or dropped")
	}
	culprit := "Options.Targets"
	if len(o.Drop) > 0 {
		culprit = "Options.Drop"
	}
	return option.Errorf(culprit, "no inputs are left: every column is a target or dropped")
}

// findColumnsOrAll is findColumns for a list that may hold "all". An unknown name is an error even beside that.
func findColumnsOrAll(names, refs []string, optionName string) ([]int, error) {
	named := withoutAll(refs)
	found, err := findColumns(names, named, optionName)
	if err == nil && len(named) < len(refs) {
		return sequence(len(names)), nil
	}
	return found, err
}

func withoutAll(refs []string) []string {
	return slices.DeleteFunc(slices.Clone(refs), func(ref string) bool { return ref == keepAll })
}

// findColumns returns the distinct positions of the columns that refs, the value of the named option, refer to.
func findColumns(names, refs []string, optionName string) ([]int, error) {
	var found []int
	index := newNameIndex(names)
	for _, ref := range refs {
		j, err := findColumn(names, index, ref)
		if err != nil {
			return nil, &OptionError{Option: optionName, Err: err}
		}
		if !slices.Contains(found, j) {
			found = append(found, j)
		}
	}
	return found, nil
}

// findColumn returns the position of the column with the name ref or, failing that, with the number ref, from 1.
func findColumn(names []string, index nameIndex, ref string) (int, error) {
	if j, ok := index.find(ref); ok {
		return j, nil
	}
	number, err := strconv.Atoi(ref)
	if err != nil {
		return 0, suggest.Unknown("column", ref, names)
	}
	if number < 1 || number > len(names) {
		return 0, fmt.Errorf("there is no column %d (they are numbered from 1 to %d)", number, len(names))
	}
	return number - 1, nil
}
