package suites

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/testenv"
)

// records returns the rows of a CSV file below its header.
func records(t *testing.T, path string) [][]string {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%s: %d rows, %v", path, len(rows), err)
	}
	return rows[1:]
}

func loadOne(tb testing.TB, suite, function string, o Options) Function {
	tb.Helper()
	functions, err := Load(suite, []string{function}, o)
	if err != nil {
		tb.Fatal(err)
	}
	return functions[0]
}

func relativeError(got, want float64) float64 { return math.Abs(got-want) / max(1, math.Abs(want)) }

func TestReferenceValues(t *testing.T) {
	for suite, folder := range map[string]string{
		"cec2014": "cec2014", "cec2015": "cec2015-expensive", "cec2019": "cec2019", "cec2020": "cec2020", "eld": "eld",
		"cec2017": "cec2017", "cec2022": "cec2022",
	} {
		t.Run(suite, func(t *testing.T) {
			data := testenv.DataPath(t, "cec", folder)
			points := records(t, filepath.Join(data, "points.csv"))
			worst, count := 0.0, 0
			for i, row := range records(t, filepath.Join(data, "reference.csv")) {
				last := len(points[i]) - 1
				key := points[i][:last]
				x, errX := parseNumbers(strings.Fields(points[i][last]))
				want, errWant := strconv.ParseFloat(row[len(row)-1], 64)
				if errX != nil || errWant != nil || !slices.Equal(key, row[:last]) {
					t.Fatalf("point %v and reference %v: %v, %v", key, row, errX, errWant)
				}
				if math.IsNaN(want) {
					continue
				}
				f := loadOne(t, suite, key[0], Options{Dim: len(x), Data: data})
				got := f.Problem.Func(x)
				if !(relativeError(got, want) <= 1e-9) || f.Generated {
					t.Errorf("%v: got %v, want %v (generated: %v)", key, got, want, f.Generated)
				}
				if name := key[last-1]; (name == "optimum" || name == "best") && relativeError(f.Optimum, want) > 1e-7 {
					t.Errorf("%v: Optimum is %v, want %v", key, f.Optimum, want)
				}
				worst, count = max(worst, relativeError(got, want)), count+1
			}
			t.Logf("%d values, worst relative error %.2g", count, worst)
		})
	}
}
