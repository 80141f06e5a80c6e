package main

import (
	"context"
	"fmt"
	"time"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// neurons times how soon a search of one unit at a time reaches the objective at which that of the whole vector ends.
func (l *lab) neurons() error {
	tables, err := l.tablesIn("tables")
	if err != nil {
		return err
	}
	heading("table", "objective", "whole vector", "neurons in turn", "× sooner")
	var speedUps []float64
	for _, t := range tables {
		speedUp, err := catchUp(t)
		if err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		}
		speedUps = append(speedUps, speedUp)
	}
	fmt.Printf("\nOn the median table: %.0f times sooner\n", median(speedUps, itself))
	return nil
}

// catchUp prints the row of one table. It returns the ratio of the times, or 0 if the objective is not reached.
func catchUp(t publicTable) (float64, error) {
	data, err := datasets.Load(t.path, datasets.Options{Task: t.task})
	if err != nil {
		return 0, err
	}
	c := trainers.Config{
		Hidden:     []int{16},
		Activation: new(nn.Tanh),
		L2:         new(0.3 / float64(data.Len())),
		Validation: new(0.0),
		Algorithm:  metaheur.ClbGWO{},
		Scope:      trainers.Whole,
		Search:     metaheur.Settings{Seed: 1, Workers: 1},
	}
	goal, slow, err := timeFit(data, c)
	if err != nil {
		return 0, err
	}
	c.Scope = trainers.Neurons
	c.Search.Target = &goal
	reached, fast, err := timeFit(data, c)
	if err != nil {
		return 0, err
	}
	speedUp := slow / fast
	if reached > goal {
		speedUp = 0
	}
	fmt.Printf("| %s | %.4f | %.2f s | %.3f s | %.0f |\n", t.name, goal, slow, fast, speedUp)
	return speedUp, nil
}

// timeFit returns the objective at which a fit ends, and the seconds that it takes, encoding included.
func timeFit(data *datasets.Dataset, c trainers.Config) (objective, seconds float64, err error) {
	began := time.Now()
	model, err := trainers.Fit(context.Background(), data, c)
	if err != nil {
		return 0, 0, err
	}
	return model.Training().Best, time.Since(began).Seconds(), nil
}
