package optimize_test

import (
	"testing"

	"github.com/wolfnet-go/wolfnet/trainers/optimize"
)

func TestTheResultSaysWhichColumnAGoalIs(t *testing.T) {
	for expression, want := range map[string]optimize.Column{
		"y":        {Kind: optimize.OutputColumn},
		"(`b`)":    {Kind: optimize.InputColumn, Index: 1},
		"-b":       {Kind: optimize.Computed},
		"abs(y)":   {Kind: optimize.Computed},
		"lower(y)": {Kind: optimize.BoundColumn},
	} {
		q := query([]optimize.Goal{highest(expression)})
		q.Search.Evaluations = 200
		if got := search(t, process(), q).Goals[0]; got != want {
			t.Errorf("%s: got %v, want %v", expression, got, want)
		}
	}
}
