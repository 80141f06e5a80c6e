package datasets

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"
)

type (
	celsius float32
	grade   string
	day     time.Time
	place   struct{ City string }
	Extra   struct{ Floors uint8 }
	Ring    struct{ *Ring }
)

func TestStructTableReadsEachKind(t *testing.T) {
	type row struct {
		place
		*Extra
		Count int64 `wolfnet:"how many"`
		Heat  celsius
		Grade grade
		Open  *bool
		Seen  day
		Next  *time.Time
		Notes []string `wolfnet:"-"`
		_     int
	}
	second := time.Date(1970, 1, 2, 13, 0, 0, 0, time.FixedZone("", 3600))
	table := must(StructTable([]*row{
		{place{"NA"}, &Extra{255}, -1 << 63, 0.1, "7", new(true), day(second), nil, nil, 0},
		{place{" Oslo "}, nil, 3, celsius(math.NaN()), "007", nil, day{}, &second, nil, 0},
		{place{""}, &Extra{}, 0, -2, "7", new(false), day(time.Unix(0, 0)), nil, nil, 0},
	}))
	var got []string
	for _, c := range table.Columns {
		got = append(got, fmt.Sprint(c.Name, c.Values, c.Categories))
	}
	want := []string{
		"City[0 1 NaN] [NA Oslo]", "Floors[255 NaN 0] []", "how many[-9.223372036854776e+18 3 0] []", "Heat[0.1 NaN -2] []",
		"Grade[1 0 1] [007 7]", "Open[1 NaN 0] [false true]", "Seen[1.5 NaN 0] []", "Next[NaN 1.5 NaN] []",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestStringsOfStructsStayCategories(t *testing.T) {
	type row struct {
		Day, Code, Word string
		Y               float64
	}
	rows := []row{{"2024-01-01", "1", "yes", 0.5}, {"2024-01-02", "2", "Yes", 1.5}, {"2024-01-03", "3", "null", 4}}
	enc := must(NewEncoder(must(FromStructs(rows, Options{})), Standard))
	for _, f := range enc.Inputs {
		if len(f.Categories) != 3 {
			t.Errorf("%s has the categories %q", f.Name, f.Categories)
		}
	}
	if len(enc.Inputs) != 3 || enc.Targets[0].Name != "Y" {
		t.Errorf("got %+v", enc)
	}
}

func structError[T any](rows ...T) error {
	_, err := FromStructs(rows, Options{})
	return err
}

func TestBadStructsAreErrors(t *testing.T) {
	type pair struct {
		X uint64
		Y float32
	}
	type shadow struct {
		place
		City int
	}
	type private struct {
		x int `wolfnet:"x"`
	}
	for want, err := range map[string]error{
		"int is neither a struct":                    structError(1, 2),
		"interface {} is neither":                    structError[any](pair{}),
		"pair: there are no rows":                    structError[pair](),
		"no exported fields":                         structError(time.Time{}),
		"field Tags is a []string":                   structError(struct{ Tags []string }{}),
		"field At is a datasets.place":               structError(struct{ At place }{}),
		"field Z is a complex128":                    structError(struct{ Z complex128 }{}),
		"field x has a tag":                          structError(private{1}),
		"Ring embeds itself":                         structError(Ring{}),
		`place.City and City are both named "City"`:  structError(shadow{}),
		"pair: row 2 is nil":                         structError(&pair{}, nil),
		`row 2, column "Y": +Inf`:                    structError(pair{}, pair{1, float32(math.Inf(1))}),
		`row 2, column "X": 9007199254740993 has`:    structError(pair{X: 1 << 53}, pair{X: 1<<53 + 1}),
		`row 1, column "X": 18446744073709551615 ha`: structError(pair{X: math.MaxUint64}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
		if _, isCell := errors.AsType[*CellError](err); isCell != strings.Contains(want, "row ") {
			t.Errorf("%v is a %T", err, err)
		}
	}
}
