package trials

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"strconv"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/study"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/pareto"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/external"
	"github.com/wolfnet-go/wolfnet/trainers"
)

const (
	folds = 5
	// With few trials, boosted rules pick out the variables that matter far better than the network does alone.
	boostedRules = 60

	leastModelledTrials, mostModelledTrials = 15, 200
	mostModelledVariables                   = 100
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
	return m.trials < manyTrials || m.r2 < goodR2
}

// measureImportance models the ranks of an objective, which no outlier or range of decades can dominate.
func (r *Report) measureImportance(ctx context.Context, objective int) (importance, error) {
	if free := len(r.freeVariables()); free < 2 || free > mostModelledVariables {
		const text = "Shares are measured for 2 to %d variables that are not fixed, and this search has %d."
		return importance{whyNone: fmt.Sprintf(text, mostModelledVariables, free)}, nil
	}
	trials := pareto.Pick(r.Trials, r.spreadTrials())
	if len(trials) < leastModelledTrials {
		const text = "There are too few trials to tell which variables matter: a model needs %d that have a value and lie apart, and has %s."
		return importance{whyNone: fmt.Sprintf(text, leastModelledTrials, plural.Count(len(trials), "such trial"))}, nil
	}
	table := r.table(trials, objective)
	if isConstant(table.Columns[len(table.Columns)-1]) {
		return importance{whyNone: "The trials that lie apart all have the same value, so no variable is seen to matter."}, nil
	}
	return modelImportance(ctx, table)
}

func modelImportance(ctx context.Context, table *datasets.Table) (importance, error) {
	data, err := datasets.New(table, datasets.Options{Task: datasets.Regress, Keep: []string{"all"}})
	if err != nil {
		return importance{}, err
	}
	findings, err := study.Run(ctx, study.Plan{Train: data, Folds: folds, Config: trainers.Config{Boost: boostedRules}})
	if err != nil {
		return importance{}, err
	}
	m := importance{trials: data.Len(), r2: findings.CrossValidation.Pooled.Test[eval.R2]}
	inputs, err := findings.Importance()
	if err != nil {
		return importance{}, err
	}
	if beatsTheMean(m.r2, m.trials) {
		m.shares = sharesOf(inputs)
	}
	if m.shares == nil {
		const text = "These trials do not tell which variables matter: a model of them predicts held-out trials little or no better " +
			"than their mean does (R² = %.2f on %d trials). There may be too few, or the values may be mostly noise."
		m.whyNone = fmt.Sprintf(text, m.r2, m.trials)
	}
	return m, nil
}

// beatsTheMean asks more of a small sample, by the likelihood ratio of the model and the mean.
// Below these limits, the shares of test functions often went to the wrong variables.
func beatsTheMean(r2 float64, trials int) bool {
	const leastR2, leastDeviance = 0.2, 25
	return r2 >= leastR2 && -float64(trials)*math.Log(1-r2) >= leastDeviance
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

// table has a column for each variable that the trials vary, and last the ranks of an objective.
func (r *Report) table(trials []metaheur.Trial, objective int) *datasets.Table {
	table := &datasets.Table{Name: "the trials"}
	for j, v := range r.Variables {
		column := datasets.Column{Name: columnName(j), Categories: v.Choices}
		for _, t := range trials {
			column.Values = append(column.Values, position(v, t.X[j]))
		}
		if !isConstant(column) {
			table.Columns = append(table.Columns, column)
		}
	}
	values := make([]float64, len(trials))
	for i, t := range trials {
		values[i] = valuesOf(t)[objective]
	}
	table.Columns = append(table.Columns, datasets.Column{Name: "rank", Values: ranks(values)})
	return table
}

func isConstant(c datasets.Column) bool { return slices.Min(c.Values) == slices.Max(c.Values) }

// ranks counts from 0, and gives equal values the mean of their ranks.
func ranks(values []float64) []float64 {
	sorted := slices.Sorted(slices.Values(values))
	ranks := make([]float64, len(values))
	for i, v := range values {
		first := sort.SearchFloat64s(sorted, v)
		end := sort.Search(len(sorted), func(k int) bool { return sorted[k] > v })
		ranks[i] = float64(first+end-1) / 2
	}
	return ranks
}

// position returns the place of x in its range, from 0 to 1 on the variable's own scale, or else the index of its choice.
func position(v external.Variable, x float64) float64 {
	switch {
	case v.Choices != nil:
		return x
	case v.Low == v.High:
		return 0
	case v.Log:
		return (math.Log(x) - math.Log(v.Low)) / (math.Log(v.High) - math.Log(v.Low))
	}
	return (x - v.Low) / (v.High - v.Low)
}

// spreadTrials returns the indices of some trials with a value, of which no two are close.
//
// A search crowds its late trials together in every variable, whether that matters or not.
// A model of them all would take being in the crowd for the cause of a good value.
func (r *Report) spreadTrials() (kept []int) {
	const enough = 2 * leastModelledTrials
	candidates := r.where(r.isCandidate)
	rnd := rand.New(rand.NewPCG(1, 1))
	rnd.Shuffle(len(candidates), func(a, b int) { candidates[a], candidates[b] = candidates[b], candidates[a] })
	for _, gap := range []float64{0.1, 0.05, 0.025} {
		kept = r.keepApart(candidates, gap)
		if len(kept) >= enough {
			break
		}
	}
	return kept
}

// keepApart keeps each candidate whose root-mean-square distance from those before it is at least gap.
func (r *Report) keepApart(candidates []int, gap float64) (kept []int) {
	free := r.freeVariables()
	least := gap * gap * float64(len(free))
	var points [][]float64
	for _, i := range candidates {
		point := make([]float64, len(free))
		for n, j := range free {
			point[n] = position(r.Variables[j], r.Trials[i].X[j])
		}
		if slices.ContainsFunc(points, func(other []float64) bool { return numeric.SquaredDistance(point, other) < least }) {
			continue
		}
		kept, points = append(kept, i), append(points, point)
		if len(kept) == mostModelledTrials {
			break
		}
	}
	return kept
}
