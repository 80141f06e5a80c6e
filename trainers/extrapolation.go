package trainers

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers/internal/region"
)

// An Extrapolation is a row outside the region of the training inputs, where a prediction is a guess.
type Extrapolation struct {
	// Row is counted from 0.
	Row int
	// Input names the one that is most to blame, and Reason says why in words that start with that name.
	Input, Reason string
}

// ErrNoRegion is the error of [Model.Outside] for a model from before version 3, or from [Optimize].
var ErrNoRegion = errors.New("the model does not know the region of its training inputs; train it again with this version")

// newRegion leaves out categories, whose new values are reported as they are read.
func newRegion(rows *datasets.Dataset, enc *datasets.Encoder) *region.Region {
	var numbers []int
	for j, f := range enc.Inputs {
		if len(f.Categories) == 0 && !movesOn(enc, j) {
			numbers = append(numbers, j)
		}
	}
	t := region.Table{Rows: rows.Len(), Width: len(enc.Inputs), Row: rows.Row}
	if rows.Sampling().Group != "" {
		t.Group = rows.Group
	}
	return region.Fit(t, numbers)
}

// Region returns that of the training inputs, and the range of each numeric target. Either may be nil, and neither must be changed.
//
// Deprecated: It serves package optimize. Use [Model.Outside].
func (m *Model) Region() (inputs *region.Region, targets [][2]float64) {
	return m.profile.Region, m.profile.TargetRanges
}

// Outside returns the rows of x, whose columns are as for PredictRow, that lie outside the region of the training inputs.
// Such a row has a number beyond its range, or numbers that are each in range but do not go together as they did in training.
func (m *Model) Outside(x mat.Matrix) ([]Extrapolation, error) {
	rows, err := m.checkMatrix(x)
	if err != nil {
		return nil, err
	}
	if m.profile.Region == nil {
		return nil, ErrNoRegion
	}
	var found []Extrapolation
	checker := m.profile.Region.NewChecker()
	raw := make([]float64, len(m.encoder.Inputs))
	for i := range rows {
		why, isOutside := checker.Check(mat.Row(raw, i, x))
		if isOutside {
			name := m.encoder.Inputs[why.Column].Name
			found = append(found, Extrapolation{Row: i, Input: name, Reason: reasonFor(why, name, raw[why.Column])})
		}
	}
	return found, nil
}

// outsideWarnings names the rows of d, which has been predicted, that are outside the region. Without a region there are none.
func (m *Model) outsideWarnings(d *datasets.Dataset) []warning.Warning {
	x, _ := m.InputMatrix(d)
	found, _ := m.Outside(x)
	var rows warning.OutsideRows
	for _, e := range found {
		rows.Add(e.Row+1, e.Reason)
	}
	return rows.Warnings()
}

func reasonFor(why region.Outlier, name string, value float64) string {
	if why.IsOutOfRange {
		return fmt.Sprintf("%q is %.15g, and was from %.15g to %.15g", name, value, why.Low, why.High)
	}
	if !(why.Low <= why.Expected && why.Expected <= why.High) {
		return fmt.Sprintf("%q is %.15g, and no value in its range would suit the other inputs", name, value)
	}
	// Two digits of the difference are all that the regression can tell.
	unit := math.Pow(10, math.Floor(math.Log10(math.Abs(why.Expected-value)))-1)
	return fmt.Sprintf("%q is %.15g, where the other inputs suggest about %.12g", name, value, unit*math.Round(why.Expected/unit))
}
