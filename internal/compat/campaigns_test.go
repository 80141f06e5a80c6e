//go:build compat

package compat

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var campaigns = []string{
	"compare -data iris,shop.csv -algos gwo,mrgwo:diagonal=true,clbgwo+dfgn -runs 2 -evals 300",
	"compare -data shop.csv -target kind -net rbf -hidden 4 -cv 2 -metric f1 -algos de,pso -pop 8 -runs 2 -evals 100 -seed 5",
	"compare -data dated.csv,dated.xlsx,escaped.arff,iris -algos gwo,de -runs 2 -evals 100", // which are now read otherwise
	"compare -data xor -runs 1", // with the default algorithms, network and budget
	"bench -funcs 1,9 -dim 5 -shift -algos gwo,de -param cr=0.5 -runs 3 -evals 300",
	"bench -suite cec2015 -funcs 1,13 -algos fsgwo,cmaes -runs 2", // with generated data and the suite's budget
}

func readRuns(t *testing.T, dir, folder string) table {
	t.Helper()
	return parseCSV(t, readFile(t, dir, filepath.Join(folder, "runs.csv")))
}

func glob(t *testing.T, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil {
		t.Fatal(err)
	}
	return paths
}

// runsMade counts the lines in the journals of a campaign's folder. A run that was made twice has two.
func runsMade(t *testing.T, dir, folder string) int {
	t.Helper()
	runs := 0
	for _, path := range glob(t, filepath.Join(dir, folder, "journal", "*.jsonl")) {
		runs += strings.Count(readFile(t, "", path), "\n")
	}
	return runs
}

func copyFolder(t *testing.T, dir, from, to string) {
	t.Helper()
	if err := os.CopyFS(filepath.Join(dir, to), os.DirFS(filepath.Join(dir, from))); err != nil {
		t.Fatal(err)
	}
}

func TestReleasedCampaignsGoOn(t *testing.T) {
	t.Parallel()
	lines := slices.Clone(campaigns)
	if released.hasFlag(t, "-ensemble") {
		lines = append(lines,
			"compare -data skewed.csv,iris -algos gwo:search=neurons,de:ensemble=2,adam,linear -runs 2 -evals 300",
			"compare -data series.csv -lags 3 -algos gwo:pop=8/12 -runs 2 -evals 100")
	}
	for _, line := range lines {
		inParallel(t, line, func(t *testing.T, dir string) {
			released.run(t, dir, line+" -out unbroken")
			want := readRuns(t, dir, "unbroken")
			checkComplete := func(folder string) {
				t.Helper()
				checkSameRows(t, readRuns(t, dir, folder), want, "seconds")
				if made := runsMade(t, dir, folder); made != len(want.rows) {
					t.Errorf("%s: %d runs were made for a campaign of %d", folder, made, len(want.rows))
				}
			}

			// Without -out the folder is named after the settings, and the current command has to find it.
			released.run(t, dir, line+" -shard 1/2")
			half := onlyResultsFolder(t, dir)
			if made := runsMade(t, dir, half); made == 0 || made >= len(want.rows) {
				t.Fatalf("the first shard holds %d of %d runs", made, len(want.rows))
			}
			copyFolder(t, dir, half, "mixed")
			copyFolder(t, dir, half, "first")

			current.run(t, dir, line)
			checkComplete(onlyResultsFolder(t, dir))

			current.run(t, dir, line+" -shard 2/2 -out mixed")
			current.run(t, dir, "merge mixed")
			checkComplete("mixed")

			released.run(t, dir, line+" -shard 2/2 -out second")
			current.run(t, dir, "merge first second")
			checkComplete("first")

			removeFile(t, dir, "unbroken/runs.csv")
			current.run(t, dir, "merge unbroken")
			checkSameRows(t, readRuns(t, dir, "unbroken"), want)
		})
	}
}

// onlyResultsFolder returns the one folder under results/, relative to dir.
func onlyResultsFolder(t *testing.T, dir string) string {
	t.Helper()
	folders := glob(t, filepath.Join(dir, "results", "*"))
	if len(folders) != 1 {
		t.Fatalf("the campaign's fingerprint has changed: it has the folders %v", folders)
	}
	return filepath.Join("results", filepath.Base(folders[0]))
}
