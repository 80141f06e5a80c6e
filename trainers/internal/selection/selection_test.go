package selection

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// newTable returns a regression of so many rows, whose first input counts them.
func newTable(rows int, split datasets.Splitting) *datasets.Dataset {
	rnd := rand.New(rand.NewPCG(1, 1))
	var text strings.Builder
	text.WriteString("t,a,b,c,d,y\n")
	for i := range rows {
		fmt.Fprintf(&text, "%v,%v,%v,%v,%v,%v\n",
			float64(i)+rnd.Float64()/2, rnd.Float64(), rnd.Float64(), rnd.Float64(), rnd.Float64(), rnd.Float64())
	}
	o := datasets.Options{Split: split}
	return must(datasets.New(must(datasets.Read(strings.NewReader(text.String()), "table", o)), o))
}

// scripted returns an ensemble whose searches only give each member the out-of-fold loss that lossOf says.
func scripted(t *testing.T, table *datasets.Dataset, lossOf func(*candidate) float64) *ensemble {
	p := must(plan.New(t.Context(), plan.Request{Net: family.MLP}, table))
	e := must(newEnsemble(t.Context(), p, nil))
	e.runner.trainMember = func(m *member, _ context.Context, _ metaheur.Settings) error {
		m.params = slices.Repeat([]float64{0.1}, m.run.Network.Shape().NumParams())
		m.foldLoss = lossOf(m.owner)
		return nil
	}
	return e
}

// A fold has 100 of the 500 rows. So the tolerance is 10% on one fold, and 4.5% on all.
func TestWhatModelSelectionChooses(t *testing.T) {
	table := newTable(500, datasets.SplitAtRandom)
	type choice struct {
		units, warmStarts int
		penalty           float64
	}
	// Each case changes some losses from these: 1 for a network, and 2 for the linear model.
	for name, c := range map[string]struct {
		applies func(choice) bool
		loss    float64
		want    choice
	}{
		"a round that is clearly worse is undone": {func(c choice) bool { return c.warmStarts == 3 }, 1.1, choice{16, 2, 1}},
		"a round that is a little worse is kept":  {func(c choice) bool { return c.warmStarts == 3 }, 1.02, choice{16, 3, 1}},
		"a wider network that is clearly better":  {func(c choice) bool { return c.units == 32 }, 0.85, choice{32, 3, 1}},
		"a wider network that is a little better": {func(c choice) bool { return c.units == 32 }, 0.95, choice{16, 3, 1}},
		"weaker regularisation that is better":    {func(c choice) bool { return c.units > 0 && c.penalty < 1 }, 0.85, choice{16, 3, 0.25}},
		"stronger regularisation that is better":  {func(c choice) bool { return c.units > 0 && c.penalty > 1 }, 0.85, choice{16, 3, 4}},
		"a linear model that nearly ties":         {func(c choice) bool { return c.units == 0 }, 1.01, choice{0, 0, 1}},
		"a linear model that is worse":            {func(c choice) bool { return c.units == 0 }, 1.05, choice{16, 3, 1}},
		"a linear model that needs more L2":       {func(c choice) bool { return c.units == 0 && c.penalty == 6 }, 0.5, choice{0, 0, 6}},
	} {
		describe := func(c *candidate) choice { return choice{c.resizable().Width(), c.reweightings, c.PenaltyFactor} }
		e := scripted(t, table, func(candidate *candidate) float64 {
			switch tried := describe(candidate); {
			case c.applies(tried):
				return c.loss
			case tried.units == 0:
				return 2
			}
			return 1
		})
		e.base.Defaults = 2 // which has all four rounds, whether or not they gain
		chosen, final := e.selectModel()
		if got := describe(chosen); got != c.want || !final.onAllRows {
			t.Errorf("%s: chose %+v, want %+v", name, got, c.want)
		}
	}
}

func TestEachLaterRoundNeedsAGainInTheOneBefore(t *testing.T) {
	table := newTable(500, datasets.SplitAtRandom)
	for _, c := range []struct {
		gains                     []float64 // of each warm start
		wantWarmStarts, wantUnits int
	}{
		{[]float64{0.004, 0.1}, 1, 16},
		{[]float64{0.006, 0.004, 0.1}, 2, 32},
		{[]float64{0.006, 0.006, 0.02, 0.1}, 3, 32},
		{[]float64{0.1, 0.1, 0.1, 0.1, 0.1, 0.1}, 5, 32},
	} {
		e := scripted(t, table, func(tried *candidate) float64 {
			loss := 1.0
			for _, gain := range c.gains[:min(tried.reweightings, len(c.gains))] {
				loss *= 1 - gain
			}
			if width := tried.resizable().Width(); width == 0 || width == 16 && tried.reweightings == 2 {
				return 2
			}
			return loss
		})
		chosen, _ := e.selectModel()
		if units := chosen.resizable().Width(); chosen.reweightings != c.wantWarmStarts || units != c.wantUnits {
			t.Errorf("%v: chose %d units after %d warm starts", c.gains, units, chosen.reweightings)
		}
	}
}

// The tolerance on 60 rows is 13%.
func TestNetworksMustWinClearlyOnAWideTable(t *testing.T) {
	const rows = 60
	for _, c := range []struct {
		columns    int
		defaults   versions.Version
		linearLoss float64
		wantLinear bool
	}{{30, 3, 1.1, true}, {30, 3, 1.15, false}, {29, 3, 1, false}, {30, 2, 1, false}} {
		rnd := rand.New(rand.NewPCG(1, 1))
		x, y := make([][]float64, rows), make([]float64, rows)
		for i := range x {
			for range c.columns {
				x[i] = append(x[i], rnd.Float64())
			}
			y[i] = float64(i % 2)
		}
		e := scripted(t, must(datasets.FromRows(x, y, datasets.Classify)), func(tried *candidate) float64 {
			if tried.resizable().Width() == 0 {
				return c.linearLoss
			}
			return 1
		})
		e.base.Defaults = c.defaults
		if chosen, _ := e.selectModel(); (chosen.resizable().Width() == 0) != c.wantLinear {
			t.Errorf("%+v: chose %d units", c, chosen.resizable().Width())
		}
	}
}

func TestScreeningInTimeIsOnTheLatestRows(t *testing.T) {
	const rows = 600
	e := scripted(t, newTable(rows, datasets.SplitByTime), func(*candidate) float64 { return 1 })
	screened := e.screen(1, 1, proposal{Plan: e.base}).members[0].foldRows
	if last := screened.TableRow(screened.Len() - 1); last != rows-1 {
		t.Errorf("the screening fold ends at row %d of %d", last+1, rows)
	}
}

func TestAWarmStartPredictsAsItsParent(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 1))
	draw := func(n int) []float64 {
		x := make([]float64, n)
		for i := range x {
			x[i] = rnd.NormFloat64()
		}
		return x
	}
	predict := func(net nn.MLP, params, in []float64) []float64 {
		out := make([]float64, 2)
		net.Forward(out, in, params, make([]float64, net.ScratchLen()))
		return out
	}
	net := nn.MLP{Sizes: []int{3, 2, 2}, Hidden: nn.Tanh}
	owner := &candidate{proposal: proposal{Plan: plan.Plan{Network: family.Of(net)}}}
	for width := 2; width <= 5; width++ {
		parent := member{owner: owner, params: draw(net.NumParams())}
		scales := parent.inputScales()
		start := parent.warmStart(width, scales, rnd)

		in := draw(3)
		want := predict(net, parent.params, in)
		floats.Mul(in, scales)
		if got := predict(nn.MLP{Sizes: []int{3, width, 2}, Hidden: nn.Tanh}, start, in); !floats.EqualApprox(got, want, 1e-12) {
			t.Errorf("with %d units, got %v, want %v", width, got, want)
		}
	}
}

func TestShortFoldsInTimeTrainOnHalfTheRows(t *testing.T) {
	for _, c := range []struct {
		rows     int
		defaults versions.Version
		least    int
	}{{60, versions.Latest, 30}, {60, 2, 10}, {900, versions.Latest, 150}} {
		p := must(plan.New(t.Context(), plan.Request{Net: family.MLP, Defaults: c.defaults}, newTable(c.rows, datasets.SplitByTime)))
		folds := must(foldsOf(p))
		if got := folds[len(folds)-1].Train.Len(); len(folds) != 5 || got != c.least {
			t.Errorf("%+v: the earliest of %d folds trains on %d rows", c, len(folds), got)
		}
	}
}

// A search would shrink the intercept too, and the leave-one-out loss would be that of another model.
func TestTheSearchKeepsTheClosedForm(t *testing.T) {
	e := must(newEnsemble(t.Context(), must(plan.New(t.Context(), plan.Request{Net: family.MLP}, newTable(40, datasets.SplitAtRandom))), nil))
	_, quadratic := fitPolynomials(e.base.Data)
	quadratic.penalty = 3
	p := e.polynomialProposal(quadratic)
	p.onAllRows = true
	want := quadratic.problem.Solve(quadratic.penalty)
	floats.Scale(quadratic.productScale, want[quadratic.firstOrder():len(want)-1])
	if got := e.screen(1, 1, p).members[0].params; !floats.EqualApprox(got, want, 1e-6) {
		t.Errorf("got %v, want %v", got, want)
	}
}
