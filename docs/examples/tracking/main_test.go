package main

import (
	"slices"
	"testing"

	"github.com/wolfnet-go/wolfnet/trainers"
)

func TestControllersTrack(t *testing.T) {
	for _, kind := range []trainers.Kind{trainers.TSK, trainers.MLP} {
		var errors []float64
		for seed := range uint64(5) {
			controller, err := train(kind, seed+1)
			if err != nil {
				t.Fatal(err)
			}
			errors = append(errors, simulate(controller, func(int, float64) {}))
		}
		slices.Sort(errors)
		if t.Logf("%v: %.4f", kind, errors); errors[2] > 0.035 {
			t.Errorf("%v: the median RMSE is %v", kind, errors[2])
		}
	}
}
