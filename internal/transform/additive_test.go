package transform

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

const testRows, testLevels = 1200, 150

// generated returns a table of one number and two factors, of which the second says nothing, and a target with noise of deviation 1.
func generated() (table *additiveModel, target []float64, rows []int) {
	rnd := rand.New(rand.NewPCG(1, 1))
	table = &additiveModel{numbers: make([][]float32, 1), factors: []factor{{levels: testLevels}, {levels: testLevels}}}
	effects := make([]float64, testLevels)
	for level := range effects {
		effects[level] = 0.5 * rnd.NormFloat64()
	}
	for i := range testRows {
		x := rnd.NormFloat64()
		level := rnd.IntN(testLevels)
		table.numbers[0] = append(table.numbers[0], float32(x))
		table.factors[0].level = append(table.factors[0].level, int32(level))
		table.factors[1].level = append(table.factors[1].level, rnd.Int32N(testLevels+1)+noLevel)
		target = append(target, 7+5*x+effects[level]+rnd.NormFloat64())
		rows = append(rows, i)
	}
	return table, target, rows
}

// The best ridge is the variance of the noise over that of the effects, which is 4.
func TestEffectsAreThoseOfTheBestRidgeRegression(t *testing.T) {
	table, target, rows := generated()
	design := mat.NewDense(testRows+testLevels, testLevels+2, nil)
	for i := range rows {
		design.Set(i, int(table.factors[0].level[i]), 1)
		design.Set(i, testLevels, float64(table.numbers[0][i]))
		design.Set(i, testLevels+1, 1)
	}
	for level := range testLevels {
		design.Set(testRows+level, level, math.Sqrt(4))
	}
	response := make([]float64, testRows+testLevels)
	copy(response, target)
	var solution mat.VecDense
	if err := solution.SolveVec(design, mat.NewVecDense(len(response), response)); err != nil {
		t.Fatal(err)
	}
	want := solution.RawVector().Data[:testLevels]

	got := table.effects(target, rows)
	if miss := floats.Distance(got[0], want, 2) / floats.Norm(want, 2); miss > 0.15 {
		t.Errorf("the effects differ from the regression's by %v of their size", miss)
	}
	if noise := stat.StdDev(got[1], nil); noise > 0.1 {
		t.Errorf("the factor that says nothing has effects of size %v", noise)
	}
}

func TestEffectsReadOnlyTheGivenRows(t *testing.T) {
	table, target, rows := generated()
	want := table.effects(target, rows[1:])
	target[0] = math.NaN()
	if !floats.Equal(table.effects(target, rows[1:])[0], want[0]) {
		t.Error("a row that was left out changed the effects")
	}
	for _, few := range [][]int{nil, {1}} {
		if size := floats.Norm(table.effects(target, few)[0], 2); size != 0 {
			t.Errorf("%d rows give effects of size %v", len(few), size)
		}
	}
}
