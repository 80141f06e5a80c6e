package parquet

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go/format"

	"github.com/wolfnet-go/wolfnet/internal/records"
)

// A field is a column of the table: a child of the root of the schema.
type field struct {
	records.Field
	leaf     int // its place among the column chunks of a row group
	physical format.Type
	width    int // of a value in bytes, or 0 if that varies
	nullable bool
	convert  converter // nil if the field is unreadable
}

var errSchema = damaged(errors.New("its schema is malformed"))

// readSchema returns the fields of a file, and the number of column chunks that each row group must have.
func readSchema(footer *format.FileMetaData) (fields []field, leaves int, err error) {
	if len(footer.Schema) == 0 {
		return nil, 0, errSchema
	}
	count := int(footer.Schema[0].NumChildren.V)
	if count > records.MaxColumns {
		return nil, 0, fmt.Errorf("the file has %d columns, past the limit of %d", count, records.MaxColumns)
	}
	hints := readArrowHints(lookup(footer, "ARROW:schema"), count)
	elements := footer.Schema[1:]
	for j := range count {
		size, ownLeaves, ok := measureTree(elements)
		if !ok {
			return nil, 0, errSchema
		}
		f := newField(&elements[0], hints[j])
		if len(f.Name) > records.MaxCellBytes {
			return nil, 0, fmt.Errorf("the name of column %d is past the limit of %d KiB", j+1, records.MaxCellBytes>>10)
		}
		f.leaf = leaves
		fields = append(fields, f)
		leaves += ownLeaves
		elements = elements[size:]
	}
	switch {
	case len(elements) > 0:
		return nil, 0, errSchema
	case len(fields) == 0:
		return nil, 0, errors.New("the Parquet file has no columns")
	}
	return withIndexFirst(fields, pandasIndex(lookup(footer, "pandas"))), leaves, nil
}

// measureTree counts the elements and the leaves of the tree that the elements start with. They list it depth first.
func measureTree(elements []format.SchemaElement) (size, leaves int, ok bool) {
	for due := int64(1); due > 0; due-- {
		if size == len(elements) || elements[size].NumChildren.V < 0 {
			return 0, 0, false
		}
		if isLeaf(&elements[size]) {
			leaves++
		}
		due += int64(elements[size].NumChildren.V)
		size++
	}
	return size, leaves, true
}

func isLeaf(e *format.SchemaElement) bool { return e.Type.Valid && e.NumChildren.V == 0 }

func newField(e *format.SchemaElement, hint arrowHint) field {
	f := field{physical: e.Type.V, width: valueWidth(e), nullable: e.RepetitionType.V == format.Optional}
	f.Name = records.Clean(strings.ToValidUTF8(e.Name, "\ufffd"))
	if !isLeaf(e) || e.RepetitionType.V == format.Repeated {
		f.Unreadable = "nested values (lists, maps or structs)"
		return f
	}
	f.convert, f.Declaration = interpret(e, hint)
	if isUnnamedIndex(f.Name) {
		f.Role = records.Unused
	}
	return f
}

// valueWidth returns the bytes of a decoded value, or 0 if they vary or the type is unknown.
func valueWidth(e *format.SchemaElement) int {
	switch e.Type.V {
	case format.Boolean:
		return 1
	case format.Int32, format.Float:
		return 4
	case format.Int64, format.Double:
		return 8
	case format.Int96:
		return 12
	case format.FixedLenByteArray:
		return max(int(e.TypeLength.V), 0)
	}
	return 0
}

// isUnnamedIndex reports whether pandas or Dask made up the name, for an index that had none.
func isUnnamedIndex(name string) bool {
	return strings.HasPrefix(name, "__index_level_") || name == "__null_dask_index__"
}

// withIndexFirst puts the index of pandas where its CSV has it. Parquet has it last, where it would pass for the target.
func withIndexFirst(fields []field, index map[string]bool) []field {
	isIndex := func(f field) bool { return index[f.Name] || isUnnamedIndex(f.Name) }
	first := slices.DeleteFunc(slices.Clone(fields), func(f field) bool { return !isIndex(f) })
	return append(first, slices.DeleteFunc(fields, isIndex)...)
}
