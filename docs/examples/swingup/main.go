// Command swingup trains a controller to swing a pole up from a cart and balance it, and plots an episode.
// Each episode starts at random, so the objective is noisy. The task is the easy swing-up of EvoJAX.
//
//	go run ./docs/examples/swingup -seed 1 -out model.json -plot swingup.png
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

const (
	// sideBySide is the number of episodes that a candidate plays for each seed.
	sideBySide   = 4
	testEpisodes = 200
	// testSeed selects episodes that training does not see: its seeds are hashes.
	testSeed = 0
)

func train(ctx context.Context, algorithm metaheur.Algorithm, search metaheur.Settings) (*trainers.Model, error) {
	objective := trainers.Objective{
		Inputs:  inputs,
		Outputs: []trainers.Variable{{Name: "push", Min: -1, Max: 1}},
		Simulate: func(_ context.Context, m *trainers.Model, seed uint64) (float64, error) {
			reward, err := play(m, seed, sideBySide, nil)
			return -reward, err
		},
	}
	return trainers.Optimize(ctx, objective, trainers.Config{Hidden: []int{32}, Algorithm: algorithm, Search: search})
}

func main() {
	var search metaheur.Settings
	flag.Uint64Var(&search.Seed, "seed", 1, "seed of the search")
	flag.IntVar(&search.Evaluations, "evals", 80_000, "candidates to try")
	algo := flag.String("algo", "pgpe", "the algorithm")
	out := flag.String("out", "", "where to save the controller, such as model.json")
	picture := flag.String("plot", "swingup.png", "where to draw an episode; nowhere if empty")
	flag.Parse()
	log.SetFlags(0)
	if err := run(*algo, search, *out, *picture); err != nil {
		log.Fatal(err)
	}
}

func run(algo string, search metaheur.Settings, out, picture string) error {
	algorithm, err := metaheur.Parse(algo)
	if err != nil {
		return err
	}
	// Ctrl-C ends the training, and the best controller so far is kept.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	controller, trainErr := train(ctx, algorithm, search)
	if controller == nil {
		return trainErr
	}
	if out != "" {
		if err := controller.Save(out); err != nil {
			return err
		}
	}

	fresh, err := play(controller, testSeed, testEpisodes, nil)
	if err != nil {
		return err
	}
	record := controller.Training()
	fmt.Printf("%v, trained by %s in %.0f s\n", controller.Network(), record.Algorithm, record.Elapsed.Seconds())
	fmt.Printf("reported reward: %.1f\n", -record.Best)
	fmt.Printf("mean reward on %d fresh episodes: %.1f\n", testEpisodes, fresh)
	if picture != "" {
		if err := draw(controller, picture); err != nil {
			return err
		}
	}
	return trainErr
}

func draw(controller *trainers.Model, path string) error {
	var height, position plotter.XYs
	_, err := play(controller, testSeed, 1, func(carts []cart) {
		for _, c := range carts {
			seconds := float64(len(height)+1) * timeStep
			height = append(height, plotter.XY{X: seconds, Y: c.cos})
			position = append(position, plotter.XY{X: seconds, Y: c.x})
		}
	})
	if err != nil {
		return err
	}
	p := plot.New()
	p.X.Label.Text = "seconds"
	p.Y.Min, p.Y.Max = -1.1, 1.1
	if err := plotutil.AddLines(p, "height of the pole, cos θ", height, "position of the cart, x", position); err != nil {
		return err
	}
	return p.Save(20*vg.Centimeter, 9*vg.Centimeter, path)
}
