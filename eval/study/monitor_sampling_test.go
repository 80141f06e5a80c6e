package study

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/trainers"
)

var linearOnly = trainers.Config{Hidden: []int{0}}

func review(m *trainers.Model, text string) *eval.Review {
	return must(eval.Monitor(m, must(m.Encoder().Read(strings.NewReader(text), "new", datasets.Options{}))))
}

// Each site has its own level of a and of the error, and b varies within it.
func TestMonitorAllowsForGroups(t *testing.T) {
	t.Parallel()
	rnd := rand.New(rand.NewPCG(1, 0))
	sites := func(shiftOfB float64) string {
		var b strings.Builder
		for site := range 60 {
			a, offset := rnd.NormFloat64(), rnd.NormFloat64()
			for range 15 {
				fmt.Fprintf(&b, "%d,%v,%v,%v\n", site, a, shiftOfB+rnd.NormFloat64(), 3*a+offset+0.2*rnd.NormFloat64())
			}
		}
		return "site,a,b,y\n" + b.String()
	}
	const tables = 20
	alarms := 0
	for range tables {
		m := must(Run(t.Context(), heldOut(parse("sites", sites(0), datasets.Options{Group: "site"}), linearOnly))).Model
		if warnings := fmt.Sprint(review(m, sites(0)).Warnings); strings.Contains(warnings, "shifted") || strings.Contains(warnings, "recent") {
			alarms++
		}
		if got := fmt.Sprint(review(m, sites(0.6)).Warnings); !strings.Contains(got, `"b"`) {
			t.Errorf("a shift within the sites gives %s", got)
		}
	}
	if alarms > 2 {
		t.Errorf("%d of %d tables raise a false alarm", alarms, tables)
	}
}

func TestAWeightedSampleStandsForItsPopulation(t *testing.T) {
	t.Parallel()
	rnd := rand.New(rand.NewPCG(1, 0))
	sample, population := "x,w,y\n", "x,y\n"
	for i := range 4000 {
		x := rnd.NormFloat64()
		y := x + rnd.NormFloat64()
		population += fmt.Sprintf("%v,%v\n", x, y)
		if x > 1 {
			sample += fmt.Sprintf("%v,1,%v\n", x, y)
		} else if i%10 == 0 {
			sample += fmt.Sprintf("%v,10,%v\n", x, y)
		}
	}
	m := must(trainers.Fit(t.Context(), parse("sample", sample, datasets.Options{Weight: "w"}), linearOnly))
	for _, s := range append(review(m, population).Shifts, review(m, sample).Shifts...) {
		if s.PSI > 0.1 {
			t.Errorf("got %+v", s)
		}
	}
}

func TestTheStartingModelIsPricedAtTheNewCosts(t *testing.T) {
	t.Parallel()
	d := generate(400, 1, datasets.Classify, func(x []float64, rnd *rand.Rand) float64 { return math.Floor(x[0]/3 + rnd.Float64()) })
	costing := func(cost float64) *Findings {
		return must(Run(t.Context(), heldOut(d, trainers.Config{Hidden: []int{0}, Costs: map[string]float64{"1": cost}})))
	}
	updated := must(Run(t.Context(), heldOut(d, trainers.Config{Init: costing(20).Model, Costs: map[string]float64{"1": 4}})))
	if got, want := updated.Initial.Test[eval.Cost], costing(4).Test[eval.Cost]; got != want {
		t.Errorf("got a cost of %v, want %v", got, want)
	}
}
