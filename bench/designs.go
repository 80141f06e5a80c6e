package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// noiseLevels are deviations of the noise, as shares of that of the true response over the runs.
var noiseLevels = []float64{0.02, 0.1, 0.25, 0.5}

// designs compares the default with a least-squares quadratic, by their errors against the true surface of a designed experiment.
func (l *lab) designs() error {
	draws := 4 * l.repeats
	columns := []string{"design", "runs"}
	for _, noise := range noiseLevels {
		columns = append(columns, fmt.Sprintf("noise %g%%", 100*noise))
	}
	heading(append(columns, "all", "worst draw", "quadratics chosen")...)
	for _, d := range standardDesigns() {
		fmt.Printf("| %s | %d |", d.name, len(d.runs))
		var all []float64
		quadratics := 0
		for _, noise := range noiseLevels {
			ratios, chosen, err := d.compare(noise, draws)
			if err != nil {
				return fmt.Errorf("%s: %w", d.name, err)
			}
			fmt.Printf(" %.2f |", stat.Mean(ratios, nil))
			all = append(all, ratios...)
			quadratics += chosen
		}
		fmt.Printf(" %.2f | %.2f | %d of %d |\n", stat.Mean(all, nil), slices.Max(all), quadratics, len(all))
	}
	return nil
}

// A design lists the runs of an experiment, in coded units.
type design struct {
	name string
	runs [][]float64
}

func standardDesigns() []design {
	return []design{
		centralComposite(2, 1, false), centralComposite(2, 5, false), centralComposite(2, 3, true),
		centralComposite(3, 1, false), centralComposite(3, 6, false), centralComposite(3, 3, true),
		centralComposite(4, 1, false), centralComposite(4, 6, false), centralComposite(5, 6, false), centralComposite(5, 3, true),
		boxBehnken(3, 1), boxBehnken(3, 3), boxBehnken(3, 5), boxBehnken(4, 3), boxBehnken(5, 6),
	}
}

// centralComposite returns a rotatable or a face-centred design. With five factors it has half of the corners.
func centralComposite(factors, centres int, faceCentred bool) design {
	d := design{name: fmt.Sprintf("central composite, %d factors", factors)}
	for bits := range 1 << factors {
		corner := make([]float64, factors)
		for j := range corner {
			corner[j] = float64(2*(bits>>j&1) - 1)
		}
		if factors < 5 || floats.Prod(corner) > 0 {
			d.runs = append(d.runs, corner)
		}
	}
	axial := math.Pow(float64(len(d.runs)), 0.25)
	if faceCentred {
		d.name, axial = fmt.Sprintf("face-centred, %d factors", factors), 1
	}
	for j := range factors {
		for _, level := range []float64{-axial, axial} {
			run := make([]float64, factors)
			run[j] = level
			d.runs = append(d.runs, run)
		}
	}
	return d.withCentres(centres)
}

func boxBehnken(factors, centres int) design {
	d := design{name: fmt.Sprintf("Box-Behnken, %d factors", factors)}
	for j := range factors {
		for i := range j {
			for _, levels := range [][2]float64{{-1, -1}, {-1, 1}, {1, -1}, {1, 1}} {
				run := make([]float64, factors)
				run[i], run[j] = levels[0], levels[1]
				d.runs = append(d.runs, run)
			}
		}
	}
	return d.withCentres(centres)
}

func (d design) withCentres(n int) design {
	for range n {
		d.runs = append(d.runs, make([]float64, len(d.runs[0])))
	}
	return d
}

// compare returns the default's RMSE over that of least squares for some random surfaces, and how often it chose a quadratic.
// Every other surface is sparse.
func (d design) compare(noise float64, draws int) (ratios []float64, quadratics int, err error) {
	rnd := rand.New(rand.NewPCG(uint64(len(d.runs)), math.Float64bits(noise)))
	factors := len(d.runs[0])
	for draw := range draws {
		truth := drawQuadratic(factors, draw%2 == 1, rnd)
		y := truth.at(d.runs)
		deviation := noise * stat.PopStdDev(y, nil)
		for i := range y {
			y[i] += deviation * rnd.NormFloat64()
		}
		natural := drawUnits(factors, rnd)
		points := drawInCube(factors, rnd)

		model, predicted, err := fitAndPredict(natural(d.runs), y, natural(points))
		if err != nil {
			return nil, 0, err
		}
		plain, err := leastSquares(d.runs, y)
		if err != nil {
			return nil, 0, err
		}
		want := truth.at(points)
		ratios = append(ratios, floats.Distance(predicted, want, 2)/floats.Distance(plain.at(points), want, 2))
		if model.Describe() == "a quadratic response surface" {
			quadratics++
		}
	}
	return ratios, quadratics, nil
}

func fitAndPredict(x [][]float64, y []float64, points [][]float64) (*trainers.Model, []float64, error) {
	table, err := datasets.FromRows(x, y, datasets.Regress)
	if err != nil {
		return nil, nil, err
	}
	model, err := trainers.Fit(context.Background(), table, trainers.Config{})
	if err != nil {
		return nil, nil, err
	}
	predicted := make([]float64, len(points))
	return model, predicted, model.PredictBatch(predicted, slices.Concat(points...))
}

// A quadratic holds a coefficient for each of the quadraticTerms.
type quadratic []float64

func quadraticTerms(x []float64) []float64 {
	terms := append([]float64{1}, x...)
	for j := range x {
		for i := range j + 1 {
			terms = append(terms, x[i]*x[j])
		}
	}
	return terms
}

func (q quadratic) at(points [][]float64) (values []float64) {
	for _, x := range points {
		values = append(values, floats.Dot(q, quadraticTerms(x)))
	}
	return values
}

// drawQuadratic returns normal coefficients. If sparse, each but the first factor's is 0 with a chance of 60%.
func drawQuadratic(factors int, sparse bool, rnd *rand.Rand) quadratic {
	q := make(quadratic, (factors+1)*(factors+2)/2)
	for k := range q {
		if !sparse || k <= 1 || rnd.Float64() < 0.4 {
			q[k] = rnd.NormFloat64()
		}
	}
	return q
}

// drawUnits returns a function from coded units to natural ones, whose steps are between 0.01 and 100.
func drawUnits(factors int, rnd *rand.Rand) func(coded [][]float64) [][]float64 {
	var centres, steps []float64
	for range factors {
		step := math.Pow(10, 4*rnd.Float64()-2)
		steps = append(steps, step)
		centres = append(centres, step*(2.5+20*rnd.Float64()))
	}
	return func(coded [][]float64) (natural [][]float64) {
		for _, x := range coded {
			row := floats.MulTo(make([]float64, factors), x, steps)
			floats.Add(row, centres)
			natural = append(natural, row)
		}
		return natural
	}
}

func drawInCube(factors int, rnd *rand.Rand) [][]float64 {
	points := make([][]float64, 500)
	for i := range points {
		for range factors {
			points[i] = append(points[i], 2*rnd.Float64()-1)
		}
	}
	return points
}

func leastSquares(runs [][]float64, y []float64) (quadratic, error) {
	var terms []float64
	for _, x := range runs {
		terms = append(terms, quadraticTerms(x)...)
	}
	var q mat.VecDense
	err := q.SolveVec(mat.NewDense(len(runs), len(terms)/len(runs), terms), mat.NewVecDense(len(y), y))
	return q.RawVector().Data, err
}
