package optimize_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/optimize"
)

func ExampleInputs() {
	// A factorial design in coded units, whose response peaks at (0.5, 0.5).
	var x [][]float64
	var y []float64
	for i := range 18 {
		a, b := float64(i%3-1), float64(i/3%3-1)
		x, y = append(x, []float64{a, b}), append(y, 10-square(a-0.5)-square(b-0.5))
	}
	d, err := datasets.FromRows(x, y, datasets.Regress)
	if err != nil {
		log.Fatal(err)
	}
	m, err := trainers.Fit(context.Background(), d, trainers.Config{})
	if err != nil {
		log.Fatal(err)
	}
	r, err := optimize.Inputs(context.Background(), m, optimize.Query{
		Goals: []optimize.Goal{{Expression: m.Encoder().Targets[0].Name, Maximize: true}},
		Where: []string{"x1 + x2 <= 0.4"},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f gives %.1f\n", r.Points[0].X, r.Points[0].Outputs)
	// Output: [0.2 0.2] gives [9.8]
}
