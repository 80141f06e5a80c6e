package eval

import (
	"fmt"
	"math"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/pareto"
)

// frontScore fills in the indicators and the score of a run on a problem with several objectives.
func (row runRow) frontScore(p storedProblem, r *Record) error {
	compared, _ := p.indicator()
	if err := row.feasibility(r); err != nil {
		return err
	}
	if r.Feasible {
		indicators, err := row.indicators(p, compared)
		if err != nil {
			return err
		}
		r.Indicators = indicators
	}
	*r = r.ScoredBy(compared)
	if math.IsNaN(r.Score) {
		return fmt.Errorf(`there is no %v in a column %q or "score", and no reason in a column "failure"`, compared, compared.Key())
	}
	return nil
}

// indicators reads those that the row has. Its score is the one that it names as its metric, or else the campaign's.
func (row runRow) indicators(p storedProblem, scored Indicator) (map[Indicator]float64, error) {
	if name := row["metric"]; name != "" {
		if err := scored.UnmarshalText([]byte(name)); err != nil {
			return nil, fmt.Errorf(`column "metric": %w`, err)
		}
	}
	indicators := map[Indicator]float64{}
	for _, i := range Indicators() {
		column := i.Key()
		if i == scored && row[column] == "" {
			column = "score"
		}
		if row[column] == "" {
			continue
		}
		var v float64
		if err := row.number(column, &v); err != nil {
			return nil, err
		}
		if err := p.Front.checkPossible(i, v); err != nil {
			return nil, fmt.Errorf("column %q: %w", column, err)
		}
		indicators[i] = v
	}
	return indicators, nil
}

// checkPossible refuses a value that no front can have.
func (f *TrueFront) checkPossible(i Indicator, v float64) error {
	if !numeric.IsFinite(v) || v < 0 {
		return fmt.Errorf("%v is not a finite number of at least 0", v)
	}
	if i != Hypervolume {
		return nil
	}
	ideal, _ := pareto.Bounds(f.Points)
	box := 1.0
	for k, bound := range f.ReferencePoint {
		box *= bound - ideal[k]
	}
	if v > box {
		return fmt.Errorf("no front has a hypervolume of %v within the campaign's reference point, %.6g", v, f.ReferencePoint)
	}
	return nil
}
