package main

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
)

// A league table with fewer rows is tested on each third in turn, and a longer one on the first.
const shortLeagueRows = 5000

// The peers come first among the outcomes of a league table, in the order of boosted_trees.py. The default is next.
var (
	leaguePeers      = []string{"CatBoost", "LightGBM"}
	leagueContenders = []string{"", "-boost off", "-algo clbgwo"}
)

// league compares Wolfnet with CatBoost and LightGBM on TabArena's tables and by its measures, all on one thread.
func (l *lab) league() error {
	tables, err := l.tablesIn("league")
	if err != nil {
		return err
	}
	heading("table", "CatBoost", "`train`", "error × CatBoost", "model", "`predict` × `-boost off`")
	var outcomes [][]outcome // by table, then by trainer
	for _, t := range tables {
		means, err := l.scoreLeagueTable(t)
		if err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		}
		outcomes = append(outcomes, means)
		size, slowdown, err := l.costOfRules(l.path("test.csv"))
		if err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		}
		peer, own := means[0], means[len(leaguePeers)]
		fmt.Printf("| %s | %.4g, %.2f s | %.4g, %.2f s | %.3f | %.2f MB | %.1f |\n",
			t.name, peer.Miss, peer.Seconds, own.Miss, own.Seconds, own.Miss/peer.Miss, size, slowdown)
	}
	sumUpLeague(outcomes)
	return nil
}

// scoreLeagueTable returns each trainer's mean outcome. It leaves the last split, and each contender's model of it.
func (l *lab) scoreLeagueTable(t publicTable) ([]outcome, error) {
	d, err := datasets.Load(t.path, datasets.Options{Task: t.task})
	if err != nil {
		return nil, err
	}
	splits := 1
	if d.Len() < shortLeagueRows {
		splits = 3
	}
	return meanOutcomes(splits, func(third string) ([]outcome, error) { return l.scoreThird(t, third, len(d.Classes())) })
}

func (l *lab) scoreThird(t publicTable, third string, classes int) ([]outcome, error) {
	out, err := output(l.python("boosted_trees.py", t.path, t.task.String(), l.dir, third)...)
	if err != nil {
		return nil, err
	}
	var outcomes []outcome
	if err := json.Unmarshal(out, &outcomes); err != nil {
		return nil, err
	}
	for i, flags := range leagueContenders {
		r, err := l.measure(append(l.onSplit(t, flags, third), "-out", l.modelOf(i))...)
		if err != nil {
			return nil, err
		}
		miss := r.Test["log_loss"]
		switch classes {
		case 0:
			miss = r.Test["rmse"]
		case 2:
			miss = 1 - r.Test["auc"]
		}
		outcomes = append(outcomes, outcome{Miss: miss, Seconds: r.cpu})
	}
	return outcomes, nil
}

// modelOf returns the path of a contender's model. The first is the default, and the second is without rules.
func (l *lab) modelOf(contender int) string {
	return l.path("model" + strconv.Itoa(contender) + ".json")
}

// costOfRules returns the megabytes of the default model, and the time of train predict on a table over that without rules.
func (l *lab) costOfRules(table string) (size, slowdown float64, err error) {
	file, err := os.Stat(l.modelOf(0))
	if err != nil {
		return 0, 0, err
	}
	var times [2][]float64
	for range l.repeats {
		for i := range times {
			r, err := l.measure(l.path("train"), "predict", "-model", l.modelOf(i), "-data", table, "-out", l.path("predictions.csv"))
			if err != nil {
				return 0, 0, err
			}
			times[i] = append(times[i], r.wall)
		}
	}
	return float64(file.Size()) / 1e6, median(times[0], itself) / median(times[1], itself), nil
}

// sumUpLeague prints each trainer's geometric means over the tables.
func sumUpLeague(outcomes [][]outcome) {
	heading("trainer", "error × CatBoost", "worst table", "× LightGBM", "CPU time", "× CatBoost")
	for i, name := range slices.Concat(leaguePeers, commandNames(leagueContenders)) {
		var overCatBoost, overLightGBM, seconds, timeRatios []float64
		for _, table := range outcomes {
			overCatBoost = append(overCatBoost, table[i].Miss/table[0].Miss)
			overLightGBM = append(overLightGBM, table[i].Miss/table[1].Miss)
			seconds = append(seconds, table[i].Seconds)
			timeRatios = append(timeRatios, table[i].Seconds/table[0].Seconds)
		}
		mean := func(v []float64) float64 { return stat.GeometricMean(v, nil) }
		fmt.Printf("| %s | %.3f | %.2f | %.3f | %.2f s | %.2f |\n",
			name, mean(overCatBoost), slices.Max(overCatBoost), mean(overLightGBM), mean(seconds), mean(timeRatios))
	}
}
