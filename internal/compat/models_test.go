//go:build compat

package compat

import (
	"slices"
	"testing"
)

func TestReleasedModelsStillWork(t *testing.T) {
	t.Parallel()
	for _, net := range choices(t, "-net") {
		for _, target := range []string{"kind", "price"} {
			model := "-hidden 3 -net " + net + " -target " + target
			checkModel(t, model, "-data shop.csv", "fresh.csv")
			checkModel(t, model, "-data czech.csv "+czechFlags, "czech-fresh.csv")
		}
	}
	checkModel(t, "-hidden 4,3 -activation relu -target size,price", "-data shop.csv", "fresh.csv")
	for _, file := range []string{"dated.csv", "dated.xlsx", "escaped.arff"} {
		checkModel(t, "-hidden 3", "-data "+file, file)
	}
	checkModel(t, "-preset paper -target kind", "-data shop.csv", "fresh.csv")
	if released.hasFlag(t, "-ensemble") {
		checkModel(t, "-hidden 3 -ensemble 2", "-data skewed.csv", "skewed.csv")
		checkModel(t, "-hidden 3 -lags 3", "-data series.csv", "series.csv")
	}
}

// checkModel has the released command save a model, and the current one predict with it, export it and train it on.
func checkModel(t *testing.T, modelFlags, dataFlags, freshFile string) {
	inParallel(t, modelFlags+" "+dataFlags, func(t *testing.T, dir string) {
		released.run(t, dir, modelFlags+" "+dataFlags+" -evals 300 -out model.json")

		predict := "predict -model model.json -data " + freshFile
		want := parseCSV(t, released.run(t, dir, predict))
		got := parseCSV(t, current.run(t, dir, predict))
		checkSameRows(t, got, want)
		if !slices.Equal(got.columns[:len(want.columns)], want.columns) {
			t.Errorf("the predictions have moved: the columns are %v, released %v", got.columns, want.columns)
		}

		checkExports(t, dir)

		goOn := dataFlags + " -init model.json -algo de -evals 200"
		checkSameFit(t, current.fit(t, dir, goOn), released.fit(t, dir, goOn))
	})
}

// checkExports fails unless the current command exports model.json to each form that the released one does.
func checkExports(t *testing.T, dir string) {
	const export = "export -model model.json -out "
	for _, extension := range []string{".onnx", ".txt", ".svg", ".c", ".xlsx"} {
		_, err := released.try(t, dir, export+"released"+extension)
		if err != nil && extension != ".onnx" {
			continue // only a TSK system has rules and sets
		}
		current.run(t, dir, export+"current"+extension)
		if readFile(t, dir, "current"+extension) == "" {
			t.Errorf("the exported %s file is empty", extension)
		}
	}
}
