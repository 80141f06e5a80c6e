package datasets

import (
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/option"
)

// joinOneHot makes one class target of several columns, of which each row marks one. Their names are the classes.
func (d *Dataset) joinOneHot() error {
	if d.sampling.Lags > 0 {
		return option.Messagef("a series of classes needs them in one column (Options.Lags, Options.Targets)")
	}
	name := "class"
	for slices.Contains(d.Inputs(), name) {
		name += "_"
	}
	joined, err := joinMarks(d.targets, name)
	if err != nil {
		return err
	}
	d.oneHot = d.targets
	d.targets = []field{joined}
	return nil
}

// joinMarks returns the column of the name of the one field that is 1 in each row. A row with a missing mark has none.
func joinMarks(marks []field, name string) (field, error) {
	joined := Column{Name: name, Categories: fieldNames(marks), Values: make([]float64, len(marks[0].Values))}
	sums := make([]float64, len(joined.Values))
	for k, f := range marks {
		if f.makeNumeric("") != nil {
			return field{}, severalClassTargets(fmt.Sprintf("%q holds words", f.Name))
		}
		for r, v := range f.Values {
			if v != 0 && v != 1 && !math.IsNaN(v) {
				return field{}, severalClassTargets(fmt.Sprintf("%q is %v in data row %d", f.Name, v, r+1))
			}
			sums[r] += v
			joined.Values[r] += v * float64(k)
		}
	}
	for r, sum := range sums {
		if sum != 1 && !math.IsNaN(sum) {
			return field{}, severalClassTargets(fmt.Sprintf("data row %d marks %v of them", r+1, sum))
		}
	}
	return field{Column: joined.asCategories(), position: marks[0].position}, nil
}
