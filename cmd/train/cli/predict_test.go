package cli

import (
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// The rows pass through many batches and several cores.
func TestLongFilesArePredictedInOrder(t *testing.T) {
	const rows = 100_000
	d, err := datasets.FromRows([][]float64{{0}, {rows}, {5}}, []float64{0.5, 7.5, 1.5}, datasets.Regress)
	if err != nil {
		t.Fatal(err)
	}
	model, err := trainers.Fit(t.Context(), d, trainers.Config{Hidden: []int{0}})
	if err != nil {
		t.Fatal(err)
	}
	var data, want strings.Builder
	data.WriteString("x1\n")
	want.WriteString("y,x1\n")
	y := make([]float64, 1)
	for i := range rows {
		if _, err := model.PredictRow(y, []float64{float64(i)}); err != nil {
			t.Fatal(err)
		}
		fmt.Fprintf(&data, "%06d\n", i)
		fmt.Fprintf(&want, "%v,%06d\n", y[0], i)
	}
	for ending, wantErr := range map[string]string{"": "<nil>", "oops\n1\n": `new: line 100002, column "x1"`} {
		job := &predictJob{model: model}
		if err := job.open(strings.NewReader(data.String()+ending), "new", predictOptions{with: []string{"all"}}); err != nil {
			t.Fatal(err)
		}
		var got strings.Builder
		_, err := job.writePredictions(&got)
		if got.String() != want.String() || !strings.HasPrefix(fmt.Sprint(err), wantErr) {
			t.Errorf("wrote %d bytes for %d, with the error %v", got.Len(), want.Len(), err)
		}
	}
}

func TestExplanationsAddUpToTheColumnsBesideThem(t *testing.T) {
	dir := t.TempDir()
	writeDays(t, filepath.Join(dir, "days.csv"), 0, 40)
	logOdds := func(class string) func(map[string]float64) float64 {
		return func(row map[string]float64) float64 { return math.Log(row["score_"+class] / (1 - row["score_"+class])) }
	}
	column := func(name string) func(map[string]float64) float64 {
		return func(row map[string]float64) float64 { return row[name] }
	}
	for _, test := range []struct {
		flags, prefix string
		want          func(row map[string]float64) float64
	}{
		{"-target z", "", column("z")},
		{"-target y,z", "z_", column("z")},
		{"-target y -lags 2", "", column("y")},
		{"-target kind -costs high=5", "", logOdds("low")},
	} {
		mustRun(t, dir, strings.Fields("-data days.csv -hidden 2 -evals 200 -out m.json "+test.flags)...)
		out := mustRun(t, dir, "predict", "-quiet", "-model", "m.json", "-data", "days.csv", "-explain")
		records := parseRecords(t, out)
		for i, record := range records[1:] {
			row, sum := map[string]float64{}, 0.0
			for j, name := range records[0] {
				row[name], _ = strconv.ParseFloat(record[j], 64)
				if name == test.prefix+"base" || strings.HasPrefix(name, test.prefix+"effect_") {
					sum += row[name]
				}
			}
			want := test.want(row)
			if isWarmUp := strings.Contains(test.flags, "-lags") && i < 2; isWarmUp {
				want = 0 // its cells are empty
			}
			if math.Abs(sum-want) > 1e-9 {
				t.Fatalf("%s: row %d adds up to %v, want %v: %v", test.flags, i+1, sum, want, row)
			}
		}
	}
}

func TestOutsideRowsAreNumberedAcrossBatches(t *testing.T) {
	var doubts rowDoubts
	doubts.add(&rowBatch{rows: 100})
	doubts.add(&rowBatch{rows: 100, outside: []trainers.Extrapolation{{Row: 4}}})
	if got := fmt.Sprint(doubts.addTo(nil, &datasets.Encoder{})); !strings.Contains(got, "data row 105,") {
		t.Error(got)
	}
}
