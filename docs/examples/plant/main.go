// Command plant identifies a non-linear plant with a 2-5-1 RBF network, and plots
// the error with and without online adaptation when the plant's gain drifts.
//
//	go run ./docs/examples/plant -plot plant.png
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func main() {
	path := flag.String("plot", "plant.png", "where to draw the result")
	flag.Parse()
	if err := run(*path); err != nil {
		log.Fatal(err)
	}
}

func run(path string) error {
	data, err := datasets.Load("plant", datasets.Options{})
	if err != nil {
		return err
	}
	fixed, err := trainers.Fit(context.Background(), data, trainers.Config{Net: trainers.RBF, Hidden: []int{5}, Algorithm: metaheur.MRGWO{}})
	if err != nil {
		return err
	}
	scores, err := eval.Score(fixed, data)
	if err != nil {
		return err
	}
	fmt.Printf("%v identifies the plant with an RMSE of %.2g\n", fixed.Network(), scores[eval.RMSE])

	adapted, update, err := fixed.Adapt(0.15, 0.05)
	if err != nil {
		return err
	}
	var misses [2]plotter.XYs
	for k, y := 1.0, 0.0; k < 2000*math.Pi; k++ {
		u, gain := math.Sin(k/1000), 1.0
		if k > 4000 {
			gain = 0.8
		}
		in, out := []float64{u, y}, []float64{0}
		y = gain*u*u*u + y/(1+y*y)
		for i, m := range []*trainers.Model{fixed, adapted} {
			if _, err := m.PredictRow(out, in); err != nil {
				return err
			}
			misses[i] = append(misses[i], plotter.XY{X: k, Y: out[0] - y})
		}
		if err := update(in, []float64{y}); err != nil {
			return err
		}
	}
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text, p.Legend.Left = "The plant's gain drops at step 4000", "step", "prediction error", true
	if err := plotutil.AddLines(p, "fixed", misses[0], "adapting online", misses[1]); err != nil {
		return err
	}
	return p.Save(20*vg.Centimeter, 9*vg.Centimeter, path)
}
