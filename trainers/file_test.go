package trainers_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// mixed has a text column, missing values, and both a class and a number to predict.
const mixed = `size,colour,kind,price
1.5,red,small,10.5
2.5,blue,small,12.1
?,red,small,11.2
7.5,green,large,31.7
8.1,,large,35.3
9.4,blue,large,39.9
4.4,green,medium,20.2
5.2,red,medium,22.8
`

var kinds = []trainers.Kind{trainers.MLP, trainers.RBF, trainers.TSK}

// everyModel runs test on each kind of network, for each task.
func everyModel(t *testing.T, test func(t *testing.T, d *datasets.Dataset, c trainers.Config)) {
	for _, kind := range kinds {
		for _, target := range []string{"kind", "price"} {
			t.Run(kind.String()+"-"+target, func(t *testing.T) {
				d := parse(mixed, datasets.Options{Targets: []string{target}})
				test(t, d, trainers.Config{Net: kind, Hidden: []int{2}, Algorithm: metaheur.MRGWO{}, Search: budget(300)})
			})
		}
	}
}

func saved(m *trainers.Model) string {
	var b bytes.Buffer
	return must(&b, m.Write(&b)).String()
}

func TestSavedModelPredictsTheSame(t *testing.T) {
	everyModel(t, func(t *testing.T, d *datasets.Dataset, c trainers.Config) {
		m, path := must(trainers.Fit(t.Context(), d, c)), filepath.Join(t.TempDir(), "model.json")
		loaded := must(trainers.Load(must(path, m.Save(path))))
		if got, want := must(loaded.Predict(d)), must(m.Predict(d)); !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
		if saved(loaded) != saved(m) {
			t.Error("saving again changes the file")
		}
	})
}

func TestModelsPassThroughEncodingJSON(t *testing.T) {
	type document struct {
		Pointer, Absent *trainers.Model
		Value, Zero     trainers.Model
	}
	everyModel(t, func(t *testing.T, d *datasets.Dataset, c trainers.Config) {
		m := must(trainers.Fit(t.Context(), d, c))
		data := must(json.Marshal(document{Pointer: m, Value: *m}))
		var back document
		if err := json.Unmarshal(data, &back); err != nil || back.Absent != nil || back.Zero.Network() != nil {
			t.Fatalf("got %+v, %v", back, err)
		}
		alone := must(trainers.Read(bytes.NewReader(must(json.Marshal(m)))))
		for _, copied := range []*trainers.Model{back.Pointer, &back.Value, alone} {
			if !reflect.DeepEqual(must(copied.Predict(d)), must(m.Predict(d))) || saved(copied) != saved(m) {
				t.Error("the copy differs")
			}
		}
		for _, bad := range []string{`{"Value": {}}`, strings.Replace(string(data), `"seed":0`, `"seed":1`, 1)} {
			if json.Unmarshal([]byte(bad), &back) == nil {
				t.Errorf("%.30s was accepted", bad)
			}
		}
	})
}

func TestWorkersGiveTheSameModel(t *testing.T) {
	everyModel(t, func(t *testing.T, d *datasets.Dataset, c trainers.Config) {
		c.Search.Workers = 1
		want := saved(must(trainers.Fit(t.Context(), d, c)))
		c.Search.Workers = 3
		if saved(must(trainers.Fit(t.Context(), d, c))) != want {
			t.Error("the files differ")
		}
	})
}

func TestDamagedModelsAreRefused(t *testing.T) {
	good := saved(must(trainers.Fit(t.Context(), builtin("iris"), trainers.Config{Hidden: []int{7}, Search: budget(50)})))
	for want, bad := range map[string]string{
		"cut off":               good[:len(good)/2],
		"not a wolfnet-model":   `{"version": 1}`,
		"needs a newer Wolfnet": strings.Replace(good, `"version": 3`, `"version": 99`, 1),
		"its shape needs":       strings.Replace(good, " 7,", " 8,", 1),
		"past the limit":        strings.Replace(good, " 7,", " 999999,", 1),
		"not all between":       strings.Replace(good, " 7,", " -7,", 1),
		"unknown activation":    strings.Replace(good, "tanh", "gelu", 1),
		"no encoder":            strings.Replace(good, `"encoder"`, `"other"`, 1),
		"checksum":              strings.Replace(good, "setosa", "daisy", 1),
	} {
		if _, err := trainers.Read(strings.NewReader(bad)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := trainers.Read(strings.NewReader("\ufeff" + strings.ReplaceAll(good, "\n", "\r\n  "))); err != nil {
		t.Errorf("a byte-order mark and other line ends: %v", err)
	}
}

var update = flag.Bool("update", false, "write the samples of the current model format")

func TestVersion1ModelsStillPredict(t *testing.T) {
	everyModel(t, func(t *testing.T, d *datasets.Dataset, c trainers.Config) {
		sample := "../testdata/models-v1/" + filepath.Base(t.Name())
		if *update {
			m := must(trainers.Fit(t.Context(), d, c))
			answers := must(json.Marshal(must(m.Predict(d)).Values.RawMatrix().Data))
			if err := errors.Join(m.Save(sample+".json"), os.WriteFile(sample+".answers", answers, 0o644)); err != nil {
				t.Fatal(err)
			}
		}
		var want []float64
		err := json.Unmarshal(must(os.ReadFile(sample+".answers")), &want)
		if got := must(must(trainers.Load(sample + ".json")).Predict(d)).Values.RawMatrix().Data; err != nil || !floats.EqualApprox(got, want, 1e-10) {
			t.Errorf("got %v, want %v (%v)", got, want, err)
		}
	})
}

// FuzzRead also signs each file, so that damage reaches the checks behind the checksum's.
func FuzzRead(f *testing.F) {
	for _, sample := range must(filepath.Glob("../testdata/models-v1/*.json")) {
		var compact bytes.Buffer
		f.Add(must(&compact, json.Compact(&compact, must(os.ReadFile(sample)))).Bytes())
	}
	signature := regexp.MustCompile(`"sha256":"\w*"`)
	f.Fuzz(func(t *testing.T, data []byte) {
		data = signature.ReplaceAll(data, fmt.Appendf(nil, `"sha256":"%x"`, sha256.Sum256(signature.ReplaceAll(data, []byte(`"sha256":""`)))))
		m, err := trainers.Read(bytes.NewReader(data))
		if err != nil {
			return
		}
		if _, err := m.PredictRow(make([]float64, m.Outputs()), make([]float64, len(m.Encoder().Inputs))); err != nil {
			t.Error(err)
		}
		if rules, ok := m.Rules(); ok && rules.String() == "" {
			t.Error("no rules were printed")
		}
	})
}

// The sample's target is 3000 + fee/2 + 400 for each percent of slope, in seconds.
func TestASampleWithAmountsAndDurationsOpens(t *testing.T) {
	m := must(trainers.Load("../testdata/notations-v3/model.json"))
	p := must(m.PredictNamed(map[string]string{"fee": "$2,000", "slope": "2.5%"}))
	if got := p.Values.At(0, 0); math.Abs(got-5000) > 5 {
		t.Errorf("got %v, want 5000", got)
	}
}
