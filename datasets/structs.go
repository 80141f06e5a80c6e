package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
)

// structTag is the key of the tag that names a field's column.
const structTag = "wolfnet"

// FromStructs is [New] for the [StructTable] of rows. Unless o names the targets, the last field is the target.
func FromStructs[T any](rows []T, o Options) (*Dataset, error) {
	t, err := StructTable(rows)
	if err != nil {
		return nil, err
	}
	return New(t, o)
}

// StructTable copies structs, or pointers to structs, into a table with a column for each exported field.
//
// A column has the name of its field, or that in a tag such as `wolfnet:"sepal length"`. The tag `wolfnet:"-"` leaves
// a field out. The fields of an embedded struct count as the outer one's, and no two columns may have one name.
//
// A field has one of these types, a type defined from one, or a pointer to either, which is a missing value if it is nil:
//   - An integer or a float is a number, and NaN is missing. An integer must be one that a float64 holds exactly.
//   - A string is a category, even if it is "NA" or "007". Spaces around it do not count, and an empty one is missing.
//   - A bool is the category "false" or "true".
//   - A [time.Time] is a date, and the zero time is missing.
//
// A nil row, or a value that cannot be used, gives a [*CellError].
func StructTable[T any](rows []T) (*Table, error) {
	rowType := pointedTo(reflect.TypeFor[T]())
	if rowType.Kind() != reflect.Struct {
		return nil, fmt.Errorf("a row of type %v is neither a struct nor a pointer to one", reflect.TypeFor[T]())
	}
	t := &Table{Name: cmp.Or(rowType.Name(), "structs")}
	var err error
	t.Columns, err = structColumns(rowType, reflect.ValueOf(rows))
	if err != nil {
		return nil, inFile(t.Name, err)
	}
	return t, nil
}

func structColumns(rowType reflect.Type, rows reflect.Value) ([]Column, error) {
	fields, err := structFields(rowType, nil)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(checkStructFields(fields), checkStructRows(rows)); err != nil {
		return nil, err
	}
	columns := make([]Column, len(fields))
	for j, f := range fields {
		columns[j], err = f.convert(f.column, f.cellsIn(rows))
		if err != nil {
			return nil, err
		}
	}
	return columns, nil
}

// A structField is a field that becomes a column.
type structField struct {
	column  string
	path    string // as Go spells it, such as Address.City
	index   []int  // for [reflect.Value.FieldByIndex]
	convert converter
}

// structFields returns those of the struct t, which is embedded in the outer ones.
func structFields(t reflect.Type, outer []reflect.Type) ([]structField, error) {
	if slices.Contains(outer, t) {
		return nil, fmt.Errorf("%v embeds itself; leave that field out with the tag `%s:\"-\"`", t, structTag)
	}
	var fields []structField
	for f := range t.Fields() {
		found, err := structFieldsOf(f, append(outer, t))
		if err != nil {
			return nil, err
		}
		fields = append(fields, found...)
	}
	return fields, nil
}

// structFieldsOf returns f itself, the fields that it embeds, or none.
func structFieldsOf(f reflect.StructField, outer []reflect.Type) ([]structField, error) {
	tag := f.Tag.Get(structTag)
	t := pointedTo(f.Type)
	convert := converterFor(t)
	switch {
	case tag == "-":
		return nil, nil
	case f.Anonymous && tag == "" && t.Kind() == reflect.Struct && convert == nil:
		inner, err := structFields(t, outer)
		for j := range inner {
			inner[j].path = f.Name + "." + inner[j].path
			inner[j].index = slices.Concat(f.Index, inner[j].index)
		}
		return inner, err
	case !f.IsExported() && tag == "":
		return nil, nil
	case !f.IsExported():
		return nil, fmt.Errorf("field %s has a tag, but is not exported", f.Name)
	case convert == nil:
		return nil, fmt.Errorf("field %s is a %v, and not a number, a string, a bool or a time; leave it out with the tag `%s:\"-\"`",
			f.Name, f.Type, structTag)
	}
	return []structField{{column: cmp.Or(tag, f.Name), path: f.Name, index: f.Index, convert: convert}}, nil
}

// pointedTo returns t, or the type that it points to.
func pointedTo(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}

func checkStructFields(fields []structField) error {
	if len(fields) == 0 {
		return errors.New("there are no exported fields to use")
	}
	pathOf := map[string]string{}
	for _, f := range fields {
		if other, taken := pathOf[f.column]; taken {
			return fmt.Errorf("fields %s and %s are both named %q; rename one with a tag such as `%s:\"name\"`",
				other, f.path, f.column, structTag)
		}
		pathOf[f.column] = f.path
	}
	return nil
}

func checkStructRows(rows reflect.Value) error {
	if rows.Len() == 0 {
		return errors.New("there are no rows")
	}
	for i := range rows.Len() {
		if !reflect.Indirect(rows.Index(i)).IsValid() {
			return &CellError{Row: i + 1, Err: fmt.Errorf("row %d is nil", i+1)}
		}
	}
	return nil
}

// cellsIn returns the value of f in each row, or the zero Value if a pointer on the way to it is nil.
func (f structField) cellsIn(rows reflect.Value) []reflect.Value {
	cells := make([]reflect.Value, rows.Len())
	for i := range cells {
		if cell, err := reflect.Indirect(rows.Index(i)).FieldByIndexErr(f.index); err == nil {
			cells[i] = reflect.Indirect(cell)
		}
	}
	return cells
}
