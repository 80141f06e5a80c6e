package datasets

import (
	"fmt"
	"math"

	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// isFarOut reports whether x lies farther outside the training range than that is wide. Without a stored range, nothing does.
func (f *Feature) isFarOut(x float64) bool {
	if f.Low <= x && x <= f.High || f.Low == 0 && f.High == 0 {
		return false
	}
	const negligible = 1e-6 // of the value, for a column that hardly varied
	margin := max(f.High-f.Low, negligible*math.Abs(f.High))
	return x < f.Low-margin || x > f.High+margin
}

// farRows counts the rows of new data with an input far outside the training range.
type farRows struct {
	rows    int
	example string
}

// add looks at the raw inputs of a row, which is counted from 1.
func (far *farRows) add(inputs []Feature, raw []float64, row int) {
	for j := range inputs {
		f := &inputs[j]
		if !f.isFarOut(raw[j]) {
			continue
		}
		if far.rows == 0 {
			far.example = fmt.Sprintf("%q is %s in data row %d, and was from %s to %s",
				f.Name, spellValue(raw[j], f.Date), row, spellValue(f.Low, f.Date), spellValue(f.High, f.Date))
		}
		far.rows++
		return
	}
}

func (far *farRows) warning() Warning {
	return warning.New(warning.Extrapolation, "inputs lie far outside the training range in %s, where a prediction is a guess: %s",
		plural.Count(far.rows, "row"), far.example)
}
