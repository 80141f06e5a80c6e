package datasets

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/records"
)

// A converter makes a column of the values that one field of a struct has. The zero Value is a missing one.
type converter func(name string, cells []reflect.Value) (Column, error)

// converterFor returns nil for a type that makes no column.
func converterFor(t reflect.Type) converter {
	zero := reflect.Zero(t)
	switch {
	case zero.CanInt(), zero.CanUint(), zero.CanFloat():
		return convertNumbers
	case t.Kind() == reflect.String, t.Kind() == reflect.Bool:
		return convertLabels
	case t.Kind() == reflect.Struct && t.ConvertibleTo(reflect.TypeFor[time.Time]()):
		return convertTimes
	}
	return nil
}

func convertNumbers(name string, cells []reflect.Value) (Column, error) {
	c := Column{Name: name, Values: make([]float64, len(cells))}
	for i, cell := range cells {
		var err error
		c.Values[i], err = numberIn(cell)
		if err != nil {
			return Column{}, &CellError{Row: i + 1, Column: name, Text: fmt.Sprint(cell), Err: err}
		}
	}
	return c, nil
}

func numberIn(cell reflect.Value) (float64, error) {
	switch cell.Kind() {
	case reflect.Invalid:
		return math.NaN(), nil
	case reflect.Float32: // as it would be written in a file: 0.1, and not 0.10000000149
		return strconv.ParseFloat(strconv.FormatFloat(cell.Float(), 'g', -1, 32), 64)
	}
	return numeric.ExactFloat(cell)
}

// convertLabels declares its categories, so that none is taken for a date, or for another that is spelled much like it.
func convertLabels(name string, cells []reflect.Value) (Column, error) {
	declared := records.Declaration{Literal: true, Levels: true, Categories: true}
	c := Column{Name: name, Values: make([]float64, len(cells)), declared: declared}
	valueOf := map[string]float64{"": math.NaN()}
	for i, cell := range cells {
		label := labelIn(cell)
		if _, seen := valueOf[label]; !seen {
			valueOf[label] = float64(len(c.Categories))
			c.Categories = append(c.Categories, label)
		}
		c.Values[i] = valueOf[label]
	}
	return c.asCategories(), nil
}

func labelIn(cell reflect.Value) string {
	switch cell.Kind() {
	case reflect.Invalid:
		return ""
	case reflect.Bool:
		return strconv.FormatBool(cell.Bool())
	}
	return strings.TrimSpace(cell.String())
}

func convertTimes(name string, cells []reflect.Value) (Column, error) {
	times := make([]time.Time, len(cells))
	for i, cell := range cells {
		if cell.IsValid() {
			times[i], _ = reflect.TypeAssert[time.Time](cell.Convert(reflect.TypeFor[time.Time]()))
		}
	}
	return TimeColumn(name, times), nil
}
