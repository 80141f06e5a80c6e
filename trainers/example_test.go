package trainers_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func ExampleFit() {
	iris, err := datasets.Load("iris", datasets.Options{})
	if err != nil {
		log.Fatal(err)
	}
	model, err := trainers.Fit(context.Background(), iris, trainers.Config{Algorithm: metaheur.ClbGWO{}})
	if err != nil {
		log.Fatal(err)
	}
	scores := make([]float64, model.Outputs())
	class, err := model.PredictRow(scores, []float64{7.2, 3.0, 6.1, 2.2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(model.Encoder().Classes[class])
	// Output: virginica
}
