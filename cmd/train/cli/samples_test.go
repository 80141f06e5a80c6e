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
		onNewRows := " -quiet -data new.csv -model " + name + ".json "
		checkPrediction(t, filepath.Join(dir, name+".csv"), "predict -explain -outside"+onNewRows+flags)
		review := mustRun(t, dir, strings.Fields("score -json"+onNewRows)...)
		if !strings.Contains(review, `"recorded_test_rows": 50`) || !strings.Contains(review, `"psi"`) {
			t.Errorf("%s has lost its scores or its distributions: %s", name, review)
		}
	}
}

func TestStoredForecastsGoOn(t *testing.T) {
	for sample, flags := range map[string]string{
		"forecast-v1/ahead.csv": "-interval 0.8", "forecast-v1/newer.csv": "-data new.csv", "series-v3/ahead.csv": "-ahead 6",
	} {
		path := filepath.Join("../../../testdata", sample)
		checkPrediction(t, path, "predict -quiet -model model.json "+flags)
	}
}

// checkPrediction runs a command in the folder of a stored answer, and wants that answer.
func checkPrediction(t *testing.T, path, command string) {
	t.Helper()
	stored, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	want := parseRecords(t, string(stored))
	got := parseRecords(t, mustRun(t, filepath.Dir(path), strings.Fields(command)...))
	for i, record := range want {
		for j, cell := range record {
			a, err := strconv.ParseFloat(cell, 64)
			b, _ := strconv.ParseFloat(got[i][j], 64)
			if cell != got[i][j] && (err != nil || math.Abs(a-b) > 1e-9) {
				t.Errorf("%s, row %d: %s is %q, want %q", path, i, want[0][j], got[i][j], cell)
			}
		}
	}
}
