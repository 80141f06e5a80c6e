package cli

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

// recipes writes a table, in which strength rises with cement, and grade follows strength.
func recipes(t *testing.T) (dir string) {
	rnd := rand.New(rand.NewPCG(1, 2))
	text := "cement,fly ash,cure,strength,slump,grade\n"
	for i := range 300 {
		cement, ash := 200+200*rnd.Float64(), 100*rnd.Float64()
		strength := cement/10 + ash/50 + float64(i%2) + 3*rnd.NormFloat64()
		grade := "low"
		if strength > 32 {
			grade = "high"
		}
		text += fmt.Sprintf("%v,%v,%s,%v,%v,%s\n", cement, ash, []string{"air", `"wet, warm"`}[i%2], strength, ash+rnd.Float64(), grade)
	}
	dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "t.csv"), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return dir
}

// columnsOf maps each name of a CSV text to its cells.
func columnsOf(t *testing.T, text string) map[string][]string {
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	columns := map[string][]string{}
	for _, row := range rows[1:] {
		for j, cell := range row {
			columns[rows[0][j]] = append(columns[rows[0][j]], cell)
		}
	}
	return columns
}

func TestOptimizeAgreesWithPredictAndWithItsJSON(t *testing.T) {
	for _, c := range []struct {
		fit, goal, predict string
		// pointKeys are those of a point in the JSON, and moreColumns those of the CSV that predict lacks.
		pointKeys, moreColumns int
	}{
		{"-target strength -drop slump,grade", "strength", "-interval 0.9", 4, 4},
		{"-target strength,slump -drop grade", "lower(strength) - slump/100", "-interval 0.9", 5, 5},
		{"-drop strength,slump", "p(high)", "", 4, 4},
	} {
		dir := recipes(t)
		mustRun(t, dir, strings.Fields("-data t.csv -hidden 0 -evals 500 -out m.json "+c.fit)...)
		out := mustRun(t, dir, append(strings.Fields("optimize -model m.json -evals 600 -json -out f.csv -minimize cement -maximize"), c.goal)...)
		file, _ := os.ReadFile(filepath.Join(dir, "f.csv"))
		saved := columnsOf(t, string(file))
		predicted := columnsOf(t, mustRun(t, dir, strings.Fields("predict -model m.json -data f.csv "+c.predict)...))
		for name, cells := range predicted {
			if !slices.Equal(saved[name], cells) {
				t.Errorf("%s: %s is %v, and predict gives %v", c.goal, name, saved[name], cells)
			}
		}
		if len(saved) != len(predicted)+c.moreColumns {
			t.Errorf("%s: the columns are %q", c.goal, slices.Sorted(maps.Keys(saved)))
		}
		var o optimum
		if err := json.Unmarshal([]byte(out), &o); err != nil {
			t.Fatal(err)
		}
		if len(o.Points) < 5 || len(o.Points) != len(saved["cement"]) || len(o.Points[0]) != c.pointKeys {
			t.Fatalf("%s: %s", c.goal, out)
		}
		checkAgainstColumns(t, o, saved)
	}
}

func checkAgainstColumns(t *testing.T, o optimum, columns map[string][]string) {
	t.Helper()
	check := func(name string, i int, v any) {
		if columns[name] == nil || fmt.Sprint(v) != columns[name][i] {
			t.Fatalf("%s of point %d is %v in the JSON, and the CSV has %v", name, i, v, columns[name])
		}
	}
	for i, point := range o.Points {
		for name, v := range point {
			check(name, i, v)
			if _, isText := v.(string); isText != (name == "cure" || name == "grade") {
				t.Fatalf("%s is a %T", name, v)
			}
		}
		check("cement", i, *o.Goals[0].Values[i])
		check("compromise", i, i == o.Compromise)
		switch {
		case columns["grade"] != nil:
			check("score_high", i, *o.Probabilities[i]["high"])
		case columns["slump"] != nil:
			check("slump_upper", i, *o.Intervals[i]["slump"].Upper)
		default:
			check("lower", i, *o.Intervals[i]["strength"].Lower)
		}
	}
}

func TestAnInterruptedOptimizeKeepsItsFront(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it cannot send the signal")
	}
	dir := recipes(t)
	mustRun(t, dir, strings.Fields("-data t.csv -hidden 0 -target strength -drop slump,grade -out m.json")...)
	command := strings.Fields("optimize -model m.json -maximize strength -minimize cement -evals 1e12 -workers 1 -out f.csv")
	// A signal that comes before the search has a point leaves nothing, so a slow machine gets longer.
	for delay := 150 * time.Millisecond; ; delay *= 2 {
		status, out := signalled(t, dir, delay, os.Interrupt, command...)
		_, err := os.Stat(filepath.Join(dir, "f.csv"))
		if err != nil && delay < 10*time.Second {
			continue
		}
		if err != nil || status != exitInterrupted || !strings.Contains(out, "(stop: interrupted)") {
			t.Fatalf("exit status %d, %v:\n%s", status, err, out)
		}
		return
	}
}
