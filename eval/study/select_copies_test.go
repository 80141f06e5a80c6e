package study

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// drawTable has a row for each call of cells, which gets a source of normal values.
func drawTable(header string, cells func(normal func() float64) []any) *datasets.Dataset {
	rnd := rand.New(rand.NewPCG(3, 3))
	text := header + "\n"
	for range 200 {
		text += strings.ReplaceAll(fmt.Sprintln(cells(rnd.NormFloat64)...), " ", ",")
	}
	return parse("drawn", text, datasets.Options{})
}

func TestSelectKeepsOneOfSeveralCopiesAndNoNoise(t *testing.T) {
	d := drawTable("a,a_copy,a_rescaled,a_near,b,noise,y", func(normal func() float64) []any {
		a, b := normal(), normal()
		return []any{a, a, 32 - 1.8*a, a + 0.01*normal(), b, normal(), 3*a + b + 0.3*normal()}
	})
	for seed := range uint64(2) {
		got := must(selectInputs(t.Context(), d, trainers.Config{Search: metaheur.Settings{Seed: seed}})).Inputs
		if len(got) != 2 || got[0][0] != 'a' || got[1] != "b" {
			t.Errorf("seed %d chose %v", seed, got)
		}
	}
}

// The proxy model is hardly regularised with two inputs, so a third can lower its error without being of any use.
func TestPruningDropsAnInputThatIsWithinChance(t *testing.T) {
	d := drawTable("a,b,noise,y", func(normal func() float64) []any {
		a, b := normal(), normal()
		return []any{a, b, normal(), 3*a + b + 0.3*normal()}
	})
	for seed := range uint64(12) {
		sel := must(newSelector(t.Context(), d, trainers.Config{Search: metaheur.Settings{Seed: seed}}))
		if got := must(sel.prune(sel.score(sel.mask(d.Inputs())))).Inputs; !slices.Equal(got, []string{"a", "b"}) {
			t.Errorf("seed %d keeps %v", seed, got)
		}
	}
}

func TestWhatCountsAsACopy(t *testing.T) {
	d := drawTable("start,end,sign,word,other,y", func(normal func() float64) []any {
		start, duration, sign := 30*normal(), normal(), normal() > 0
		word, y := "low", duration
		if sign {
			word, y = "high", duration+2
		}
		return []any{start, start + duration, sign, word, normal() > 0, y + 0.1*normal()}
	})
	for defaults, want := range map[int][]string{0: {"start", "end", "sign", "other"}, 2: d.Inputs()} {
		sel := must(newSelector(t.Context(), d, trainers.Config{Hidden: []int{0}, Defaults: defaults}))
		got := must(sel.dropCopies(sel.score(sel.mask(d.Inputs())))).Inputs
		if got[2] == "word" { // either of the two will do
			got[2] = "sign"
		}
		if !slices.Equal(got, want) {
			t.Errorf("the defaults of version %d keep %v, want %v", defaults, got, want)
		}
	}
}

func TestARiseIsWithinChanceIfItIsBothInsignificantAndNegligible(t *testing.T) {
	for r, want := range map[rise]bool{{0.002, 0.001}: true, {-0.1, 0.001}: true, {0.002, 0.0005}: false, {0.02, 0.01}: false} {
		if r.isWithinChance() != want {
			t.Errorf("%+v: want %v", r, want)
		}
	}
}
