package trainers_test

import (
	"bytes"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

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
		"needs a newer Wolfnet": strings.Replace(good, `"version": 1`, `"version": 2`, 1),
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
	if _, err := trainers.Read(strings.NewReader(strings.ReplaceAll(good, "\n", "\r\n  "))); err != nil {
		t.Errorf("other line ends: %v", err)
	}
}
