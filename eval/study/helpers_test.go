package study

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/testenv"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func TestMain(m *testing.M) { testenv.FixPropertySeed(m) }

// must returns v. Its panic fails the test with the caller in the trace.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func parse(name, text string, o datasets.Options) *datasets.Dataset {
	return must(datasets.New(must(datasets.Read(strings.NewReader(text), name, o)), o))
}

// generate draws uniform inputs, x1 and so on.
func generate(rows, inputs int, task datasets.Task, target func(x []float64, rnd *rand.Rand) float64) *datasets.Dataset {
	rnd := rand.New(rand.NewPCG(1, 1))
	x, y := make([][]float64, rows), make([]float64, rows)
	for i := range x {
		for range inputs {
			x[i] = append(x[i], rnd.Float64())
		}
		y[i] = target(x[i], rnd)
	}
	return must(datasets.FromRows(x, y, task))
}

// friedman is problem 1 of Friedman (1991).
func friedman(x []float64, rnd *rand.Rand) float64 {
	return 10*math.Sin(math.Pi*x[0]*x[1]) + 20*(x[2]-0.5)*(x[2]-0.5) + 10*x[3] + 5*x[4] + rnd.NormFloat64()
}

// heldOut returns the plan that tests on a quarter of d.
func heldOut(d *datasets.Dataset, c trainers.Config) Plan {
	train, test, err := d.Split(0.25, 1)
	return must(Plan{Train: train, Test: test, Config: c}, err)
}

var brief = trainers.Config{Hidden: []int{3}, Search: metaheur.Settings{Evaluations: 300}}

// loads is a daily series that follows the heat, and not the noise.
func loads(o datasets.Options) *datasets.Dataset {
	rnd := rand.New(rand.NewPCG(1, 1))
	text := "day,noise,heat,load\n"
	for i := range 120 {
		heat := rnd.Float64()
		text += fmt.Sprintf("2024-%02d-%02d,%v,%v,%v\n", 1+i/28, 1+i%28, rnd.Float64(), heat, 10*heat+0.1*rnd.Float64())
	}
	return parse("loads", text, o)
}

func predictionsOf(f *Findings) [][]string {
	var b bytes.Buffer
	return must(csv.NewReader(must(&b, f.WritePredictions(&b))).ReadAll())
}
