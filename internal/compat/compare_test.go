//go:build compat

package compat

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

// An object is a decoded JSON object.
type object = map[string]any

func parseJSON(t *testing.T, text string) object {
	t.Helper()
	var o object
	if err := json.Unmarshal([]byte(text), &o); err != nil {
		t.Fatalf("%v in:\n%s", err, text)
	}
	return o
}

// incidentalKeys hold times, wording, and the versions of the file and of its rules for reading, none of which is a result.
var incidentalKeys = []string{"seconds", "warnings", "version", "edition", "sha256"}

// checkSameFit fails unless the parameters are the same, and so is every value that both fits have.
func checkSameFit(t *testing.T, got, want fit) {
	t.Helper()
	if got.model["params"] == nil || got.report["train"] == nil {
		t.Fatal("the fit lacks its parameters or its scores")
	}
	if d := firstDifference("model", got.model, want.model); d != "" {
		t.Error(d)
	}
	if d := firstDifference("report", got.report, want.report); d != "" {
		t.Error(d)
	}
}

// firstDifference describes where two JSON values differ, or is empty. A key that only one has does not count.
func firstDifference(path string, got, want any) string {
	if jsonType(got) != jsonType(want) {
		return fmt.Sprintf("%s is of type %s, released %s", path, jsonType(got), jsonType(want))
	}
	switch want := want.(type) {
	case object:
		for _, key := range slices.Sorted(maps.Keys(want)) {
			value, shared := got.(object)[key]
			if !shared || slices.Contains(incidentalKeys, key) {
				continue
			}
			if d := firstDifference(path+"."+key, value, want[key]); d != "" {
				return d
			}
		}
	case []any:
		got := got.([]any)
		if len(got) != len(want) {
			return fmt.Sprintf("%s has %d elements, released %d", path, len(got), len(want))
		}
		for i := range want {
			if d := firstDifference(fmt.Sprintf("%s[%d]", path, i), got[i], want[i]); d != "" {
				return d
			}
		}
	default:
		if got != want {
			return fmt.Sprintf("%s is %v, released %v", path, got, want)
		}
	}
	return ""
}

func jsonType(value any) string {
	switch value.(type) {
	case object:
		return "object"
	case []any:
		return "array"
	case string:
		return "string"
	case float64:
		return "number"
	case bool:
		return "boolean"
	}
	return "null"
}

// A table is a decoded CSV file.
type table struct {
	columns []string
	rows    []map[string]string
}

func parseCSV(t *testing.T, text string) table {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("no rows of CSV (%v) in:\n%s", err, text)
	}
	parsed := table{columns: records[0]}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, column := range parsed.columns {
			row[column] = record[i]
		}
		parsed.rows = append(parsed.rows, row)
	}
	return parsed
}

// checkColumnsKept fails unless got has all columns of want, in the same order.
func checkColumnsKept(t *testing.T, got, want table) {
	t.Helper()
	isNew := func(column string) bool { return !slices.Contains(want.columns, column) }
	kept := slices.DeleteFunc(slices.Clone(got.columns), isNew)
	if !slices.Equal(kept, want.columns) {
		t.Fatalf("the columns are %v, released %v", got.columns, want.columns)
	}
}

// checkSameRows fails unless got has the rows of want, apart from new columns and the ignored ones.
func checkSameRows(t *testing.T, got, want table, ignored ...string) {
	t.Helper()
	checkColumnsKept(t, got, want)
	if len(got.rows) != len(want.rows) {
		t.Fatalf("there are %d rows, released %d", len(got.rows), len(want.rows))
	}
	for i, row := range want.rows {
		for _, column := range want.columns {
			if got.rows[i][column] != row[column] && !slices.Contains(ignored, column) {
				t.Fatalf("row %d: %s is %q, released %q", i+1, column, got.rows[i][column], row[column])
			}
		}
	}
}
