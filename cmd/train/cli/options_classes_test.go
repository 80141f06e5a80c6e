package cli

import (
	"maps"
	"testing"

	"github.com/wolfnet-go/wolfnet/trainers"
)

func TestAClassMayHoldAComma(t *testing.T) {
	var c trainers.Config
	err := costs(&c)("late, unpaid=5,balanced,<=50K=2")
	if want := map[string]float64{"late, unpaid": 5, "<=50K": 2}; err != nil || !c.BalanceCosts || !maps.Equal(c.Costs, want) {
		t.Errorf("got %v, %v", c.Costs, err)
	}
}
