package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// controller times the ways of asking a small network for its action.
func (l *lab) controller() error {
	const inputs, states = 5, 1 << 15
	rnd := rand.New(rand.NewPCG(1, 1))
	raw := make([]float64, inputs*states)
	for i := range raw {
		raw[i] = between(rnd, 1)
	}
	out := make([]float64, states)
	heading("tanh network", "`PredictRow`", "`PredictBatch`, 1 state", "4 states", "32 states")
	for _, hidden := range [][]int{{16}, {32}, {64, 64}} {
		m, err := untrainedController(inputs, hidden)
		if err != nil {
			return err
		}
		sizes := []int{0, 1, 4, 32} // 0 stands for PredictRow
		times := make([][]float64, len(sizes))
		for range 3 * l.repeats {
			for k, size := range sizes {
				began := time.Now()
				if err := answerAll(m, out, raw, size); err != nil {
					return err
				}
				times[k] = append(times[k], float64(time.Since(began))/states)
			}
		}
		byRow := median(times[0], itself)
		fmt.Printf("| %v | %.0f ns |", m.Network(), byRow)
		for _, batched := range times[1:] {
			fmt.Printf(" %.1f × |", byRow/median(batched, itself))
		}
		fmt.Println()
	}
	return nil
}

func untrainedController(inputs int, hidden []int) (*trainers.Model, error) {
	o := trainers.Objective{
		Inputs:   within(slices.Repeat([]float64{1}, inputs)...),
		Outputs:  within(1),
		Simulate: func(context.Context, *trainers.Model, uint64) (float64, error) { return 0, nil },
	}
	return trainers.Optimize(context.Background(), o, trainers.Config{Hidden: hidden, Search: metaheur.Settings{Evaluations: 1}})
}

// answerAll asks m about every state in raw: in batches of the given size, or by PredictRow if that is 0.
func answerAll(m *trainers.Model, out, raw []float64, size int) (err error) {
	inputs := len(raw) / len(out)
	for i := 0; i < len(out) && err == nil; i += max(size, 1) {
		if size == 0 {
			_, err = m.PredictRow(out[i:i+1], raw[i*inputs:][:inputs])
		} else {
			err = m.PredictBatch(out[i:i+size], raw[i*inputs:][:size*inputs])
		}
	}
	return err
}
