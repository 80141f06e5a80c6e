package shift

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// repeated returns counts[v] copies of each v.
func repeated(counts ...int) []float64 {
	var values []float64
	for v, count := range counts {
		values = append(values, slices.Repeat([]float64{float64(v)}, count)...)
	}
	return values
}

func TestAgainstAWorkedExample(t *testing.T) {
	counts := []int{500, 300, 200}
	got := OfCategories(repeated(counts...), counts).CompareCategories(repeated(60, 60, 80), []string{"a", "b", "c"}, "missing")
	if want := 0.2*math.Log(5.0/3) + 0.2*math.Log(2); math.Abs(got.PSI-want) > 1e-12 {
		t.Errorf("the PSI is %v, want %v", got.PSI, want)
	}
	const scipy = 1.564e-09 // chi2_contingency with lambda_="log-likelihood", which lacks Williams's correction
	if got.P < scipy || got.P > 1.1*scipy {
		t.Errorf("the p-value is %v, want a little over %v", got.P, scipy)
	}
	if want := `"c" from 20% to 40% of rows`; got.Change != want {
		t.Errorf("the change is %s, want %s", got.Change, want)
	}
}

func TestNumbersInWords(t *testing.T) {
	even := repeated(slices.Repeat([]int{10}, 100)...)
	changed := func(f func(float64) float64) []float64 {
		values := slices.Clone(even)
		for i, v := range values {
			values[i] = f(v)
		}
		return values
	}
	gaps := slices.Repeat([]float64{math.NaN()}, 250)
	moved := changed(func(v float64) float64 { return v + 30 })
	for want, samples := range map[string][2][]float64{
		"median from 49 to 79":                                 {even, moved},
		"interquartile range from 50 to 100":                   {even, changed(func(v float64) float64 { return 2*v - 49 })},
		"missing from 0% to 20% of rows":                       {even, slices.Concat(even, gaps)},
		"median from 49 to 79, missing from 0% to 20% of rows": {even, slices.Concat(moved, gaps)},
		"missing from 20% to 100% of rows":                     {slices.Concat(even, gaps), gaps},
		"missing from 100% to 0% of rows":                      {gaps, even},
		"the value 0 from 95% to 80% of rows":                  {repeated(950, 50), repeated(800, 200)},
		"the value 1 from 95% to 80% of rows":                  {repeated(50, 950), repeated(200, 800)},
		"median from 100050 to 100080": {
			changed(func(v float64) float64 { return v + 100001 }), changed(func(v float64) float64 { return v + 100031 }),
		},
	} {
		got := OfNumbers(samples[0]).CompareNumbers(samples[1])
		if got.Change != want || !got.Shifted(10) {
			t.Errorf("got %+v, want a shift of %s", got, want)
		}
	}
}

func TestAChangeInOneBinIsNamed(t *testing.T) {
	even := repeated(slices.Repeat([]int{10}, 100)...)
	got := OfNumbers(even).CompareNumbers(slices.Concat(even, slices.Repeat([]float64{9999}, 250)))
	if !strings.HasSuffix(got.Change, ", values above 89 from 10% to 28% of rows") {
		t.Errorf("the change is %s", got.Change)
	}
}

func TestASmallShiftDoesNotMatterHoweverCertain(t *testing.T) {
	got := OfNumbers(repeated(2500, 2500)).CompareNumbers(repeated(2200, 2800))
	if got.P > 1e-6 || got.Shifted(1) {
		t.Errorf("got %+v", got)
	}
}

// A source draws the values of a column.
type source struct {
	categories int // 0 for numbers
	draw       func(*rand.Rand) float64
}

func normal(mean, deviation, missing float64) source {
	return source{draw: func(r *rand.Rand) float64 {
		if r.Float64() < missing {
			return math.NaN()
		}
		return mean + deviation*r.NormFloat64()
	}}
}

func binary(share float64) source {
	return source{draw: func(r *rand.Rand) float64 { return math.Floor(r.Float64() + share) }}
}

func mostlyZero(share float64) source {
	return source{draw: func(r *rand.Rand) float64 { return binary(share).draw(r) * r.ExpFloat64() }}
}

// mix gives the first category an extra share.
func mix(categories int, extra float64) source {
	return source{categories, func(r *rand.Rand) float64 { return binary(1-extra).draw(r) * float64(r.IntN(categories)) }}
}

func (s source) sample(r *rand.Rand, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = s.draw(r)
	}
	return values
}

// compareSamples treats categories as an encoder does: it knows only those of the training rows.
func compareSamples(before, after []float64, categorical bool) Result {
	if !categorical {
		return OfNumbers(before).CompareNumbers(after)
	}
	known := slices.Compact(slices.Sorted(slices.Values(before)))
	number := func(values []float64) []float64 {
		indices := slices.Repeat([]float64{math.NaN()}, len(values))
		for i, v := range values {
			if k, found := slices.BinarySearch(known, v); found {
				indices[i] = float64(k)
			}
		}
		return indices
	}
	totals := make([]int, len(known))
	for _, k := range number(before) {
		totals[int(k)]++
	}
	var labels []string
	for _, v := range known {
		labels = append(labels, strconv.Itoa(int(v)))
	}
	return OfCategories(number(before), totals).CompareCategories(number(after), labels, "new")
}

// flagged returns the share of trials in which a column is flagged, as one of so many.
func flagged(before, after source, n, m, columns, trials int) float64 {
	r := rand.New(rand.NewPCG(uint64(n), uint64(m)))
	count := 0
	for range trials {
		if compareSamples(before.sample(r, n), after.sample(r, m), before.categories > 0).Shifted(columns) {
			count++
		}
	}
	return float64(count) / float64(trials)
}

func TestFalseAlarmsAreRare(t *testing.T) {
	for name, s := range map[string]source{
		"normal": normal(0, 1, 0), "rare gaps": normal(0, 1, 0.01), "binary": binary(0.05), "mostly zero": mostlyZero(0.15),
		"5 categories": mix(5, 0), "50 categories": mix(50, 0), "2000 categories": mix(2000, 0.1),
	} {
		for _, sizes := range [][2]int{{30, 30}, {30, 500}, {500, 30}, {200, 200}} {
			if share := flagged(s, s, sizes[0], sizes[1], 1, 300); share > 3*falseAlarms {
				t.Errorf("%s, with %v rows: %.3f are flagged", name, sizes, share)
			}
		}
	}
}

func TestShiftsAreFound(t *testing.T) {
	for name, s := range map[string][2]source{
		"half a deviation": {normal(0, 1, 0), normal(0.5, 1, 0)},
		"doubled spread":   {normal(0, 1, 0), normal(0, 2, 0)},
		"missing":          {normal(0, 1, 0.02), normal(0, 1, 0.15)},
		"binary":           {binary(0.05), binary(0.2)},
		"mostly zero":      {mostlyZero(0.05), mostlyZero(0.2)},
		"5 categories":     {mix(5, 0), mix(5, 0.25)},
		"500 categories":   {mix(500, 0), mix(500, 0.2)},
	} {
		if share := flagged(s[0], s[1], 2000, 500, 20, 40); share < 0.9 {
			t.Errorf("%s: only %.2f are flagged", name, share)
		}
	}
}

func TestTheTrainingRowsThemselvesHaveNotShifted(t *testing.T) {
	for _, categories := range []int{300, 3000, 1e9} {
		values := mix(categories, 0).sample(rand.New(rand.NewPCG(1, 2)), 1000)
		if got := compareSamples(values, values, true); got.Shifted(1) {
			t.Errorf("%d categories: %+v", categories, got)
		}
	}
}

func TestValidate(t *testing.T) {
	for name, h := range map[string]Histogram{
		"no bins":      {},
		"too few":      {Cuts: []float64{1, 2}, Counts: []int{1, 1}},
		"out of order": {Cuts: []float64{2, 1}, Counts: []int{1, 1, 1}},
		"negative":     {Counts: []int{1}, Missing: -1},
	} {
		if h.Validate(0) == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
