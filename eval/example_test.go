package eval_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

func ExampleCampaign() {
	sine, err := datasets.Load("sine", datasets.Options{})
	if err != nil {
		log.Fatal(err)
	}
	problem, err := eval.DataProblem("sine", sine, eval.Protocol{})
	if err != nil {
		log.Fatal(err)
	}
	results, err := eval.Campaign{
		Problems:   []eval.Problem{problem},
		Algorithms: []metaheur.Algorithm{metaheur.DFGN{}, metaheur.Random{}},
		Runs:       3,
	}.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, name := range results.Algorithms {
		fmt.Println(name, "has a median", problem.Metric, "under 0.01:", results.Median(problem.Name, name) < 0.01)
	}
	// Output:
	// dfgn has a median test rmse under 0.01: true
	// random has a median test rmse under 0.01: false
}
