package suites_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/suites"
)

func ExampleLoad() {
	functions, err := suites.Load("classic", []string{"sphere", "F6"}, suites.Options{Dim: 2, Shift: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range functions {
		res, err := metaheur.Minimize(context.Background(), f.Problem, metaheur.ClbGWO{}, metaheur.Settings{Evaluations: f.Evaluations})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s (%s): error %.3f\n", f.Name, f.Title, f.Error(res.Value))
	}
	// Output:
	// classic-F1-shifted (sphere): error 0.000
	// classic-F6-shifted (step): error 0.000
}
