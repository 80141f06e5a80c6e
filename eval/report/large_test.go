package report

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestManyAlgorithmsListOnlyThePairsOfTheLeaderAndTheFocus(t *testing.T) {
	for k, want := range map[int]int{50: 50 * 49 / 2, 51: 50 + 49} {
		r := build(functions("f"), numbered("a", k), 2, func(_, a, run int) float64 { return float64(2*a + run) })
		r.Focus = "a7"
		a, err := analyse(r)
		if err != nil {
			t.Fatal(err)
		}
		var text strings.Builder
		if err := a.writeJSON(&text); err != nil {
			t.Fatal(err)
		}
		var got struct{ Problems []struct{ Pairs []any } }
		if err := json.Unmarshal([]byte(text.String()), &got); err != nil {
			t.Fatal(err)
		}
		saysSo := strings.Contains(text.String(), `"pairs_limited": true`)
		if n := len(got.Problems[0].Pairs); n != want || saysSo != (k > 50) {
			t.Errorf("%d algorithms: got %d pairs, want %d; the file says so: %v", k, n, want, saysSo)
		}
	}
}

func TestAFileThatCannotBeWrittenCostsNoOther(t *testing.T) {
	dir := t.TempDir()
	blocked := []string{"runs.csv", "stats.json", "plots/box-01-f.svg"}
	for _, name := range blocked {
		if err := os.MkdirAll(filepath.Join(dir, name), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	err := Write(dir, build(functions("f"), numbered("a", 2), 2, func(_, a, run int) float64 { return float64(a + run) }))
	for _, name := range blocked {
		if err == nil || !strings.Contains(err.Error(), filepath.Base(name)) {
			t.Errorf("%s is not in the error: %v", name, err)
		}
	}
	for _, name := range []string{"summary.csv", "tables.md", "tables.tex", "plots/box-01-f.pdf", "report.html"} {
		if _, err := os.Stat(filepath.Join(dir, name)); err != nil {
			t.Error(err)
		}
	}
}
