package external

import (
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// Ask returns the next n points to try by hand, or fewer if no more are left, with the file c.Trials that they follow from.
// It runs no program and writes no file. See [metaheur.Suggest].
//
// Unless p has a Repair of its own, the points are rounded to about a thousandth of a range, or to three digits on a log scale.
func (c Command) Ask(p metaheur.Problem, n int, s metaheur.Settings) (Log, [][]float64, error) {
	space, table, err := c.readTable(p)
	if err != nil {
		return Log{}, nil, err
	}
	log := logWithin(space, table)
	p.Trials = slices.Concat(p.Trials, log.Finished)
	if p.Repair == nil {
		p.Repair = space.rounding(p.Trials, s.Start)
	}
	p, s = space.problem(p), space.settings(s)
	var pending [][]float64
	for _, x := range log.Pending {
		pending = append(pending, space.adopt(x))
	}
	points, err := metaheur.Suggest(p, pending, n, s)
	for i, z := range points {
		points[i] = space.values(z)
	}
	return log, points, err
}

// WritePoints writes a header and a row with no value for each point, as CSV.
// They have the columns, the separator and the decimal mark of the file c.Trials, so that they can be pasted below its rows.
// If w is that file itself, its header is not repeated.
func (c Command) WritePoints(w io.Writer, p metaheur.Problem, points [][]float64) error {
	space, table, err := c.readTable(p)
	if err != nil {
		return err
	}
	if i := slices.IndexFunc(points, func(x []float64) bool { return !space.allows(x) }); i >= 0 {
		return option.Errorf("", "point %d does not have a value of each variable", option.Index(i))
	}
	return table.WritePending(w, points)
}

// rounding returns a Problem.Repair that shortens numbers. It spares the trials and the start, which would otherwise not be allowed.
func (s *space) rounding(trials []metaheur.Trial, start []float64) func(x []float64) {
	isSpared := map[uint64]bool{numeric.HashRow(start): start != nil}
	for _, t := range trials {
		isSpared[numeric.HashRow(t.X)] = true
	}
	return func(x []float64) {
		if !isSpared[numeric.HashRow(x)] {
			copy(x, s.convert(x, axis.round))
		}
	}
}

// round returns a value near x that a person can set.
func (a axis) round(x float64) float64 {
	if a.IsWhole() || a.Low == a.High {
		return x
	}
	lastDigit := int(math.Round(math.Log10(a.High-a.Low))) - 3 // as a power of ten
	if a.Log {
		lastDigit = min(int(math.Floor(math.Log10(x)))-2, lastDigit+1) // three digits may be too few for a narrow range
	}
	steps := math.Round(x/math.Pow10(lastDigit)) + 0 // adding 0 turns −0 into 0
	// Multiplying back would not always give the number with the shortest spelling.
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(steps, 'f', 0, 64)+"e"+strconv.Itoa(lastDigit), 64)
	if err != nil {
		return x // it is at the limits of a float64
	}
	return a.Nearest(rounded)
}
