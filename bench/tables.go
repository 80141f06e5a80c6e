package main

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
)

const (
	splitsPerTable = 3
	// missFloor is added to errors before they are compared, so that one row more or less of a nearly perfect fit counts for little.
	missFloor = 0.01
)

// The peers come first among the outcomes of a table, in the order of sklearn_models.py.
const (
	linearPeer = iota
	mlpPeer
	boostingPeer
)

var peerNames = []string{linearPeer: "scikit-learn, linear", mlpPeer: "scikit-learn, MLP", boostingPeer: "scikit-learn, boosting"}

// A publicTable is a file of the folder tables/ or league/. Its target is the last column.
type publicTable struct {
	name, path string
	task       datasets.Task
}

// tablesIn lists a folder's files c_*.csv, whose targets are classes, and r_*.csv, whose targets are numbers. They may be compressed.
func (l *lab) tablesIn(folder string) ([]publicTable, error) {
	pattern := filepath.Join(l.data, folder, "[cr]_*.csv*")
	paths, err := filepath.Glob(pattern)
	if err != nil {
		return nil, err
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("no file matches %s", pattern)
	}
	var tables []publicTable
	for _, path := range paths {
		name, _, _ := strings.Cut(filepath.Base(path), ".csv")
		t := publicTable{name: name, path: path, task: datasets.Regress}
		if strings.HasPrefix(t.name, "c_") {
			t.task = datasets.Classify
		}
		tables = append(tables, t)
	}
	return tables, nil
}

// An outcome is a trainer's test error and its CPU time.
type outcome struct{ Miss, Seconds float64 }

// miss returns 1 − accuracy, or √(1 − R²).
func (r reading) miss(task datasets.Task) float64 {
	if task == datasets.Regress {
		return math.Sqrt(1 - r.Test["r2"])
	}
	return 1 - r.Test["accuracy"]
}

// tableAlgorithms are tried on the tables: the wolves, and random search.
var tableAlgorithms = []string{"clbgwo", "gwo", "mrgwo", "fsgwo", "gwocsa", "ggwo", "random"}

// tables compares the default with and without rules, a single network, and each of those algorithms one unit at a time.
func (l *lab) tables() error {
	contenders := []string{"", "-boost off", "-ensemble 1"}
	for _, algo := range tableAlgorithms {
		contenders = append(contenders, "-algo "+algo)
	}
	return l.compareOnTables(contenders)
}

// whole compares those algorithms on the whole vector.
func (l *lab) whole() error {
	var contenders []string
	for _, algo := range tableAlgorithms {
		contenders = append(contenders, "-algo "+algo+" -search whole")
	}
	return l.compareOnTables(contenders)
}

// compareOnTables gives the same splits of many tables to scikit-learn and to Wolfnet with each set of flags, all on one thread.
func (l *lab) compareOnTables(contenders []string) error {
	tables, err := l.tablesIn("tables")
	if err != nil {
		return err
	}
	names := slices.Concat(peerNames, commandNames(contenders))
	shown := len(peerNames) + 1
	heading(append([]string{"table"}, names[:shown]...)...)
	var outcomes [][]outcome // by table, then by trainer
	for _, t := range tables {
		means, err := meanOutcomes(splitsPerTable, func(seed string) ([]outcome, error) { return l.scoreSplit(t, seed, contenders) })
		if err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		}
		outcomes = append(outcomes, means)
		fmt.Printf("| %s |", t.name)
		for _, o := range means[:shown] {
			fmt.Printf(" %.3f, %.2f s |", o.Miss, o.Seconds)
		}
		fmt.Println()
	}
	sumUp(names, outcomes)
	return nil
}

func commandNames(contenders []string) (names []string) {
	for _, flags := range contenders {
		names = append(names, "`"+strings.TrimSpace("train "+flags)+"`")
	}
	return names
}

// meanOutcomes returns each trainer's mean outcome over the splits.
func meanOutcomes(splits int, score func(seed string) ([]outcome, error)) (means []outcome, err error) {
	for split := range splits {
		outcomes, err := score(strconv.Itoa(split))
		if err != nil {
			return nil, err
		}
		if means == nil {
			means = make([]outcome, len(outcomes))
		}
		for i, o := range outcomes {
			means[i].Miss += o.Miss / float64(splits)
			means[i].Seconds += o.Seconds / float64(splits)
		}
	}
	return means, nil
}

// onSplit returns the command that trains on the split that a peer has written, with one thread.
func (l *lab) onSplit(t publicTable, flags, seed string) []string {
	return append(l.train(l.path("train.csv"), flags), seed, "-test", l.path("test.csv"), "-task", t.task.String(), "-workers", "1")
}

func (l *lab) scoreSplit(t publicTable, seed string, contenders []string) ([]outcome, error) {
	// The script also writes the split, as train.csv and test.csv.
	out, err := output(l.python("sklearn_models.py", t.path, t.task.String(), l.dir, seed)...)
	if err != nil {
		return nil, err
	}
	var outcomes []outcome
	if err := json.Unmarshal(out, &outcomes); err != nil {
		return nil, err
	}
	for _, flags := range contenders {
		r, err := l.measure(l.onSplit(t, flags, seed)...)
		if err != nil {
			return nil, err
		}
		outcomes = append(outcomes, outcome{Miss: r.miss(t.task), Seconds: r.cpu})
	}
	return outcomes, nil
}

// sumUp prints each trainer's geometric means over the tables.
func sumUp(names []string, outcomes [][]outcome) {
	heading("trainer", "error × MLP", "× boosting", "× linear", "× linear, worst table", "CPU time", "× MLP")
	for i, name := range names {
		var seconds, timeRatios []float64
		missRatios := make([][]float64, len(peerNames))
		for _, table := range outcomes {
			seconds = append(seconds, table[i].Seconds)
			timeRatios = append(timeRatios, table[i].Seconds/table[mlpPeer].Seconds)
			for peer := range missRatios {
				missRatios[peer] = append(missRatios[peer], (table[i].Miss+missFloor)/(table[peer].Miss+missFloor))
			}
		}
		fmt.Printf("| %s |", name)
		for _, peer := range []int{mlpPeer, boostingPeer, linearPeer} {
			fmt.Printf(" %.2f |", stat.GeometricMean(missRatios[peer], nil))
		}
		fmt.Printf(" %.2f | %.2f s | %.2f |\n",
			slices.Max(missRatios[linearPeer]), stat.GeometricMean(seconds, nil), stat.GeometricMean(timeRatios, nil))
	}
}
