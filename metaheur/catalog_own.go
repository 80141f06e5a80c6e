package metaheur

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/wolfnet-go/wolfnet/internal/option"
)

// A Catalog adds a caller's own algorithms, by name, to those of the package. A name starts with a letter, and may go on
// with letters, digits, '-', '_' and '.'. It hides an algorithm of the package that has the same.
//
// An algorithm's exported fields that are numbers, booleans or strings are its parameters, with
// their names in lower case. Its values are their defaults, and a field's tag `help:"…"` describes it.
type Catalog map[string]Algorithm

// Algorithms lists those of c, and then the package's.
func (c Catalog) Algorithms() ([]Info, error) {
	entries, err := c.entries()
	if err != nil {
		return nil, err
	}
	return describe(entries), nil
}

// entries returns a new list of the algorithms of c and of the package.
func (c Catalog) entries() ([]entry, error) {
	var entries []entry
	for _, name := range slices.Sorted(maps.Keys(c)) {
		switch {
		case !isPlainName(name):
			return nil, option.Errorf("", "%q cannot name an algorithm: start with a letter, and use letters, digits, -, _ and .", name)
		case option.IsNil(c[name]):
			return nil, option.Errorf("", "the algorithm %q is nil", name)
		}
		info := Info{Name: name, Title: name, Summary: typeName(c[name]), Source: "your own"}
		entries = append(entries, entry{newOwn(name, c[name]), info})
	}
	return append(entries, table()...), nil
}

func describe(entries []entry) []Info {
	var list []Info
	for _, e := range entries {
		for _, p := range paramsOf(e.options) {
			e.Parameters = append(e.Parameters, p.Parameter)
		}
		list = append(list, e.Info)
	}
	return list
}

// isPlainName reports whether a spec can hold the name.
func isPlainName(name string) bool {
	for i, r := range name {
		mayFollow := unicode.IsDigit(r) || strings.ContainsRune("-_.", r)
		if !unicode.IsLetter(r) && (i == 0 || !mayFollow) {
			return false
		}
	}
	return name != ""
}

// own is a copy of an algorithm of a Catalog, which goes by its name there.
type own struct {
	Algorithm
	name       string
	parameters []param
}

func newOwn(name string, a Algorithm) *own {
	options := reflect.Indirect(reflect.ValueOf(a))
	if options.Kind() != reflect.Struct {
		return &own{Algorithm: a, name: name}
	}
	copied := reflect.New(options.Type())
	copied.Elem().Set(options)
	o := &own{name: name}
	o.Algorithm, _ = copied.Interface().(Algorithm) // a pointer has all the methods of its value
	for field, value := range copied.Elem().Fields() {
		if field.IsExported() && isScalar(value) {
			o.parameters = append(o.parameters, fieldParam(field, value).of(o.Algorithm))
		}
	}
	return o
}

func (o *own) params() []param { return slices.Clone(o.parameters) }

// String returns the name, and the parameters that are not at their defaults.
func (o *own) String() string { return entry{o, Info{Name: o.name}}.spec() }

func isScalar(v reflect.Value) bool {
	return v.CanInt() || v.CanUint() || v.CanFloat() || v.Kind() == reflect.Bool || v.Kind() == reflect.String
}

// fieldParam returns the parameter for a scalar field, whose present value is the default.
func fieldParam(field reflect.StructField, value reflect.Value) param {
	name := strings.ToLower(field.Name)
	get := func() string { return formatScalar(value) }
	parse := func(text string) error {
		if !parseScalar(value, text) {
			return fmt.Errorf("parameter %s: %q is no value of type %v", name, text, value.Kind())
		}
		return nil
	}
	check := func() error { return nil } // the algorithm's Start knows the range
	described := Parameter{name, get(), field.Tag.Get("help")}
	return param{Parameter: described, field: value.Addr().Interface(), get: get, parse: parse, check: check}
}

// formatScalar passes over any String method, so that parseScalar can read the result.
func formatScalar(v reflect.Value) string {
	switch {
	case v.CanInt():
		return strconv.FormatInt(v.Int(), 10)
	case v.CanUint():
		return strconv.FormatUint(v.Uint(), 10)
	case v.CanFloat():
		return strconv.FormatFloat(v.Float(), 'g', -1, v.Type().Bits())
	case v.Kind() == reflect.Bool:
		return strconv.FormatBool(v.Bool())
	}
	return v.String()
}

// parseScalar sets v, and reports whether text spells a value of its kind.
func parseScalar(v reflect.Value, text string) bool {
	switch {
	case v.CanInt():
		n, err := strconv.ParseInt(text, 10, v.Type().Bits())
		v.SetInt(n)
		return err == nil
	case v.CanUint():
		n, err := strconv.ParseUint(text, 10, v.Type().Bits())
		v.SetUint(n)
		return err == nil
	case v.CanFloat():
		x, err := strconv.ParseFloat(text, v.Type().Bits())
		v.SetFloat(x)
		return err == nil && !math.IsNaN(x)
	case v.Kind() == reflect.Bool:
		on, err := strconv.ParseBool(text)
		v.SetBool(on)
		return err == nil
	}
	v.SetString(text)
	return true
}
