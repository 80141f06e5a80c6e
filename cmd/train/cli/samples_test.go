package cli

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func parseRecords(t *testing.T, text string) [][]string {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return records
}

func TestVersion3ProfilesOpen(t *testing.T) {
	dir, err := filepath.Abs("../../../testdata/profile-v3")
	if err != nil {
		t.Fatal(err)
	}
	for name, flags := range map[string]string{"number": "-interval 0.8", "class": ""} {
		stored, err := os.ReadFile(filepath.Join(dir, name+".csv"))
		if err != nil {
			t.Fatal(err)
		}
		want := parseRecords(t, string(stored))
		onNewRows := " -quiet -data new.csv -model " + name + ".json "
		got := parseRecords(t, mustRun(t, dir, strings.Fields("predict -explain -outside"+onNewRows+flags)...))
		for i, record := range want {
			for j, cell := range record {
				a, err := strconv.ParseFloat(cell, 64)
				b, _ := strconv.ParseFloat(got[i][j], 64)
				if cell != got[i][j] && (err != nil || math.Abs(a-b) > 1e-9) {
					t.Errorf("%s, row %d: %s is %q, want %q", name, i, want[0][j], got[i][j], cell)
				}
			}
		}
		review := mustRun(t, dir, strings.Fields("score -json"+onNewRows)...)
		if !strings.Contains(review, `"recorded_test_rows": 50`) || !strings.Contains(review, `"psi"`) {
			t.Errorf("%s has lost its scores or its distributions: %s", name, review)
		}
	}
}
