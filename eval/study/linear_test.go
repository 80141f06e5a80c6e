package study

import (
	"maps"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func TestALinearModelIsReusedOnlyIfARefitWouldRepeatIt(t *testing.T) {
	for _, test := range []struct {
		data   string
		config trainers.Config
		reused bool
	}{
		{"iris", trainers.Config{Hidden: []int{0}, Search: metaheur.Settings{Observer: func(metaheur.Progress) {}}}, true},
		{"iris", trainers.Config{Hidden: []int{0}, L2: new(1.0)}, false},
		{"iris", brief, false},
		{"sine", trainers.Config{Hidden: []int{0}, Validation: new(0.2)}, false},
	} {
		p := heldOut(must(datasets.Load(test.data, datasets.Options{})), test.config)
		f := must(Run(t.Context(), p))
		model := must(p.linearModel(t.Context(), f.folds[0], p.linearConfig()))
		refit := must(trainers.Fit(t.Context(), p.Train, p.linearConfig()))
		got, want := must(eval.Score(model, p.Test)), must(eval.Score(refit, p.Test))
		if reused := model == f.Model; reused != test.reused || !maps.Equal(got, want) {
			t.Errorf("%s, %+v: reused is %v, and the scores %v, want %v", test.data, test.config, reused, got, want)
		}
	}
}
