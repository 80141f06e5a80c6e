package main

import (
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestTheDefaultMatchesLeastSquaresOnDesigns(t *testing.T) {
	for _, d := range []design{centralComposite(2, 1, false), centralComposite(4, 1, false), centralComposite(5, 3, true), boxBehnken(3, 3)} {
		var all []float64
		for _, noise := range []float64{0.02, 0.25} {
			ratios, _, err := d.compare(noise, 6)
			if err != nil {
				t.Fatal(err)
			}
			all = append(all, ratios...)
		}
		if mean := stat.Mean(all, nil); mean > 1.25 {
			t.Errorf("%s, %d runs: %.2f times the error of least squares", d.name, len(d.runs), mean)
		}
	}
}
