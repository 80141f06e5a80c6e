package eval

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// score fills in the Best, the Score and the feasibility of a run on p.
func (row runRow) score(p storedProblem, r *Record) error {
	if p.Front != nil {
		return row.frontScore(p, r)
	}
	if metric := row["metric"]; metric != "" && !strings.EqualFold(metric, p.Metric) {
		return fmt.Errorf("the metric is %.40q, but the campaign compares %s by %q", metric, p.Name, p.Metric)
	}
	if err := cmp.Or(row.number("best", &r.Best), row.number("score", &r.Score)); err != nil {
		return err
	}
	if p.Function {
		return row.functionScore(p, r)
	}
	return row.dataScore(p, r)
}

func (row runRow) functionScore(p storedProblem, r *Record) error {
	if err := row.number("error", &r.Score); err != nil {
		return err
	}
	if err := row.feasibility(r); err != nil {
		return err
	}
	if math.IsNaN(r.Score) {
		r.Score = r.Best - p.Optimum
	}
	if math.IsNaN(r.Best) {
		r.Best = r.Score + p.Optimum
	}
	// An optimum may be only the best known, so it can be beaten by a little.
	leastError := -0.01*math.Abs(p.Optimum) - 1e-8
	switch {
	case !r.Feasible || math.IsInf(r.Score, 1):
		r.Feasible = false
		r.Score = math.Inf(1)
	case math.IsNaN(r.Score):
		return errors.New(`there is no number in a column "error" or "best", and no reason in a column "failure"`)
	case r.Score < leastError:
		return fmt.Errorf(`%v is below the optimum of %s, %v; "best" is the function's value, and "error" its distance above the optimum`,
			r.Best, p.Name, p.Optimum)
	case p.Negligible > 0 && r.Score < p.Negligible:
		r.Score = 0
	}
	return nil
}

// feasibility reads an optional cell, which is true by default.
func (row runRow) feasibility(r *Record) (err error) {
	text := cmp.Or(row["feasible"], "true")
	r.Feasible, err = strconv.ParseBool(text)
	if err != nil {
		return fmt.Errorf(`column "feasible": %.40q is neither true nor false`, text)
	}
	return nil
}

func (row runRow) dataScore(p storedProblem, r *Record) error {
	column := strings.NewReplacer("training ", "train_", "test ", "test_").Replace(p.Metric)
	if math.IsNaN(r.Score) {
		if err := row.number(column, &r.Score); err != nil {
			return err
		}
	}
	r.Feasible = true
	switch {
	case !numeric.IsFinite(r.Score):
		return fmt.Errorf(`there is no finite number in a column "score" or %q, and no reason in a column "failure"`, column)
	case p.HigherIsBetter && r.Score > 1+1e-9:
		return fmt.Errorf("a %s of %v is above 1; write a share, not a percentage", p.Metric, r.Score)
	case !p.HigherIsBetter && r.Score < 0:
		return fmt.Errorf("a %s of %v is below 0", p.Metric, r.Score)
	}
	return nil
}
