package suites

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// The sizes of the reference sets. A simplex lattice of 44 divisions has 1,035 points.
const (
	curvePoints      = 1000
	latticeDivisions = 44
)

// spread returns about n evenly spaced numbers from the pieces of a front. It leaves out the start of each piece
// but the first, because on most fronts the end of the piece before dominates it.
func spread(n int, pieces ...interval) []float64 {
	length := 0.0
	for _, piece := range pieces {
		length += piece.hi - piece.lo
	}
	numbers := []float64{pieces[0].lo}
	for _, piece := range pieces {
		steps := math.Round(float64(n-1) * (piece.hi - piece.lo) / length)
		for i := 1.0; i <= steps; i++ {
			numbers = append(numbers, piece.lo+(piece.hi-piece.lo)*(i/steps))
		}
	}
	return numbers
}

// curve returns the points of a front of two objectives at the given values of the first.
func curve(firsts []float64, second func(first float64) float64) [][]float64 {
	points := make([][]float64, len(firsts))
	for i, first := range firsts {
		points[i] = []float64{first, second(first)}
	}
	return points
}

func convex(u float64) float64  { return 1 - math.Sqrt(u) }
func concave(u float64) float64 { return 1 - u*u }
func linear(u float64) float64  { return 1 - u }

func convexFront() [][]float64  { return curve(spread(curvePoints, interval{0, 1}), convex) }
func concaveFront() [][]float64 { return curve(spread(curvePoints, interval{0, 1}), concave) }
func linearFront() [][]float64  { return curve(spread(curvePoints, interval{0, 1}), linear) }

// lattice returns the triples of whole numbers that sum to divisions (Das and Dennis 1998).
func lattice(divisions int) (points [][]float64) {
	for i := range divisions + 1 {
		for j := range divisions + 1 - i {
			points = append(points, []float64{float64(i), float64(j), float64(divisions - i - j)})
		}
	}
	return points
}

// project scales each point in place, to the given length in the given norm.
func project(points [][]float64, norm, length float64) [][]float64 {
	for _, p := range points {
		size := floats.Norm(p, norm)
		for k, v := range p {
			p[k] = length * v / size
		}
	}
	return points
}

func sphericalFront() [][]float64 { return project(lattice(latticeDivisions), 2, 1) }
