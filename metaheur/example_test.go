package metaheur_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

func bowl(x []float64) float64 { return (x[0]-3)*(x[0]-3) + (x[1]+1)*(x[1]+1) }

func ExampleMinimize() {
	p := metaheur.Problem{Lower: []float64{-10, -10}, Upper: []float64{10, 10}, Func: bowl}
	res, err := metaheur.Minimize(context.Background(), p, metaheur.ClbGWO{}, metaheur.Settings{Evaluations: 10_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f after %d evaluations\n", res.X, res.Evaluations)
	// Output: [3.000 -1.000] after 10000 evaluations
}

func ExampleStepper() {
	p := metaheur.Problem{Lower: []float64{-10, -10}, Upper: []float64{10, 10}}
	stepper, err := metaheur.NewStepper(p, metaheur.MRGWO{}, metaheur.Settings{Evaluations: 10_000})
	if err != nil {
		log.Fatal(err)
	}
	for points := stepper.Ask(); points != nil; points = stepper.Ask() {
		values := make([]float64, len(points))
		for i, x := range points {
			values[i] = bowl(x) // or send the points to a simulator
		}
		if err := stepper.Tell(values); err != nil {
			log.Fatal(err)
		}
	}
	res, err := stepper.Close()
	fmt.Printf("%.2f %v\n", res.X, err)
	// Output: [3.00 -1.00] <nil>
}
