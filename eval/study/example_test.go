package study_test

import (
	"context"
	"fmt"
	"io"
	"log"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/study"
)

func ExampleRun() {
	data, err := datasets.Load("iris", datasets.Options{})
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	findings, err := study.Run(ctx, study.Plan{Train: data, Folds: 3})
	if err != nil {
		log.Fatal(err)
	}
	ranked, err := findings.Importance()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the model relies most on a measure of the %.5s\n", ranked[0].Input)
	if err := findings.WriteReport(ctx, io.Discard); err != nil { // or to a file
		log.Fatal(err)
	}
	// Output: the model relies most on a measure of the petal
}
