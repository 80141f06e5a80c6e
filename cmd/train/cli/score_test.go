package cli

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

// writeDays writes a table with a row for each day from the first on.
func writeDays(t *testing.T, path string, first, rows int) {
	t.Helper()
	r := rand.New(rand.NewPCG(uint64(first), 1))
	var b strings.Builder
	b.WriteString("day,x,kind,y,z\n")
	level := float64(first)
	for day := first; day < first+rows; day++ {
		x := r.NormFloat64()
		level += 1 + x + 0.3*r.NormFloat64()
		kind := []string{"low", "high"}[min(max(int(x+r.NormFloat64()+1), 0), 1)]
		fmt.Fprintf(&b, "%d,%.3f,%s,%.3f,%.3f\n", 1000+2*day, x, kind, level, x+r.NormFloat64())
	}
	if err := os.WriteFile(path, []byte(b.String()), 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestScoreGivesTheTestScoresOfAFit(t *testing.T) {
	dir := t.TempDir()
	writeDays(t, filepath.Join(dir, "old.csv"), 0, 150)
	writeDays(t, filepath.Join(dir, "new.csv"), 150, 100)
	type board struct {
		Test         map[string]float64
		RecordedTest map[string]float64 `json:"recorded_test"`
		ByTarget     map[string]board   `json:"by_target"`
		Confusion    [][]int
		Shifts       []any
	}
	run := func(command string) (b board) {
		if err := json.Unmarshal([]byte(mustRun(t, dir, strings.Fields(command)...)), &b); err != nil {
			t.Fatal(err)
		}
		return b
	}
	for flags, shifts := range map[string]int{
		"-net mlp -target kind -drop y,day":     0,
		"-net rbf -target kind -drop y,day":     0,
		"-net tsk -target z -drop y,day":        0,
		"-target y,z -drop day":                 1, // y rises
		"-target y -lags 2 -keep day -hidden 0": 0, // its changes do not, and day only counts the rows
	} {
		fit := run("-data old.csv -test new.csv -out m.json -evals 300 -json " + flags)
		got := run("score -model m.json -data new.csv -json")
		same := func(a, b board) bool {
			return len(a.Test) > 0 && reflect.DeepEqual(a.Test, b.Test) && reflect.DeepEqual(a.RecordedTest, b.Test)
		}
		if !same(got, fit) || !reflect.DeepEqual(got.Confusion, fit.Confusion) || len(got.Shifts) != shifts {
			t.Errorf("%s: got %+v, and the fit %+v", flags, got, fit)
		}
		for name, want := range fit.ByTarget {
			if !same(got.ByTarget[name], want) {
				t.Errorf("%s: %s has %+v, want %+v", flags, name, got.ByTarget[name], want)
			}
		}
	}
}

func TestScoreAReleasedModel(t *testing.T) {
	dir := t.TempDir()
	model, err := filepath.Abs("../../../testdata/models-v1/mlp-price.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "new.csv"), []byte("size,colour,kind,price\n1,blue,large,1\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	got := mustRun(t, dir, "score", "-model", model, "-data", "new.csv", "-json")
	if !strings.Contains(got, `"rmse"`) || !strings.Contains(got, "train it again") || strings.Contains(got, `"shifts"`) {
		t.Error(got)
	}
}
