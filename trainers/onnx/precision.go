package onnx

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// tolerableLoss is the share of a target's spread, or of a class's score, that float32 may cost without a warning.
const tolerableLoss = 1e-3

// Warnings names the columns of m that float32 holds too coarsely for the graph to predict as m does.
// Those are far from 0 compared with the changes that matter in them, as seconds since 1970 are.
//
// The loss is an estimate. Each input is moved by one step of float32, in rows that are drawn from the training ranges.
func Warnings(m *trainers.Model) []datasets.Warning {
	if m == nil || m.Encoder() == nil {
		return nil // Write refuses it
	}
	rows := probeRows(m.Encoder())
	losses := slices.Concat(inputLosses(m, rows), targetLosses(m, rows))
	losses = slices.DeleteFunc(losses, func(l loss) bool { return l.share <= tolerableLoss })
	if len(losses) == 0 {
		return nil
	}
	slices.SortStableFunc(losses, func(a, b loss) int { return cmp.Compare(b.share, a.share) })
	return []datasets.Warning{warning.New(warning.Output,
		"ONNX's float32 holds %s, so %s; train on values from which a round number has been subtracted, or export to C",
		listLosses(losses), describeShare(m.Encoder().Task, losses[0].share))}
}

// A loss is the most that rounding a column changes any output, as a share of that output's spread.
type loss struct {
	column datasets.Feature
	share  float64
	step   float64 // between neighbouring float32s, where that happens
}

func (l *loss) note(share, step float64) {
	if share > l.share {
		l.share, l.step = share, step
	}
}

func listLosses(losses []loss) string {
	const mostNamed = 5
	var words []string
	for _, l := range losses[:min(len(losses), mostNamed)] {
		step := fmt.Sprintf("%.3g", l.step)
		if l.column.Date {
			step = fmt.Sprintf("%.3g seconds", l.step*24*60*60)
		}
		words = append(words, fmt.Sprintf("%q only in steps of %s", l.column.Name, step))
	}
	if len(losses) > mostNamed {
		words = append(words, "and "+plural.Count(len(losses)-mostNamed, "more column")+" too coarsely")
	}
	return strings.Join(words, ", ")
}

func describeShare(task datasets.Task, share float64) string {
	if task == datasets.Classify {
		return fmt.Sprintf("a class's score may be off by about %.2g", share)
	}
	return fmt.Sprintf("a prediction may be off by about %.2g times the target's spread", share)
}

// inputLosses moves each number by a whole step, since the graph rounds both it and the offset that it subtracts.
func inputLosses(m *trainers.Model, rows [][]float64) []loss {
	enc := m.Encoder()
	losses := make([]loss, len(enc.Inputs))
	for _, row := range rows {
		exact := predict(m, row)
		moved := slices.Clone(row)
		for j, f := range enc.Inputs {
			isConstant := f.Low == f.High && f.High != 0 // it rounds just as its offset does
			if len(f.Categories) > 0 || isConstant {
				continue
			}
			step := float32Step(asPassed(f, row[j]))
			moved[j] += step
			losses[j].column = f
			losses[j].note(largestChange(enc, exact, predict(m, moved)), step)
			moved[j] = row[j]
		}
	}
	return losses
}

// targetLosses returns what the rounding of the predictions themselves costs.
func targetLosses(m *trainers.Model, rows [][]float64) []loss {
	enc := m.Encoder()
	if enc.Task == datasets.Classify {
		return nil
	}
	losses := make([]loss, len(enc.Targets))
	for _, row := range rows {
		for k, v := range predict(m, row) {
			step := float32Step(v)
			losses[k].column = enc.Targets[k]
			losses[k].note(step/enc.Targets[k].Scale, step)
		}
	}
	return losses
}

// predict returns nil for a row that m refuses. The graph then has nothing to agree with.
func predict(m *trainers.Model, row []float64) []float64 {
	outputs := make([]float64, m.Outputs())
	if _, err := m.PredictRow(outputs, row); err != nil {
		return nil
	}
	return outputs
}

// largestChange measures a target by its spread in training. Class scores are shares already.
func largestChange(enc *datasets.Encoder, before, after []float64) (largest float64) {
	for k := range min(len(before), len(after)) {
		change := math.Abs(after[k] - before[k])
		if enc.Task == datasets.Regress {
			change /= enc.Targets[k].Scale
		}
		largest = max(largest, change)
	}
	return largest
}

// asPassed returns the number that the graph is given for the value x.
func asPassed(f datasets.Feature, x float64) float64 {
	if f.Date {
		return x - origin(f)
	}
	return x
}

// float32Step returns the distance from x to the next float32 that is farther from 0.
func float32Step(x float64) float64 {
	size := float32(math.Abs(x))
	return float64(math.Nextafter32(size, math.MaxFloat32) - size)
}

// probeRows returns the row of medians, and rows around it. They need only the encoder, which a model of any release has.
func probeRows(enc *datasets.Encoder) [][]float64 {
	const fewest, most, mostCells = 2, 64, 10_000 // each cell costs a prediction
	rnd := rand.New(rand.NewPCG(1, 1))
	rows := make([][]float64, min(max(mostCells/max(len(enc.Inputs), 1), fewest), most))
	for i := range rows {
		reach := float64(i) / float64(len(rows)-1)
		rows[i] = make([]float64, len(enc.Inputs))
		for j, f := range enc.Inputs {
			rows[i][j] = drawValue(f, reach, rnd)
		}
		for j, f := range enc.Inputs {
			if f.From > 0 { // what was drawn is its difference from another input
				rows[i][j] += rows[i][f.From-1]
			}
		}
	}
	return rows
}

// drawValue returns any category, or a number that is at most the share reach of the way from the median to an end of the range.
func drawValue(f datasets.Feature, reach float64, rnd *rand.Rand) float64 {
	if len(f.Categories) > 0 {
		return float64(rnd.IntN(len(f.Categories)))
	}
	ends := [2]float64{f.Low, f.High}
	if f.Low == 0 && f.High == 0 { // not known
		ends = [2]float64{f.Fill - 2*f.Scale, f.Fill + 2*f.Scale}
	}
	way := reach * rnd.Float64()
	return (1-way)*f.Fill + way*ends[rnd.IntN(len(ends))]
}
