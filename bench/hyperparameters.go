package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/metaheur/external"
)

const tuningTrials, tuningSeeds = 40, 10

// A tunedModel is a model of sklearn_tuning.py, with its hyperparameters as -var takes them.
type tunedModel struct {
	name              string
	variables, tables []string
}

var tunedModels = []tunedModel{
	{
		name:      "svc",
		variables: []string{"C=1e-3..1e3:log", "gamma=1e-5..10:log", "kernel=rbf/poly/sigmoid", "degree=2..5:int"},
		tables:    []string{"data/cancer_diagnostic.csv", "tables/c_heart_statlog.csv", "tables/c_ecoli.csv"},
	},
	{
		name:      "boosting",
		variables: []string{"learning_rate=0.01..1:log", "max_depth=1..8:int", "subsample=0.3..1", "max_features=sqrt/all"},
		tables:    []string{"data/diabetes.csv", "data/airfoil.csv", "tables/r_machine_cpu.csv"},
	},
}

// bestLosses holds each tuner's best loss for each seed.
type bestLosses struct{ Wolfnet, Optuna, Random []float64 }

// hyperparameters tunes two of scikit-learn's models with train minimize, Optuna's default sampler and random search.
func (l *lab) hyperparameters() error {
	heading("mean best loss ± standard error", "Wolfnet", "Optuna", "random search", "Wolfnet − Optuna", "Wolfnet − random search")
	for _, m := range tunedModels {
		for _, table := range m.tables {
			best, err := l.tune(m, filepath.Join(l.data, table))
			if err != nil {
				return err
			}
			fmt.Printf("| %s, %s | %s | %s | %s | %s | %s |\n", m.name, filepath.Base(table),
				meanAndError(best.Wolfnet), meanAndError(best.Optuna), meanAndError(best.Random),
				pairedDifference(best.Wolfnet, best.Optuna), pairedDifference(best.Wolfnet, best.Random))
		}
	}
	return nil
}

func (l *lab) tune(m tunedModel, table string) (best bestLosses, err error) {
	space, err := m.space()
	if err != nil {
		return best, err
	}
	objective := l.serialPython("sklearn_tuning.py", m.name, table, space)
	trials := strconv.Itoa(tuningTrials)
	minimize := []string{l.path("train"), "minimize", "-json", "-workers", "1", "-evals", trials}
	for _, v := range m.variables {
		minimize = append(minimize, "-var", v)
	}
	var seeds []string
	for i := range tuningSeeds {
		seed := strconv.Itoa(l.firstSeed + i)
		r, err := l.measure(slices.Concat(minimize, []string{"-seed", seed, "--"}, objective)...)
		if err != nil {
			return best, err
		}
		seeds = append(seeds, seed)
		best.Wolfnet = append(best.Wolfnet, r.Best)
	}
	out, err := output(slices.Concat(objective, []string{trials}, seeds)...)
	if err != nil {
		return best, err
	}
	err = json.Unmarshal(out, &best)
	return best, err
}

// space returns the variables as JSON, so that the peers search the same ones.
func (m tunedModel) space() (string, error) {
	var variables []external.Variable
	for _, text := range m.variables {
		v, err := external.ParseVariable(text)
		if err != nil {
			return "", err
		}
		variables = append(variables, v)
	}
	space, err := json.Marshal(variables)
	return string(space), err
}

func meanAndError(v []float64) string {
	mean, deviation := stat.MeanStdDev(v, nil)
	return fmt.Sprintf("%.4f ± %.4f", mean, stat.StdErr(deviation, float64(len(v))))
}

func pairedDifference(a, b []float64) string {
	return meanAndError(floats.SubTo(make([]float64, len(a)), a, b))
}
