package region

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// fit returns the region of all the columns, after a round trip through JSON.
func fit(t *testing.T, rows [][]float64) *Checker {
	t.Helper()
	width := len(rows[0])
	var columns []int
	for j := range width {
		columns = append(columns, j)
	}
	text, err := json.Marshal(Fit(Table{Rows: len(rows), Width: width, Row: func(dst []float64, i int) { copy(dst, rows[i]) }}, columns))
	if err != nil {
		t.Fatal(err)
	}
	var r Region
	if err := json.Unmarshal(text, &r); err != nil {
		t.Fatal(err)
	}
	if err := r.Validate(width); err != nil {
		t.Fatal(err)
	}
	return r.NewChecker()
}

func shareOutside(c *Checker, rows [][]float64) float64 {
	n := 0
	for _, row := range rows {
		if _, isOutside := c.Check(row); isOutside {
			n++
		}
	}
	return float64(n) / float64(len(rows))
}

const noise = 0.1

// correlated draws rows whose second column is the first plus noise.
func correlated(rnd *rand.Rand, n, width int, draw func() float64) [][]float64 {
	rows := make([][]float64, n)
	for i := range rows {
		for range width {
			rows[i] = append(rows[i], draw())
		}
		rows[i][1] = rows[i][0] + noise*rnd.NormFloat64()
	}
	return rows
}

func insideRanges(rows, of [][]float64) [][]float64 {
	low, high := slices.Clone(of[0]), slices.Clone(of[0])
	for _, row := range of {
		for j, v := range row {
			low[j], high[j] = min(low[j], v), max(high[j], v)
		}
	}
	return slices.DeleteFunc(rows, func(row []float64) bool {
		for j, v := range row {
			if v < low[j] || v > high[j] {
				return true
			}
		}
		return false
	})
}

func TestBrokenCorrelationsAreOutsideAndOrdinaryRowsInside(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 0))
	for name, draw := range map[string]func() float64{
		"normal":    rnd.NormFloat64,
		"uniform":   func() float64 { return 1000 + 4*rnd.Float64() },
		"lognormal": func() float64 { return math.Exp(0.8 * rnd.NormFloat64()) },
	} {
		for _, width := range []int{2, 5, 10} {
			for _, n := range []int{500, 3000} {
				train := correlated(rnd, n, width, draw)
				c := fit(t, train)
				broken := correlated(rnd, 1000, width, draw)
				for i, row := range broken {
					row[1] = row[0] + 6*noise*float64(1-i%2*2)
				}
				own, fresh := shareOutside(c, train), shareOutside(c, correlated(rnd, 2000, width, draw))
				if found := shareOutside(c, insideRanges(broken, train)); own > 0 || fresh > 0.02 || found < 0.95 {
					t.Errorf("%s, %d × %d: outside are %v of the training rows, %v of fresh and %v of broken ones", name, n, width, own, fresh, found)
				}
			}
		}
	}
}

func TestTheRegionHoldsTheConvexHull(t *testing.T) {
	rnd := rand.New(rand.NewPCG(2, 0))
	for range 50 {
		train := correlated(rnd, 1+rnd.IntN(60), 2+rnd.IntN(6), func() float64 { return float64(rnd.IntN(3)) })
		c := fit(t, train)
		for range 50 {
			between := slices.Clone(train[rnd.IntN(len(train))])
			difference := floats.SubTo(make([]float64, len(between)), train[rnd.IntN(len(train))], between)
			floats.AddScaled(between, rnd.Float64(), difference)
			if why, isOutside := c.Check(between); isOutside {
				t.Fatalf("%v lies between two training rows, and is outside: %+v", between, why)
			}
		}
	}
}

func TestMissingValuesFollowTheOtherColumns(t *testing.T) {
	rnd := rand.New(rand.NewPCG(3, 0))
	withGaps := func(rows [][]float64) [][]float64 {
		for _, row := range rows {
			row[rnd.IntN(len(row))] = math.NaN()
		}
		return rows
	}
	c := fit(t, withGaps(correlated(rnd, 1000, 8, rnd.NormFloat64)))
	if got := shareOutside(c, withGaps(correlated(rnd, 2000, 8, rnd.NormFloat64))); got > 0.02 {
		t.Errorf("%v of the ordinary rows are outside", got)
	}
	if _, isOutside := c.Check([]float64{1, 1 - 8*noise, math.NaN(), 0, 0, 0, 0, 0}); !isOutside {
		t.Error("a gap hides a broken correlation")
	}
}

func TestTheReasonNamesTheColumn(t *testing.T) {
	rnd := rand.New(rand.NewPCG(4, 0))
	var train [][]float64
	for range 500 {
		a, b := 10*rnd.Float64(), 10*rnd.Float64()
		train = append(train, []float64{a, b, a + 0.2*rnd.NormFloat64(), a + 0.2*rnd.NormFloat64(), 7})
	}
	c := fit(t, train)
	if why, _ := c.Check([]float64{5, 5, 8, 5, 7}); why.Column != 2 || why.IsOutOfRange || math.Abs(why.Expected-5) > 0.2 {
		t.Errorf("got %+v, want column 2, expected near 5", why)
	}
	for column, row := range map[int][]float64{1: {5, 12, 5, 5, 7}, 4: {5, 5, 5, 5, 7.1}} {
		if why, _ := c.Check(row); why.Column != column || !why.IsOutOfRange {
			t.Errorf("got %+v, want the range of column %d", why, column)
		}
	}
}

func TestExtremeNumbersCanBeStored(t *testing.T) {
	rnd := rand.New(rand.NewPCG(5, 0))
	for _, size := range []float64{math.MaxFloat64, 1e160, 1e-160, 5e-324} {
		train := make([][]float64, 40)
		for i := range train {
			train[i] = []float64{size * (2*rnd.Float64() - 1), rnd.Float64(), math.NaN()}
		}
		if got := shareOutside(fit(t, train), train); got > 0 {
			t.Errorf("at a size of %v, %v of the training rows are outside", size, got)
		}
	}
}

func TestManySmallDeviationsAddUp(t *testing.T) {
	rnd := rand.New(rand.NewPCG(6, 0))
	c := fit(t, correlated(rnd, 2000, 100, rnd.NormFloat64))
	if _, isOutside := c.Check(slices.Repeat([]float64{1.55}, 100)); !isOutside {
		t.Error("a row at a distance of 15 is inside, where the usual is 10")
	}
}

func TestAMistypedCellHidesNoCorrelation(t *testing.T) {
	rnd := rand.New(rand.NewPCG(7, 0))
	train := correlated(rnd, 500, 4, rnd.NormFloat64)
	train[0][1] = 50
	if _, isOutside := fit(t, train).Check([]float64{0, 6 * noise, 0, 0}); !isOutside {
		t.Error("a broken correlation is inside")
	}
}

func TestNewGroupsAreSeldomOutside(t *testing.T) {
	const size, tables = 15, 20
	rnd := rand.New(rand.NewPCG(8, 0))
	mean := 0.0
	for range tables {
		groups := correlated(rnd, 100, 3, rnd.NormFloat64)
		table := Table{
			Rows: size * len(groups), Width: 3,
			Row:   func(dst []float64, i int) { copy(dst, groups[i/size]) },
			Group: func(i int) int { return i / size },
		}
		mean += shareOutside(Fit(table, []int{0, 1, 2}).NewChecker(), correlated(rnd, 500, 3, rnd.NormFloat64)) / tables
	}
	if mean > 0.02 {
		t.Errorf("%v of new groups are outside", mean)
	}
}
