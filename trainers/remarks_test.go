package trainers_test

import (
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// planned returns the record of a fit that is cancelled at once.
func planned(t *testing.T, d *datasets.Dataset, c trainers.Config) trainers.Training {
	t.Helper()
	return cancelledAt(t, 1, d, c).Training()
}

// randomTable returns a regression whose last input, g, has so many distinct values.
func randomTable(rows, inputs, groups int, o datasets.Options) *datasets.Dataset {
	rnd := rand.New(rand.NewPCG(1, 1))
	var text strings.Builder
	for j := range inputs {
		fmt.Fprintf(&text, "x%d,", j)
	}
	text.WriteString("g,y\n")
	for i := range rows {
		for range inputs {
			fmt.Fprintf(&text, "%.3f,", rnd.Float64())
		}
		fmt.Fprintf(&text, "%d,%v\n", i%groups, rnd.Float64())
	}
	return parse(text.String(), o)
}

func TestAFitSaysWhatTurnedADefaultOff(t *testing.T) {
	iris := builtin("iris")
	grouped := func(n int) *datasets.Dataset { return randomTable(60, 2, n, datasets.Options{Group: "g"}) }
	for _, c := range []struct {
		data            *datasets.Dataset
		config          trainers.Config
		remark, warning string // a part of each, or "" for none
	}{
		{iris, trainers.Config{}, "", ""},
		{iris, trainers.Config{Ensemble: 1, Bound: 10}, "one unit at a time, because of Config.Bound", ""},
		{iris, trainers.Config{Bound: 10}, "because of Config.Bound", "off, because of Config.Bound;"},
		{iris, trainers.Config{Search: budget(500), Float64: true}, "one network", "because of Settings.Evaluations and Config.Float64;"},
		{iris, trainers.Config{Loss: trainers.AUC}, "one network", "because of Config.Loss;"},
		{iris, trainers.Config{Hidden: []int{3}}, "because of Config.Hidden", ""},
		{iris, trainers.Config{Ensemble: 3, Bound: 10}, "no model selection, because of Config.Bound", ""},
		{iris, trainers.Config{Algorithm: metaheur.GWO{}, Search: budget(500)}, "one unit at a time, because of Settings.Evaluations", ""},
		{iris, trainers.Config{Hidden: []int{0}, Activation: new(nn.ReLU)}, "one network", "Config.Activation has no effect"},
		{iris, trainers.Config{Net: trainers.RBF, Bound: 1}, "one network", "Config.Bound has no effect"},
		{iris, trainers.Config{Batch: new(140)}, "", "Config.Batch has no effect"},
		{iris, trainers.Config{Algorithm: metaheur.Adam{}, Search: metaheur.Settings{Population: 9}}, "one network", "no population"},
		{iris, trainers.Config{Algorithm: metaheur.Adam{}, Paper: true}, "because of Config.Paper and Config.Algorithm", ""},
		{iris, trainers.Config{Ensemble: 1, Search: budget(500)}, "one unit at a time, because of Settings.Evaluations", ""},
		{iris, trainers.Config{Ensemble: 1, Linear: trainers.SolveLinear}, "mse in place of cross-entropy", ""},
		{iris, trainers.Config{Algorithm: metaheur.GWO{}, Bound: 1}, "one network", "no effect on the output layer"},
		{
			iris, trainers.Config{Ensemble: 1, Scope: trainers.Neurons, Search: metaheur.Settings{Population: 9}},
			"", "Population has no effect",
		},
		{builtin("xor"), trainers.Config{Bound: 10}, "fewer than 20 training rows", ""},
		{grouped(3), trainers.Config{}, "3 networks in place of 5, because of having too few groups", ""},
		{randomTable(20, 13_000, 2, datasets.Options{}), trainers.Config{}, "one network", "because of having 13001 inputs"},
	} {
		got := planned(t, c.data, c.config)
		for _, pair := range [][2]string{{fmt.Sprint(got.Remarks), c.remark}, {fmt.Sprint(got.Warnings), c.warning}} {
			if told, want := pair[0], pair[1]; !strings.Contains(told, want) || want == "" && told != "[]" {
				t.Errorf("%+v: got %s, want %q", c.config, told, want)
			}
		}
	}
}

// Placing the centres of so many units would take minutes, and is cancelled. So the refusal must come first.
func TestANetworkThatIsTooLargeIsRefusedBeforeAnyLongWork(t *testing.T) {
	d := randomTable(5000, 2, 5000, datasets.Options{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []trainers.Config{
		{Net: trainers.RBF, Hidden: []int{100_000}},
		{Net: trainers.TSK, Hidden: []int{90_000}},
		{Net: trainers.RBF, Hidden: []int{100_000}, Linear: trainers.SearchLinear, Ensemble: 5},
	} {
		_, err := trainers.Fit(ctx, d, c)
		if _, refused := errors.AsType[*trainers.OptionError](err); !refused {
			t.Errorf("%+v: got %v", c, err)
		}
		c.Linear, c.Ensemble = trainers.SearchLinear, 1
		c.Search.Checkpoint.Path = filepath.Join(t.TempDir(), "run")
		if m, err := trainers.Fit(ctx, d, c); m != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

// A campaign checks its options so, before it claims a folder.
func TestAFitThatIsCancelledWhileItPlacesCentresStillChecksItsOptions(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	c := trainers.Config{Net: trainers.RBF, Hidden: []int{500}, Algorithm: metaheur.GWO{}, Linear: trainers.SearchLinear}
	c.Search.Population = 2
	_, err := trainers.Fit(ctx, randomTable(2000, 50, 2000, datasets.Options{}), c)
	if _, refused := errors.AsType[*trainers.OptionError](err); !refused {
		t.Errorf("got %v", err)
	}
}

func TestAResumedFitHasTheSameRemarks(t *testing.T) {
	c := trainers.Config{Paper: true, Search: budget(200)}
	c.Search.Checkpoint.Path = filepath.Join(t.TempDir(), "run")
	first := must(trainers.Fit(t.Context(), builtin("iris"), c)).Training().Remarks
	if again := must(trainers.Fit(t.Context(), builtin("iris"), c)).Training().Remarks; len(first) == 0 || !slices.Equal(again, first) {
		t.Errorf("got %v, after %v", again, first)
	}
}

func TestAnEnsembleWhoseCheckpointIsLostKeepsItsModel(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "folder")
	if err := os.Mkdir(dir, 0o755); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var c trainers.Config
	c.Search.Checkpoint.Path = filepath.Join(dir, "run")
	c.Search.Observer = func(p metaheur.Progress) {
		if len(p.Warnings) > 0 {
			cancel()
		}
		_ = os.RemoveAll(dir) // it may meet a save, and is then repeated
	}
	m, err := trainers.Fit(ctx, builtin("iris"), c)
	if m == nil || m.Training().Stop != metaheur.Interrupted || !strings.Contains(fmt.Sprint(err), "checkpoint lacks the latest state") {
		t.Errorf("got %v, and the error %v", m, err)
	}
}

func TestSettingsAndRecordsWithWarningsCanBeSerialised(t *testing.T) {
	training := must(trainers.Fit(t.Context(), builtin("iris"), trainers.Config{Search: budget(100)})).Training()
	result := metaheur.Result{Warnings: training.Warnings}
	for _, v := range []any{training, result, metaheur.Settings{Seed: 1}} {
		if err := gob.NewEncoder(io.Discard).Encode(v); err != nil {
			t.Errorf("%T: %v", v, err)
		}
	}
	var read metaheur.Result
	if err := json.Unmarshal(must(json.Marshal(result)), &read); err != nil || read.Warnings[0].Message != training.Warnings[0].Message {
		t.Errorf("read %v (%v)", read.Warnings, err)
	}
}

func TestANilPointerIsNoAlgorithm(t *testing.T) {
	var none *metaheur.DFGN
	for _, a := range []metaheur.Algorithm{none, metaheur.Chain{Stages: []metaheur.Algorithm{metaheur.GWO{}, none}}} {
		if _, err := trainers.Fit(t.Context(), builtin("xor"), trainers.Config{Algorithm: a}); err == nil {
			t.Errorf("%T was accepted", a)
		}
	}
}

func TestTheFirstDefaultsGiveOneNetworkOnThePlainEncoding(t *testing.T) {
	d := builtin("iris")
	for _, algorithm := range []metaheur.Algorithm{nil, metaheur.DE{}} {
		search := metaheur.Settings{Patience: 100}
		got := must(trainers.Fit(t.Context(), d, trainers.Config{Defaults: 1, Algorithm: algorithm, Search: search}))
		explicit := trainers.Config{Ensemble: 1, Scope: trainers.Whole, PlainEncoding: true, Algorithm: algorithm, Search: search}
		if saved(got) != saved(must(trainers.Fit(t.Context(), d, explicit)).WithoutProfile()) {
			t.Errorf("with the algorithm %v, got %+v", algorithm, got.Training())
		}
	}
	_, err := trainers.Fit(t.Context(), d, trainers.Config{Defaults: 99})
	if err == nil || !strings.Contains(err.Error(), "newer Wolfnet") {
		t.Errorf("defaults of the future: got %v", err)
	}
}

func TestZeroValuesDoNotPanic(t *testing.T) {
	for _, zero := range []any{new(trainers.Forecaster), new(trainers.Model), new(trainers.RuleBase), new(trainers.Config)} {
		for method, call := range reflect.ValueOf(zero).Methods() {
			var args []reflect.Value
			for in := range call.Type().Ins() {
				args = append(args, reflect.Zero(in))
			}
			t.Run(fmt.Sprintf("%T.%s", zero, method.Name), func(t *testing.T) {
				results := call.CallSlice
				if !call.Type().IsVariadic() {
					results = call.Call
				}
				got := results(args)
				predicts := strings.HasPrefix(method.Name, "Predict") || slices.Contains([]string{"Next", "Ahead", "Forecast"}, method.Name)
				if predicts && got[len(got)-1].IsNil() {
					t.Error("it gave no error")
				}
			})
		}
	}
}
