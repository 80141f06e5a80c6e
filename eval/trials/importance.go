package trials

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/study"
	"github.com/wolfnet-go/wolfnet/internal/pareto"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

const (
	folds = 5
	// With few trials, boosted rules pick out the variables that matter far better than the network does alone.
	boostedRules = 60

	leastModelledTrials, mostModelledTrials = 15, 200
	mostModelledVariables                   = 100

	// closeFit is an R² that leaves little doubt, even with few trials.
	closeFit = 0.9
)

// An importance is what a model of one objective says of the variables.
type importance struct {
	// trials counts those that the model was given, and r2 is its R² on held-out ones.
	trials int
	r2     float64
	// shares is in falling order. If there is none, whyNone says why.
	shares  []share
	whyNone string
}

// A share is one variable's part of the permutation importance of all.
type share struct {
	variable int
	value    float64
}

// isRough reports whether another sample of trials could well give other shares.
func (m importance) isRough() bool {
	const manyTrials, goodR2 = 50, 0.7
	return m.r2 < goodR2 || m.trials < manyTrials && m.r2 < closeFit
}

func (r *Report) measureImportance(ctx context.Context, objective int) (importance, error) {
	if free := len(r.freeVariables()); free < 2 || free > mostModelledVariables {
		const text = "Shares are measured for 2 to %d variables that are not fixed, and this search has %d."
		return importance{whyNone: fmt.Sprintf(text, mostModelledVariables, free)}, nil
	}
	trials := pareto.Pick(r.Trials, r.spreadTrials())
	if len(trials) < leastModelledTrials {
		const text = "There are too few trials to tell which variables matter: a model needs %d with a value that lie apart, and has %d."
		return importance{whyNone: fmt.Sprintf(text, leastModelledTrials, len(trials))}, nil
	}
	values := make([]float64, len(trials))
	for i, t := range trials {
		values[i] = valuesOf(t)[objective]
	}
	if isConstant(values) {
		return importance{whyNone: "The trials that lie apart all have the same value, so no variable is seen to matter."}, nil
	}
	inputs := r.inputColumns(trials)
	m, err := fitBetterModel(ctx, inputs, values)
	if err != nil {
		return importance{}, err
	}
	m.whyNone = m.doubt(len(inputs))
	if m.whyNone != "" {
		m.shares = nil
	}
	return m, nil
}

// fitBetterModel tries two scales that no outlier can dominate.
// Ranks suit values that span decades, but they magnify the noise among trials that are all about as good.
func fitBetterModel(ctx context.Context, inputs []datasets.Column, values []float64) (importance, error) {
	ofRanks, err := fitModel(ctx, inputs, ranks(values))
	scaled := clipped(values)
	if err != nil || ofRanks.r2 >= closeFit || scaled == nil {
		return ofRanks, err
	}
	ofValues, err := fitModel(ctx, inputs, scaled)
	if ofValues.r2 > ofRanks.r2 {
		return ofValues, err
	}
	return ofRanks, err
}

func fitModel(ctx context.Context, inputs []datasets.Column, targets []float64) (importance, error) {
	table := &datasets.Table{Name: "the trials", Columns: append(slices.Clip(inputs), datasets.Column{Name: "value", Values: targets})}
	data, err := datasets.New(table, datasets.Options{Task: datasets.Regress, Keep: []string{"all"}})
	if err != nil {
		return importance{}, err
	}
	findings, err := study.Run(ctx, study.Plan{Train: data, Folds: folds, Config: trainers.Config{Boost: boostedRules}})
	if err != nil {
		return importance{}, err
	}
	ranked, err := findings.Importance()
	return importance{trials: data.Len(), r2: findings.CrossValidation.Pooled.Test[eval.R2], shares: sharesOf(ranked)}, err
}

// doubt says why the shares should not be shown, or is empty. Within these limits, those of test functions often went astray.
func (m importance) doubt(variables int) string {
	const leastR2, leastDeviance, trialsPerVariable, alwaysEnough = 0.2, 25, 5, 100
	// The likelihood ratio of the model and the mean asks more of a small sample.
	deviance := -float64(m.trials) * math.Log(1-m.r2)
	enough := min(trialsPerVariable*variables, alwaysEnough)
	fit := fmt.Sprintf("R² = %.2f on %d trials that lie apart", m.r2, m.trials)
	switch {
	case m.shares == nil || !(m.r2 >= leastR2):
		return fmt.Sprintf("These trials do not tell which variables matter: a model of them predicts held-out trials "+
			"little or no better than their mean does (%s). There may be too few, or the values may be mostly noise.", fit)
	case deviance < leastDeviance || m.trials < enough && m.r2 < closeFit:
		return fmt.Sprintf("There are too few trials to tell which of %d variables matter. "+
			"A model predicts held-out ones with %s, which it could well do with the wrong variables.", variables, fit)
	}
	return ""
}

// sharesOf returns nil if no input has any importance.
func sharesOf(inputs []study.Importance) (shares []share) {
	var total float64
	for _, in := range inputs {
		total += max(in.Mean, 0)
	}
	if !(total > 0) {
		return nil
	}
	for _, in := range inputs {
		j, _ := strconv.Atoi(in.Input[1:]) // see columnName
		shares = append(shares, share{j, max(in.Mean, 0) / total})
	}
	return shares
}

// columnName keeps the user's names, which could mean something to a Dataset, out of the table.
func columnName(variable int) string { return "x" + strconv.Itoa(variable) }

// inputColumns returns one for each variable that the trials vary.
func (r *Report) inputColumns(trials []metaheur.Trial) (columns []datasets.Column) {
	for j, v := range r.Variables {
		column := datasets.Column{Name: columnName(j), Categories: v.Choices}
		for _, t := range trials {
			column.Values = append(column.Values, position(v, t.X[j]))
		}
		if !isConstant(column.Values) {
			columns = append(columns, column)
		}
	}
	return columns
}

func isConstant(values []float64) bool { return slices.Min(values) == slices.Max(values) }
