package trainers_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func ExamplePredictStructs() {
	type Weather struct {
		Celsius float64 `wolfnet:"temperature"`
		Sky     string
	}
	type Day struct {
		Weather
		Swim bool
	}
	var days []Day
	for celsius := 10.0; celsius < 35; celsius++ {
		days = append(days, Day{Weather{celsius, "sun"}, celsius > 20}, Day{Weather{celsius, "rain"}, false})
	}
	data, err := datasets.FromStructs(days, datasets.Options{Targets: []string{"Swim"}})
	if err != nil {
		log.Fatal(err)
	}
	model, err := trainers.Fit(context.Background(), data, trainers.Config{})
	if err != nil {
		log.Fatal(err)
	}
	p, err := trainers.PredictStructs(model, []Weather{{30, "sun"}, {30, "rain"}, {12, "sun"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Labels)
	// Output: [true false false]
}

type order struct {
	UnitPrice float32
	Region    string
	Rush      bool
	Placed    time.Time
	Items     *int
	Rating    int
}

// orders returns the same rows as structs and as CSV, in which a bool is spelled as given.
func orders(regions []string, spelled map[bool]string) (rows []order, csv string) {
	rnd := rand.New(rand.NewPCG(1, 1))
	csv = "unit_price,region,rush,placed,items,rating\n"
	for i := range 60 {
		o := order{rnd.Float32(), regions[rnd.IntN(3)], rnd.IntN(2) == 0, time.Date(2024, 1, 3*i, i, 0, 0, 0, time.UTC), nil, 5 + 5*rnd.IntN(3)}
		items := ""
		if i%7 > 0 {
			o.Items = new(rnd.IntN(9))
			items = fmt.Sprint(*o.Items)
		}
		rows = append(rows, o)
		csv += fmt.Sprintf("%v,%s,%s,%s,%s,%d\n", o.UnitPrice, o.Region, spelled[o.Rush], o.Placed.Format(time.DateTime), items, o.Rating)
	}
	return rows, csv
}

func briefFit(t *testing.T, d *datasets.Dataset) *trainers.Model {
	return must(trainers.Fit(t.Context(), d, trainers.Config{Hidden: []int{3}, Search: budget(200)}))
}

func TestStructsAndFilesGiveTheSamePredictions(t *testing.T) {
	for _, spelled := range []map[bool]string{{true: "true", false: "false"}, {true: "TRUE", false: "FALSE"}, {true: "1", false: "0"}} {
		rows, csv := orders([]string{"north", "007", ""}, spelled)
		table := must(datasets.Read(strings.NewReader(csv), "orders", datasets.Options{}))
		for _, d := range []*datasets.Dataset{parse(csv, datasets.Options{}), must(datasets.FromStructs(rows, datasets.Options{}))} {
			m := briefFit(t, d)
			got, want := must(trainers.PredictStructs(m, rows)), must(m.Predict(must(m.Encoder().Match(table))))
			if len(m.Encoder().Inputs) != 5 || !slices.Equal(m.Encoder().Classes, []string{"5", "10", "15"}) {
				t.Errorf("%s, %v: the model has %+v", d.Name(), spelled, m.Encoder())
			}
			if !mat.Equal(got.Values, want.Values) || !slices.Equal(got.Labels, want.Labels) || got.Warnings != nil {
				t.Errorf("%s, %v: the predictions differ, with the warnings %q", d.Name(), spelled, got.Warnings)
			}
		}
	}
}

func TestPredictStructsReadsOnlyTheInputs(t *testing.T) {
	rows, _ := orders([]string{"NA", "EU", "007"}, nil)
	m := briefFit(t, must(datasets.FromStructs(rows, datasets.Options{})))
	fresh := order{UnitPrice: 0.5, Region: "NA", Placed: rows[9].Placed} // whose rating is no class
	got := must(trainers.PredictStructs(m, []*order{&fresh}))
	want := must(m.PredictNamed(map[string]string{
		"UnitPrice": "0.5", "Region": "NA", "Rush": "false", "Placed": fresh.Placed.Format(time.DateTime), "Items": "",
	}))
	if !mat.Equal(got.Values, want.Values) || got.Warnings != nil {
		t.Errorf("got %v with %q, want %v", got.Values, got.Warnings, want.Values)
	}
	fresh.Region = "Mars"
	if p := must(trainers.PredictStructs(m, []order{fresh})); len(p.Warnings) != 1 || !strings.Contains(p.Warnings[0], "Mars") {
		t.Errorf("an unseen category gives %q", p.Warnings)
	}
	if _, err := trainers.PredictStructs(m, []struct{ Region string }{{"EU"}}); err == nil || !strings.Contains(err.Error(), "UnitPrice") {
		t.Errorf("a missing input gives %v", err)
	}
	if p := must(trainers.PredictStructs[order](m, nil)); !p.Values.IsEmpty() {
		t.Errorf("no rows give %v", p.Values)
	}
	if _, err := trainers.PredictStructs(nil, rows); err == nil {
		t.Error("no model is needed")
	}
}

func TestPredictStructsTakesTheLagsOfASeries(t *testing.T) {
	rows, csv := orders([]string{"a", "b", "c"}, map[bool]string{true: "true", false: "false"})
	m := briefFit(t, must(datasets.FromStructs(rows, datasets.Options{Lags: 2})))
	want := must(m.Predict(must(m.Encoder().Match(must(datasets.Read(strings.NewReader(csv), "orders", datasets.Options{}))))))
	if got := must(trainers.PredictStructs(m, rows)); !mat.Equal(got.Values, want.Values) {
		t.Error("the predictions differ from those for the file")
	}
}

func TestPredictStructsIgnoresTheWeights(t *testing.T) {
	type reading struct{ Weight, Heat, Load float64 }
	var rows []reading
	for i := range 30 {
		rows = append(rows, reading{float64(1 + i%3), float64(i % 7), float64(i) / 4})
	}
	for _, lags := range []int{0, 1} {
		m := briefFit(t, must(datasets.FromStructs(rows, datasets.Options{Weight: "Weight", Lags: lags})))
		if _, err := trainers.PredictStructs(m, []reading{{Heat: 1, Load: 2}, {Heat: 2, Load: 3}}); err != nil {
			t.Errorf("%d lags: %v", lags, err)
		}
	}
}
