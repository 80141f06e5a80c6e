package trainers

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// Costs returns nil, or what it costs to miss each class, in the order of the encoder's.
// A model with costs predicts the class with the largest cost × score. See [Config].Costs.
func (m *Model) Costs() []float64 { return slices.Clone(m.costs) }

// WithCosts returns a copy of m that decides by other costs, in the order of the encoder's classes, or by none if they are nil.
// It has no record of its scores, which were those of another decision. With m's own costs it is m itself.
func (m *Model) WithCosts(costs []float64) (*Model, error) {
	if err := m.checkFitted(); err != nil {
		return nil, err
	}
	if slices.Equal(costs, m.costs) {
		return m, nil
	}
	if err := validateCosts(costs, m.encoder); err != nil {
		return nil, fmt.Errorf("the model cannot take these costs: %w", err)
	}
	other := *m
	other.costs, other.profile.Scores, other.version = slices.Clone(costs), nil, 0
	return &other, nil
}

// decide returns the class of least expected cost. Without costs that is the likeliest, which is −1 for regression.
func (m *Model) decide(scores []float64, likeliest int) int {
	if m.costs == nil {
		return likeliest
	}
	best := 0
	for k, cost := range m.costs {
		if cost*scores[k] > m.costs[best]*scores[best] {
			best = k
		}
	}
	return best
}

// costsFor returns the costs of a model that is trained on the rows, which have its classes.
func (c Config) costsFor(rows *datasets.Dataset) ([]float64, error) {
	const field = "Config.Costs"
	classes := rows.Classes()
	given := c.BalanceCosts || len(c.Costs) > 0
	switch {
	case !given && c.Init != nil:
		return c.Init.Costs(), nil
	case !given:
		return nil, nil
	case rows.Task() != datasets.Classify:
		return nil, option.Errorf(field, "costs are for classes, and the task is regression (Config.Costs, Options.Task)")
	}
	costs := slices.Repeat([]float64{1}, len(classes))
	if c.BalanceCosts {
		costs = balancedCosts(rows)
	}
	for _, label := range slices.Sorted(maps.Keys(c.Costs)) {
		class := slices.Index(classes, label)
		if class < 0 {
			return nil, option.Errorf(field, "Config.Costs: %w", suggest.Unknown("class", label, classes))
		}
		if err := checkCost(c.Costs[label], label); err != nil {
			return nil, option.Errorf(field, "Config.Costs: %w", err)
		}
		costs[class] *= c.Costs[label]
	}
	if err := checkCosts(costs, classes); err != nil { // a product can overflow
		return nil, option.Errorf(field, "Config.BalanceCosts: %w", err)
	}
	return costs, nil
}

// balancedCosts returns 1/(K × share) for each of the K classes that some row has, and 1 for any other.
func balancedCosts(rows *datasets.Dataset) []float64 {
	totals := make([]float64, len(rows.Classes()))
	for i := range rows.Len() {
		totals[int(rows.Target(i, 0))] += rows.Weight(i)
	}
	present := floats.Count(func(total float64) bool { return total > 0 }, totals)
	mean := floats.Sum(totals) / float64(present)
	costs := slices.Repeat([]float64{1}, len(totals))
	for k, total := range totals {
		if total > 0 {
			costs[k] = mean / total
		}
	}
	return costs
}

// costWarnings tells why the scores of m, which c trained, are not the probabilities that its costs need.
func (c Config) costWarnings(m *Model) []warning.Warning {
	var warnings []warning.Warning
	if m.costs == nil {
		return nil
	}
	if c.BalanceClasses || len(c.ClassWeights) > 0 {
		warnings = append(warnings, warning.New(warning.PoorFit,
			"Config.ClassWeights and Config.Costs both move the decision, so a class counts twice; leave out Config.ClassWeights"))
	}
	// These two are proper scoring rules. A LossFunc may be one.
	if loss := m.training.Loss; loss != CrossEntropy && loss != MSE && loss != AutoLoss {
		warnings = append(warnings, warning.New(warning.PoorFit,
			"Config.Costs needs probabilities, which the loss %v does not give; set Config.Loss to %v", loss, CrossEntropy))
	}
	return warnings
}

// validateCosts checks those from a file.
func validateCosts(costs []float64, enc *datasets.Encoder) error {
	switch {
	case costs == nil:
		return nil
	case len(enc.Classes) == 0:
		return errors.New("it has costs, and no classes")
	case len(costs) != len(enc.Classes):
		return fmt.Errorf("it has %d classes, and costs for %d", len(enc.Classes), len(costs))
	}
	return checkCosts(costs, enc.Classes)
}

func checkCosts(costs []float64, classes []string) error {
	for k, cost := range costs {
		if err := checkCost(cost, classes[k]); err != nil {
			return err
		}
	}
	return nil
}

func checkCost(cost float64, class string) error {
	if !(cost > 0) || math.IsInf(cost, 0) {
		return fmt.Errorf("the cost %v of %q is not a finite number above 0", cost, class)
	}
	return nil
}
