package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/optimize"
)

// optimize measures the search of a model for its best inputs.
func (l *lab) optimize() error {
	for _, part := range []func() error{l.knownOptima, l.mixtures, l.searchTimes} {
		if err := part(); err != nil {
			return err
		}
		fmt.Println()
	}
	return nil
}

// A process has inputs x0, x1 and so on that are uniform from 0 to 1, and then categories. Its response is y.
type process struct {
	name       string
	numbers    int
	categories []int // the number of each one's values
	response   func(x []float64) float64
	where      []string
	best       float64
}

func square(x float64) float64 { return x * x }

func bump(x []float64) float64 {
	return math.Exp(-3*square(x[0]-0.7) - 2*square(x[1]-0.3) - 2*square(x[2]-0.55))
}

func knownProcesses() []process {
	return []process{
		{name: "peak, 3 of 5 inputs", numbers: 5, response: bump, best: 1},
		{name: "corner, 4 inputs", numbers: 4, best: 4.5, response: func(x []float64) float64 { return floats.Sum(x) + x[0]*x[1]/2 }},
		{name: "a category moves the peak", numbers: 2, categories: []int{4}, best: 0.6, response: func(x []float64) float64 {
			k := int(x[2])
			return []float64{0, 0.6, 0.3, 0.1}[k] - 2*square(x[0]-[]float64{0.5, 0.8, 0.3, 0.6}[k]) - square(x[1]-0.4)
		}},
		{name: "3 categories of 12, 8 and 5", numbers: 2, categories: []int{12, 8, 5}, best: 3, response: func(x []float64) float64 {
			effects := math.Mod(5*x[2], 12)/11 + math.Mod(3*x[3], 8)/7 + math.Mod(2*x[4], 5)/4
			return effects - 2*square(x[0]-0.6) - 2*square(x[1]-0.3)
		}},
		// On the line, the squares are least where each input gives up its share of 0.3, inversely to its weight.
		{
			name: "a limit cuts off the peak", numbers: 3, response: bump,
			where: []string{"x0 + x1 <= 0.7"}, best: bump([]float64{0.58, 0.12, 0.55}),
		},
	}
}

// draw returns rows of the inputs, and their true responses.
func (p process) draw(n int, rnd *rand.Rand) (rows [][]float64, y []float64) {
	for range n {
		var row []float64
		for range p.numbers {
			row = append(row, rnd.Float64())
		}
		for _, count := range p.categories {
			row = append(row, float64(rnd.IntN(count)))
		}
		rows, y = append(rows, row), append(y, p.response(row))
	}
	return rows, y
}

// fitNoisy trains a model on responses with noise of a tenth of their deviation. The columns from numbers on are categories.
func fitNoisy(rows [][]float64, numbers int, y []float64, c trainers.Config, rnd *rand.Rand) (*trainers.Model, error) {
	var table datasets.Table
	o := datasets.Options{Targets: []string{"y"}, Task: datasets.Regress}
	for j := range rows[0] {
		column := datasets.Column{Name: fmt.Sprint("x", j)}
		for _, row := range rows {
			column.Values = append(column.Values, row[j])
		}
		table.Columns = append(table.Columns, column)
		if j >= numbers {
			o.Categorical = append(o.Categorical, column.Name)
		}
	}
	target, noise := datasets.Column{Name: "y"}, stat.StdDev(y, nil)/10
	for _, v := range y {
		target.Values = append(target.Values, v+noise*rnd.NormFloat64())
	}
	table.Columns = append(table.Columns, target)
	d, err := datasets.New(&table, o)
	if err != nil {
		return nil, err
	}
	return trainers.Fit(context.Background(), d, c)
}

var highestY = optimize.Goal{Expression: "y", Maximize: true}

// regret returns how far the true response at the returned point is from the best, as a percentage of its range in the table.
func (p process) regret(n int, seed uint64) (float64, error) {
	rnd := rand.New(rand.NewPCG(seed, uint64(n)))
	rows, y := p.draw(n, rnd)
	search := metaheur.Settings{Seed: seed}
	m, err := fitNoisy(rows, p.numbers, y, trainers.Config{Search: search}, rnd)
	if err != nil {
		return 0, err
	}
	r, err := optimize.Inputs(context.Background(), m, optimize.Query{Goals: []optimize.Goal{highestY}, Where: p.where, Search: search})
	if err != nil {
		return 0, err
	}
	var x []float64
	for _, text := range r.Points[0].Inputs {
		v, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return 0, err
		}
		x = append(x, v)
	}
	return 100 * (p.best - p.response(x)) / (floats.Max(y) - floats.Min(y)), nil
}

func (l *lab) knownOptima() error {
	heading("process", "100 rows: median, worst (% of range)", "400 rows", "2000 rows")
	for _, p := range knownProcesses() {
		fmt.Printf("| %s |", p.name)
		for _, n := range []int{100, 400, 2000} {
			var regrets []float64
			for seed := range uint64(l.repeats) {
				regret, err := p.regret(n, seed)
				if err != nil {
					return fmt.Errorf("%s: %w", p.name, err)
				}
				regrets = append(regrets, regret)
			}
			fmt.Printf(" %.2f, %.2f |", numeric.Median(regrets), slices.Max(regrets))
		}
		fmt.Println()
	}
	return nil
}

// mixtures prints how far from 100 the parts of any returned point sum, with no limit that says so.
func (l *lab) mixtures() error {
	noises := []struct {
		name string
		draw func(*rand.Rand) float64
	}{
		{"none", func(*rand.Rand) float64 { return 0 }},
		{"uniform ±2", func(rnd *rand.Rand) float64 { return 4*rnd.Float64() - 2 }},
		{"normal, deviation 1", (*rand.Rand).NormFloat64},
	}
	heading("noise in the sum", "parts", "60 rows: farthest from 100", "300 rows", "2000 rows")
	for _, noise := range noises {
		for _, parts := range []int{3, 5, 8} {
			fmt.Printf("| %s | %d |", noise.name, parts)
			for _, n := range []int{60, 300, 2000} {
				farthest := 0.0
				for seed := range uint64(l.repeats) {
					miss, err := mixtureMiss(n, parts, noise.draw, rand.New(rand.NewPCG(seed, uint64(n*parts))))
					if err != nil {
						return err
					}
					farthest = max(farthest, miss)
				}
				fmt.Printf(" %.2g |", farthest)
			}
			fmt.Println()
		}
	}
	return nil
}

// mixtureMiss searches for a best point and for a front, where more of every part is better.
func mixtureMiss(n, parts int, noise func(*rand.Rand) float64, rnd *rand.Rand) (farthest float64, err error) {
	rows, y := make([][]float64, n), make([]float64, n)
	for i := range rows {
		for range parts {
			rows[i] = append(rows[i], rnd.ExpFloat64()+rnd.ExpFloat64())
		}
		floats.Scale((100+noise(rnd))/floats.Sum(rows[i]), rows[i])
		y[i] = floats.Sum(rows[i]) + rows[i][0] + rows[i][1]*rows[i][2]/30
	}
	m, err := fitNoisy(rows, parts, y, trainers.Config{Ensemble: 1}, rnd)
	if err != nil {
		return 0, err
	}
	for _, goals := range [][]optimize.Goal{{highestY}, {highestY, {Expression: "2*x0 + x1 + x2"}}} {
		r, err := optimize.Inputs(context.Background(), m, optimize.Query{Goals: goals})
		if err != nil {
			return 0, err
		}
		for _, point := range r.Points {
			farthest = max(farthest, math.Abs(floats.Sum(point.X)-100))
		}
	}
	return farthest, nil
}

// searchTimes times the search of default models, on a response with steps, which calls for boosted rules.
func (l *lab) searchTimes() error {
	stepped := func(x []float64) float64 {
		return bump(x) + math.Floor(3*x[3])*math.Round(x[4])/4 + math.Round(x[5]*x[6])/2 + x[7]/4
	}
	cost := optimize.Goal{Expression: "x0 + x3 + x5"}
	cautious := optimize.Goal{Expression: "lower(y)", Maximize: true}
	heading("inputs", "rows", "boosted rules", "y (s)", "y and a cost", "lower(y)", "lower(y) and a cost")
	for _, inputs := range []int{8, 20} {
		const n = 5000
		rnd := rand.New(rand.NewPCG(1, uint64(inputs)))
		rows, y := process{numbers: inputs, response: stepped}.draw(n, rnd)
		m, err := fitNoisy(rows, inputs, y, trainers.Config{}, rnd)
		if err != nil {
			return err
		}
		candidates := m.Training().Candidates
		chosen := candidates[slices.IndexFunc(candidates, func(c trainers.Candidate) bool { return c.Chosen })]
		fmt.Printf("| %d | %d | %d |", inputs, n, chosen.Rules)
		for _, goals := range [][]optimize.Goal{{highestY}, {highestY, cost}, {cautious}, {cautious, cost}} {
			r, err := optimize.Inputs(context.Background(), m, optimize.Query{Goals: goals})
			if err != nil {
				return err
			}
			fmt.Printf(" %.2f |", r.Elapsed.Seconds())
		}
		fmt.Println()
	}
	return nil
}
