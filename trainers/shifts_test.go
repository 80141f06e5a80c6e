package trainers_test

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// hourlySales returns n rows from the given hour on, in which the price is raised by some deviations.
func hourlySales(first, n int, rise float64) *datasets.Table {
	r := rand.New(rand.NewPCG(uint64(first), 1))
	var times []time.Time
	var hours, prices, sales []float64
	var shops []string
	for i := first; i < first+n; i++ {
		times = append(times, time.Unix(1.6e9+3600*int64(i), 0))
		hours = append(hours, float64(i%24))
		prices = append(prices, rise+r.NormFloat64())
		shops = append(shops, "s"+strconv.Itoa(r.IntN(3000)))
		sales = append(sales, r.NormFloat64())
	}
	return &datasets.Table{Columns: []datasets.Column{
		datasets.TimeColumn("time", times), {Name: "hour", Values: hours}, {Name: "price", Values: prices},
		datasets.TextColumn("shop", shops), {Name: "sales", Values: sales},
	}}
}

func savedAndRead(t *testing.T, m *trainers.Model) *trainers.Model {
	t.Helper()
	var file bytes.Buffer
	if err := m.Write(&file); err != nil {
		t.Fatal(err)
	}
	read, err := trainers.Read(&file)
	if err != nil {
		t.Fatal(err)
	}
	return read
}

func TestShiftsNameOnlyTheColumnThatMoved(t *testing.T) {
	// Evenly spaced rows of the longer table would have only four hours of the day. Both have more shops than a model keeps.
	for _, rows := range []int{3000, 30_000} {
		d, err := datasets.New(hourlySales(0, rows, 0), datasets.Options{Keep: []string{"all"}})
		if err != nil {
			t.Fatal(err)
		}
		c := trainers.Config{Hidden: []int{0}, Batch: new(32)}
		c.Search.Evaluations = 1
		m, err := trainers.Fit(t.Context(), d, c)
		if err != nil {
			t.Fatal(err)
		}
		m = savedAndRead(t, m)
		later, err := m.Encoder().Match(hourlySales(rows, 1000, 1))
		if err != nil {
			t.Fatal(err)
		}
		shifts, err := m.Shifts(later)
		if err != nil || len(shifts) != 5 || shifts[0].Column != "price" || !strings.HasPrefix(shifts[0].Change, "median from") {
			t.Fatalf("%d rows: %+v, %v", rows, shifts, err)
		}
		for _, s := range shifts {
			if s.Shifted != (s.Column == "price") || s.Target != (s.Column == "sales") {
				t.Errorf("%d rows: %+v", rows, s)
			}
		}
	}
}

func TestAReleasedModelTakesScoresAndHasNoDistributions(t *testing.T) {
	m, err := trainers.Load("../testdata/models-v1/mlp-price.json")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := m.Shifts(nil); !errors.Is(err, trainers.ErrNoDistributions) {
		t.Errorf("the error is %v", err)
	}
	given := trainers.Scores{Train: map[string]float64{"rmse": 0.1, "r2": math.NaN(), "mse": math.Inf(1)}, TestRows: 7}
	scored := m.WithScores(given)
	given.Train["rmse"] = 5
	got, ok := savedAndRead(t, scored).Scores()
	if want := (trainers.Scores{Train: map[string]float64{"rmse": 0.1}, TestRows: 7}); !ok || !reflect.DeepEqual(got, want) {
		t.Errorf("the scores are %+v, want %+v", got, want)
	}
	if _, ok := m.Scores(); ok {
		t.Error("the original has scores too")
	}
}
