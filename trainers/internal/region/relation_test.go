package region

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

func regionOfRows(rows [][]float64) *Region {
	width := len(rows[0])
	return Fit(Table{Rows: len(rows), Width: width, Row: func(dst []float64, i int) { copy(dst, rows[i]) }}, numeric.Spaced(width, width))
}

// mixtures returns rows that start with the given number of parts. Each kind of table makes them in its own way.
func mixtures(kind, n, parts int, noise func() float64, rnd *rand.Rand) [][]float64 {
	rows := make([][]float64, n)
	for i := range rows {
		row := make([]float64, parts)
		for j := range row {
			row[j] = []float64{rnd.ExpFloat64(), 1 + 2*rnd.Float64(), float64(j+1) * (0.2 + rnd.Float64()), rnd.ExpFloat64()}[kind]
		}
		total := 100.0
		if kind < 3 {
			total += noise()
		}
		floats.Scale(total/floats.Sum(row), row)
		if kind == 3 {
			row[0] += noise()
		}
		rows[i] = append(row, 20+60*rnd.Float64(), rnd.NormFloat64()*10)
	}
	return rows
}

func TestTheSumOfAMixtureIsFound(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 1))
	noises := []func() float64{func() float64 { return 0 }, func() float64 { return 4*rnd.Float64() - 2 }, rnd.NormFloat64}
	for trial := range 288 {
		kind, noise, parts, n := trial%4, trial/4%3, 3+trial/12%6, []int{60, 300}[trial/72%2]
		relations := regionOfRows(mixtures(kind, n, parts, noises[noise], rnd)).Relations
		all := numeric.Spaced(parts, parts)
		k := slices.IndexFunc(relations, func(r Relation) bool { return r.IsSum() && slices.Equal(r.Columns, all) })
		most := []float64{1e-12, 2, 2}[noise]
		if k < 0 || len(relations) > 1 || relations[k].Usual[0] < 100-most || relations[k].Usual[1] > 100+most {
			t.Errorf("kind %d, noise %d, %d parts, %d rows: %v", kind, noise, parts, n, relations)
		}
	}
}

func TestMistypedCellsHideNoTotal(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 1))
	for trial := range 40 {
		rows := mixtures(trial%3, 200, 4, func() float64 { return 4*rnd.Float64() - 2 }, rnd)
		for i := range 1 + trial%5 {
			rows[i][trial%4] *= 10
		}
		relations := regionOfRows(rows).Relations
		isTheTotal := func(r Relation) bool { return r.IsSum() && r.Usual[0] > 98 && r.Usual[1] < 102 }
		if !slices.ContainsFunc(relations, isTheTotal) {
			t.Errorf("trial %d: %v", trial, relations)
		}
	}
}

func TestPartsWithoutTheirBalanceKeepTheirWholeRange(t *testing.T) {
	rows := mixtures(0, 300, 4, func() float64 { return 0 }, rand.New(rand.NewPCG(1, 1)))
	for i := range rows {
		rows[i] = rows[i][1:]
	}
	relations := regionOfRows(rows).Relations
	if len(relations) != 1 || !relations[0].IsSum() || relations[0].Usual[1] < 99 || relations[0].Usual[1] > 100 {
		t.Errorf("got %v", relations)
	}
}

func TestTheUsualRangeLeavesOutOnlyGrossOutliers(t *testing.T) {
	rows := [][]float64{{-500}, {70}, {500}}
	for i := range 40 {
		rows = append(rows, []float64{float64(i)})
	}
	r := Relation{Columns: []int{0}, Weights: []float64{1}}
	r.measure(r.Columns, rows)
	if r.Range != [2]float64{-500, 500} || r.Usual != [2]float64{0, 70} {
		t.Errorf("got %+v", r)
	}
}

func TestIndependentColumnsHaveNoRelation(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		rows := make([][]float64, []int{15, 30, 100}[trial%3])
		for i := range rows {
			for range 2 + trial%7 {
				rows[i] = append(rows[i], rnd.Float64())
			}
		}
		if relations := regionOfRows(rows).Relations; relations != nil {
			t.Errorf("%d × %d: %v", len(rows), len(rows[0]), relations)
		}
	}
}

func TestExactRelationsHoldForNewRows(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 1))
	draw := func(reach float64) []float64 {
		a, b, c := reach*rnd.Float64(), reach*rnd.Float64(), reach*rnd.Float64()
		return []float64{a, b, 100 - a - b, c, 1.8*c + 32, 0.3*a - c}
	}
	var rows [][]float64
	for range 9 {
		rows = append(rows, draw(10))
	}
	r := regionOfRows(rows)
	if r.Joint != nil || len(r.Relations) != 3 {
		t.Fatalf("got %+v, want 3 relations and no joint", r)
	}
	far := draw(50)
	for _, relation := range r.Relations {
		sum := 0.0
		for k, j := range relation.Columns {
			sum += relation.Weights[k] * far[j]
		}
		if math.Abs(sum-relation.Usual[0]) > 1e-10 {
			t.Errorf("%+v has the sum %v at a new row", relation, sum)
		}
	}
}

func TestValuesAreTold(t *testing.T) {
	var rows [][]float64
	for i := range 12 {
		rows = append(rows, []float64{float64(i), float64(i%3 - 1), float64(i%2) + 0.5, []float64{5, 9, math.NaN(), 7}[i%4]})
	}
	want := []Values{{Whole: true}, {true, []float64{-1, 0, 1}}, {false, []float64{0.5, 1.5}}, {true, []float64{5, 7, 9}}}
	for c, got := range regionOfRows(rows).Values {
		if got.Whole != want[c].Whole || !slices.Equal(got.Levels, want[c].Levels) || got.AreSymmetric(0) != (c == 1) {
			t.Errorf("column %d: got %v, want %v", c, got, want[c])
		}
	}
}

func TestExcessAgreesWithCheck(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 1))
	rows := mixtures(1, 200, 4, rnd.NormFloat64, rnd)
	checker := regionOfRows(rows).NewChecker()
	outside := 0
	for _, row := range rows {
		row[0] += 4 * rnd.NormFloat64()
		why, isOutside := checker.Check(row)
		if !why.IsOutOfRange && isOutside != (checker.Excess(row) > 0) {
			t.Errorf("%v has the excess %v, and Check says %v", row, checker.Excess(row), isOutside)
		}
		if isOutside {
			outside++
		}
	}
	if outside < 10 || outside > 190 {
		t.Errorf("%d of 200 rows are outside, which tests little", outside)
	}
}

func TestDamagedValuesAndRelationsAreRefused(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 1))
	for i, damage := range []func(*Region){
		func(r *Region) { r.Values = r.Values[1:] },
		func(r *Region) { r.Relations[0].Columns[0] = 9 },
		func(r *Region) { r.Relations[0].Weights = nil },
		func(r *Region) { r.Relations[0].Usual[0] = 1000 },
	} {
		r := regionOfRows(mixtures(0, 30, 3, rnd.NormFloat64, rnd))
		before := r.Validate(5)
		damage(r)
		if before != nil || r.Validate(5) == nil {
			t.Errorf("damage %d: got %v before it, and %v after", i, before, r.Validate(5))
		}
	}
}

func TestCornersAreInsideAUniformDesignOnly(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 1))
	for name, c := range map[string]struct {
		draw      func() float64
		isOutside bool
	}{
		"uniform":      {rnd.Float64, false},
		"three levels": {func() float64 { return float64(rnd.IntN(3)) }, false},
		"normal":       {rnd.NormFloat64, true},
	} {
		rows := make([][]float64, 400)
		for i := range rows {
			for range 10 {
				rows[i] = append(rows[i], c.draw())
			}
		}
		r := regionOfRows(rows)
		for range 20 {
			var corner []float64
			for _, e := range r.Ranges {
				corner = append(corner, []float64{e.Low, e.High}[rnd.IntN(2)])
			}
			if _, isOutside := r.NewChecker().Check(corner); isOutside != c.isOutside {
				t.Errorf("%s: the corner %v is outside: %v", name, corner, isOutside)
			}
		}
	}
}
