package option

import (
	"reflect"

	"gonum.org/v1/gonum/mat"
)

// IsNil reports whether v is nil or holds a nil pointer, whose methods would panic.
func IsNil(v any) bool {
	value := reflect.ValueOf(v)
	if value.Kind() == reflect.Pointer {
		return value.IsNil()
	}
	return v == nil
}

// IsNilMatrix reports whether m is nil, a nil pointer, or the transpose of either.
func IsNilMatrix(m mat.Matrix) bool {
	if IsNil(m) {
		return true
	}
	transpose, ok := m.(mat.Untransposer)
	return ok && IsNilMatrix(transpose.Untranspose())
}
