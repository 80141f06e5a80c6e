package frames_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/interop/frames"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

const fruit = `weight,skin,fruit
150.5,smooth,apple
172.1,smooth,apple
?,smooth,apple
81.3,hairy,kiwi
74.9,hairy,kiwi
90.2,hairy,kiwi
`

func Example() {
	data, err := frames.Dataset(dataframe.ReadCSV(strings.NewReader(fruit)), datasets.Options{})
	if err != nil {
		log.Fatal(err)
	}
	model, err := trainers.Fit(context.Background(), data, trainers.Config{})
	if err != nil {
		log.Fatal(err)
	}
	answers, err := frames.Predict(model, dataframe.ReadCSV(strings.NewReader("skin,weight\nhairy,77\nsmooth,160\n")))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answers.Names(), answers.Col("fruit"))
	// Output: [fruit score_apple score_kiwi] [kiwi apple]
}

func TestCellsSurvive(t *testing.T) {
	df := dataframe.New(
		series.New([]float64{1.23456789e-9, 2e-9, 5e-9}, series.Float, "tiny"),
		series.New([]string{"0.1234567891", "?", "7"}, series.String, "marked"),
		series.New([]string{"4", "NaN", "9"}, series.Int, "whole"),
		series.New([]bool{true, false, true}, series.Bool, "flag"),
		series.New([]float64{0.5, 1.5, 2.7}, series.Float, "y"),
	)
	d, err := frames.Dataset(df, datasets.Options{})
	if err != nil {
		t.Fatal(err)
	}
	first, second := make([]float64, 4), make([]float64, 4)
	d.Row(first, 0)
	d.Row(second, 1)
	if !slices.Equal(first, []float64{1.23456789e-9, 0.1234567891, 4, 1}) || !math.IsNaN(second[1]) || !math.IsNaN(second[2]) || second[3] != 0 {
		t.Errorf("rows are %v and %v", first, second)
	}
}

func TestBadFrames(t *testing.T) {
	stray := "x,y\n" + strings.Repeat("1.5,a\n2.5,b\n", 6) + "oops,a\n"
	for want, csv := range map[string]string{`row 13, column "x": "oops"`: stray, "frame: ": "a,b\n1\n"} {
		if _, err := frames.Dataset(dataframe.ReadCSV(strings.NewReader(csv)), datasets.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestResults(t *testing.T) {
	df := frames.Results(&eval.Results{Records: []eval.Record{
		{Problem: "=p", Algorithm: metaheur.Name(metaheur.GWO{}), Run: 1, Seed: math.MaxUint64, Best: 1e-30, Test: eval.Scores{eval.R2: 0.5}},
		{Problem: "q", Run: 2, Best: 3},
	}})
	if df.Err != nil || df.Ncol() != 11 || df.Col("best").Float()[0] != 1e-30 || !math.IsNaN(df.Col("test_r2").Float()[1]) ||
		df.Col("seed").Records()[0] != "18446744073709551615" || df.Col("problem").Records()[0] != "=p" {
		t.Error(df)
	}
}
