package main

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/suites"
)

// A frontRun is one search for a front, with the keys that pagmo_nsga2 prints.
type frontRun struct {
	X, Values [][]float64
	Evals     int
	// Evaluating is the part of Seconds that pagmo's problem took.
	Seconds, Evaluating float64
}

// A frontSearch is one column of the table.
type frontSearch func(f suites.Function, seed int) (frontRun, error)

// frontScores holds one search's median on each function.
type frontScores struct{ igdPlus, seconds, evaluating []float64 }

// fronts runs three algorithms beside pagmo's NSGA-II on zdt, dtlz and uf, plain and shifted, on one core.
func (l *lab) fronts() error {
	pagmo, err := l.compile("pagmo_nsga2")
	if err != nil {
		return err
	}
	functions, err := frontFunctions()
	if err != nil {
		return err
	}
	searches := []frontSearch{pagmoSearch(pagmo), ownSearch(nil), ownSearch(metaheur.NSGA2{}), ownSearch(metaheur.MOGWO{})}
	scores := make([]frontScores, len(searches))
	heading("median IGD+, and time", "pagmo's NSGA-II", "the default", "`nsga2`", "`mogwo`")
	for row, f := range functions {
		runs, err := l.searchInTurn(f, searches)
		if err != nil {
			return fmt.Errorf("%s: %w", f.Name, err)
		}
		fmt.Printf("| %s |", f.Name)
		for i := range scores {
			scores[i].add(f, runs[i])
			fmt.Printf(" %.3g, %.3f s |", scores[i].igdPlus[row], scores[i].seconds[row])
		}
		fmt.Println()
	}
	printFrontSummary(scores)
	return nil
}

func frontFunctions() (all []suites.Function, err error) {
	for _, shift := range []bool{false, true} {
		for _, suite := range suites.ListFronts() {
			functions, err := suites.Load(suite.Name, nil, suites.Options{Shift: shift})
			if err != nil {
				return nil, err
			}
			all = append(all, functions...)
		}
	}
	return all, nil
}

// searchInTurn gives each seed to all the searches before the next, so that they meet the same load on the machine.
func (l *lab) searchInTurn(f suites.Function, searches []frontSearch) ([][]frontRun, error) {
	runs := make([][]frontRun, len(searches))
	for seed := 1; seed <= l.repeats; seed++ {
		for i, search := range searches {
			run, err := search(f, seed)
			if err != nil {
				return nil, err
			}
			if run.Evals != f.Evaluations {
				return nil, fmt.Errorf("a run made %d evaluations, and not %d", run.Evals, f.Evaluations)
			}
			runs[i] = append(runs[i], run)
		}
	}
	return runs, nil
}

func ownSearch(a metaheur.Algorithm) frontSearch {
	return func(f suites.Function, seed int) (frontRun, error) {
		settings := metaheur.Settings{Evaluations: f.Evaluations, Seed: uint64(seed), Workers: 1}
		res, err := metaheur.MinimizeFront(context.Background(), f.Problem, a, settings)
		return frontRun{Values: metaheur.ValuesOf(res.Front), Evals: res.Evaluations, Seconds: res.Elapsed.Seconds()}, err
	}
}

func pagmoSearch(program string) frontSearch {
	return func(f suites.Function, seed int) (run frontRun, err error) {
		out, err := output(program, f.Name, fmt.Sprint(len(f.Problem.Lower)), fmt.Sprint(f.Evaluations), fmt.Sprint(seed))
		if err != nil {
			return run, err
		}
		if err := json.Unmarshal(out, &run); err != nil {
			return run, err
		}
		return run, checkSameProblem(f, run)
	}
}

// checkSameProblem fails unless f has the values that the peer found at its points.
func checkSameProblem(f suites.Function, run frontRun) error {
	values := make([]float64, f.Problem.Objectives)
	for i, x := range run.X {
		f.Problem.VectorFunc(values, x)
		if !floats.EqualApprox(values, run.Values[i], 1e-6) {
			return fmt.Errorf("pagmo has the values %v where Wolfnet has %v", run.Values[i], values)
		}
	}
	return nil
}

func (s *frontScores) add(f suites.Function, runs []frontRun) {
	s.igdPlus = append(s.igdPlus, median(runs, func(r frontRun) float64 { return f.Front.IGDPlus(r.Values) }))
	s.seconds = append(s.seconds, median(runs, func(r frontRun) float64 { return r.Seconds }))
	s.evaluating = append(s.evaluating, median(runs, func(r frontRun) float64 { return r.Evaluating }))
}

// printFrontSummary ends the table. The first scores are pagmo's, and the first half of the functions are the plain ones.
func printFrontSummary(scores []frontScores) {
	pagmo := scores[0]
	half := len(pagmo.igdPlus) / 2
	geometricMean := func(v []float64) float64 { return stat.GeometricMean(v, nil) }
	row := func(name string, cell func(s frontScores) float64) {
		var cells []string
		for _, s := range scores {
			cells = append(cells, fmt.Sprintf("%.3g", cell(s)))
		}
		fmt.Printf("| %s | %s |\n", name, strings.Join(cells, " | "))
	}
	row("IGD+, geometric mean of the plain", func(s frontScores) float64 { return geometricMean(s.igdPlus[:half]) })
	row("of the shifted", func(s frontScores) float64 { return geometricMean(s.igdPlus[half:]) })
	row("of all", func(s frontScores) float64 { return geometricMean(s.igdPlus) })
	row("that × pagmo's", func(s frontScores) float64 { return geometricMean(s.igdPlus) / geometricMean(pagmo.igdPlus) })
	row("total time × pagmo's", func(s frontScores) float64 { return floats.Sum(s.seconds) / floats.Sum(pagmo.seconds) })
	row("time × pagmo's, at worst", func(s frontScores) float64 {
		return slices.Max(floats.DivTo(make([]float64, len(s.seconds)), s.seconds, pagmo.seconds))
	})
	fmt.Printf("\nEvaluating its problems is %.0f%% of pagmo's time.\n", 100*floats.Sum(pagmo.evaluating)/floats.Sum(pagmo.seconds))
}
