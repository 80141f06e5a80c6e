package main

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// freshEpisodes is how many a controller is judged on after its training.
const freshEpisodes = 1000

// noisy trains the default network on each simulation with each algorithm, on the default budget.
func (l *lab) noisy() error {
	tasks := controlTasks()
	columns := []string{"algorithm"}
	for _, t := range tasks {
		columns = append(columns, t.name)
	}
	heading(append(columns, "reported, off by")...)
	for _, name := range []string{"sepcmaes", "cmaes", "crfmnes", "pgpe", "clbgwo"} {
		algorithm, err := metaheur.Parse(name)
		if err != nil {
			return err
		}
		fmt.Printf("| `%s` |", name)
		var misses []float64
		for _, t := range tasks {
			var costs []float64
			for seed := range uint64(3 * l.repeats) {
				reported, fresh, err := t.train(algorithm, seed+1)
				if err != nil {
					return err
				}
				costs = append(costs, fresh)
				misses = append(misses, math.Abs(reported/fresh-1))
			}
			fmt.Printf(" %.3g (%.3g) |", median(costs, itself), slices.Max(costs))
		}
		fmt.Printf(" %.1f%% |\n", 100*median(misses, itself))
	}
	return nil
}

// train returns the cost that a training reports, and the mean on episodes of its own.
func (t controlTask) train(a metaheur.Algorithm, seed uint64) (reported, fresh float64, err error) {
	ctx := context.Background()
	o := trainers.Objective{Inputs: t.inputs, Outputs: t.outputs, Simulate: t.simulate}
	m, err := trainers.Optimize(ctx, o, trainers.Config{Algorithm: a, Search: metaheur.Settings{Seed: seed}})
	if err != nil {
		return 0, 0, err
	}
	for episode := range uint64(freshEpisodes) {
		cost, err := t.simulate(ctx, m, episode)
		if err != nil {
			return 0, 0, err
		}
		fresh += cost / freshEpisodes
	}
	return m.Training().Best, fresh, nil
}
