package trainers

import (
	"maps"
	"reflect"
	"testing"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
)

// A new field of Config must reach the plan, and must tell a checkpoint of other settings from its own.
func TestEveryOptionIsPlannedAndStored(t *testing.T) {
	model, err := Optimize(t.Context(), Objective{
		Inputs: []Variable{{Max: 1}}, Outputs: []Variable{{Max: 1}}, Cost: func(*Model) float64 { return 0 },
	}, Config{Search: metaheur.Settings{Evaluations: 100}})
	if err != nil {
		t.Fatal(err)
	}
	set := reflect.ValueOf(Config{
		Net: RBF, Hidden: []int{2}, Activation: new(nn.ReLU), Rules: fuzzy.Generator{MaxRules: 3}, Linear: SolveLinear,
		Ensemble: 2, PlainEncoding: true, Boost: NoBoost, Loss: MAE, LossFunc: func(_, _ []float64) float64 { return 0 },
		ClassWeights: map[string]float64{"a": 2}, BalanceClasses: true, Validation: new(0.0), L2: new(0.0), Bound: 1,
		Algorithm: metaheur.DFGN{}, Scope: Neurons, Search: metaheur.Settings{Seed: 2}, Batch: new(0), Float64: true,
		Init: model, Paper: true, Defaults: 1, Costs: map[string]float64{"a": 2}, BalanceCosts: true,
	})
	for field := range set.Type().Fields() {
		var c Config
		reflect.ValueOf(&c).Elem().FieldByName(field.Name).Set(set.FieldByName(field.Name))
		planned := reflect.ValueOf(c.request(nil)).FieldByName(field.Name)
		usual := reflect.ValueOf(Config{}.request(nil)).FieldByName(field.Name)
		affectsTraining := field.Name != "Costs" && field.Name != "BalanceCosts"
		if affectsTraining && (!planned.IsValid() || reflect.DeepEqual(planned.Interface(), usual.Interface())) {
			t.Errorf("%s does not reach the request", field.Name)
		}
		if maps.Equal(c.Settings(), Config{}.Settings()) {
			t.Errorf("%s is not among the stored settings", field.Name)
		}
	}
}
