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

// A publicTable is a file of the folder tables/. Its target is the last column.
type publicTable struct {
	name, path string
	task       datasets.Task
}

// publicTables lists the files c_*.csv, whose targets are classes, and r_*.csv, whose targets are numbers.
func (l *lab) publicTables() ([]publicTable, error) {
	pattern := filepath.Join(l.data, "tables", "[cr]_*.csv")
	paths, err := filepath.Glob(pattern)
	if err != nil {
		return nil, err
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("no file matches %s", pattern)
	}
	var tables []publicTable
	for _, path := range paths {
		t := publicTable{name: strings.TrimSuffix(filepath.Base(path), ".csv"), path: path, task: datasets.Regress}
		if strings.HasPrefix(t.name, "c_") {
			t.task = datasets.Classify
		}
		tables = append(tables, t)
	}
	return tables, nil
}

// An outcome is a trainer's test error, 1 − accuracy or √(1 − R²), and its CPU time.
type outcome struct{ Miss, Seconds float64 }

func (r reading) miss(task datasets.Task) float64 {
	if task == datasets.Regress {
		return math.Sqrt(1 - r.Test["r2"])
	}
	return 1 - r.Test["accuracy"]
}

// tableAlgorithms are tried on the tables: the wolves, and random search.
var tableAlgorithms = []string{"clbgwo", "gwo", "mrgwo", "fsgwo", "gwocsa", "ggwo", "random"}

// tables compares the default, a single network, and each of those algorithms one unit at a time.
func (l *lab) tables() error {
	contenders := []string{"", "-ensemble 1"}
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
	tables, err := l.publicTables()
	if err != nil {
		return err
	}
	names := slices.Clone(peerNames)
	for _, flags := range contenders {
		names = append(names, "`"+strings.TrimSpace("train "+flags)+"`")
	}
	shown := len(peerNames) + 1
	heading(append([]string{"table"}, names[:shown]...)...)
	var outcomes [][]outcome // by table, then by trainer
	for _, t := range tables {
		means, err := l.scoreTable(t, contenders)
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

// scoreTable returns each trainer's mean outcome over the splits.
func (l *lab) scoreTable(t publicTable, contenders []string) ([]outcome, error) {
	means := make([]outcome, len(peerNames)+len(contenders))
	for split := range splitsPerTable {
		outcomes, err := l.scoreSplit(t, strconv.Itoa(split), contenders)
		if err != nil {
			return nil, err
		}
		for i, o := range outcomes {
			means[i].Miss += o.Miss / splitsPerTable
			means[i].Seconds += o.Seconds / splitsPerTable
		}
	}
	return means, nil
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
		command := l.train(l.path("train.csv"), flags)
		command = append(command, seed, "-test", l.path("test.csv"), "-task", t.task.String(), "-workers", "1")
		r, err := l.measure(command...)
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
