package main

import (
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
)

// tuners compares ways to tune the thresholds and slopes of boosted rules, on the smaller league tables and without a network.
func (l *lab) tuners() error {
	const program = "github.com/wolfnet-go/wolfnet/trainers/internal/boost/scorerules"
	if _, err := output("go", "build", "-o", l.path("scorerules"), program); err != nil {
		return err
	}
	tables, err := l.tablesIn("league")
	if err != nil {
		return err
	}
	tuners := slices.Concat([]string{"mutation", "none"}, tableAlgorithms)
	lossRatios, timeRatios := make([][]float64, len(tuners)), make([][]float64, len(tuners))
	for _, t := range tables {
		d, err := datasets.Load(t.path, datasets.Options{Task: t.task})
		if err != nil {
			return err
		}
		if d.Len() >= shortLeagueRows {
			continue
		}
		for seed := range l.repeats {
			var first reading
			for i, tuner := range tuners {
				r, err := l.measure(l.path("scorerules"), t.path, t.task.String(), tuner, strconv.Itoa(seed))
				if err != nil {
					return err
				}
				if i == 0 {
					first = r
				}
				lossRatios[i] = append(lossRatios[i], r.Best/first.Best)
				timeRatios[i] = append(timeRatios[i], r.Seconds/first.Seconds)
			}
		}
	}
	heading("tuner", "out-of-fold loss × mutation", "standard error", "time × mutation")
	for i, tuner := range tuners {
		standardError := stat.StdErr(stat.StdDev(lossRatios[i], nil), float64(len(lossRatios[i])))
		fmt.Printf("| %s | %.3f | %.3f | %.1f |\n",
			tuner, stat.GeometricMean(lossRatios[i], nil), standardError, stat.GeometricMean(timeRatios[i], nil))
	}
	return nil
}
