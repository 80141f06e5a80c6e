package main

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// selection compares the default with and without -select, on the default split of each table and on all cores.
func (l *lab) selection() error {
	tables, err := l.tablesIn("tables")
	if err != nil {
		return err
	}
	heading("table", "inputs", "chosen", "error with all", "with the chosen", "time")
	var shares, ratios, times []float64
	for _, t := range tables {
		var readings [2]reading
		for i, flag := range []string{"", "-select"} {
			readings[i], err = l.measure(append(l.train(t.path, flag), "1", "-task", t.task.String())...)
			if err != nil {
				return fmt.Errorf("%s: %w", t.name, err)
			}
		}
		all, chosen := readings[0], readings[1]
		fmt.Printf("| %s | %d | %d | %.3f | %.3f | %.1f s |\n",
			t.name, all.Features, len(chosen.Selected), all.miss(t.task), chosen.miss(t.task), chosen.wall)
		shares = append(shares, float64(len(chosen.Selected))/float64(all.Features))
		ratios = append(ratios, (chosen.miss(t.task)+missFloor)/(all.miss(t.task)+missFloor))
		times = append(times, chosen.wall)
	}
	heading("share kept, median", "error × all inputs", "best table", "worst table", "time, median", "longest")
	fmt.Printf("| %.2f | %.2f | %.2f | %.2f | %.1f s | %.1f s |\n", median(shares, itself),
		stat.GeometricMean(ratios, nil), slices.Min(ratios), slices.Max(ratios), median(times, itself), slices.Max(times))
	return nil
}
