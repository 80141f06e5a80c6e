package suites_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/wolfnet-go/wolfnet/metaheur/suites"
)

func ExampleNewFront() {
	front, err := suites.NewFront([][]float64{{0, 10}, {10, 0}, {20, 20}})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(front.Points(), front.ReferencePoint())
	fmt.Println(front.IGDPlus([][]float64{{0, 10}}), front.Hypervolume([][]float64{{0, 10}}))
	// Output:
	// [[0 10] [10 0]] [11 11]
	// 5 11
}

func TestNewFrontRefusesWhatCannotBeScored(t *testing.T) {
	for name, values := range map[string][][]float64{
		"no points":     nil,
		"one objective": {{1}, {2}},
		"ragged":        {{0, 1}, {1, 0, 0}},
		"NaN":           {{0, 1}, {1, math.NaN()}},
		"infinite":      {{0, math.Inf(1)}, {1, 0}},
		"one point":     {{0, 0}, {1, 1}},
	} {
		if _, err := suites.NewFront(values); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
