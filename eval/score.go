// Package eval measures models and compares trainers.
//
// [Score] and [CrossValidate] measure one model or configuration, and a [Campaign] runs many
// algorithms on many problems. A field that cannot be used gives a [*trainers.OptionError].
package eval

import (
	"errors"
	"fmt"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/eval/metrics"
	"github.com/wolfnet-go/wolfnet/trainers"
)

var errNilDataset = errors.New("the data set is nil")

// Score measures m on the rows of d that have a target.
func Score(m *trainers.Model, d *datasets.Dataset) (Scores, error) {
	o, err := predict(m, d)
	return o.scores(), err
}

// Confusion counts the rows of d by true class and then predicted class, in the order of labels. It ignores their weights.
func Confusion(m *trainers.Model, d *datasets.Dataset) (counts [][]int, labels []string, err error) {
	o, err := predict(m, d)
	if err != nil {
		return nil, nil, err
	}
	rows := o.parts[0].Rows
	if rows.Task() != datasets.Classify {
		return nil, nil, fmt.Errorf("%s has no classes", rows.Name())
	}
	return metrics.Confusion(trueClasses(rows), o.parts[0].Classes, len(rows.Classes())), rows.Classes(), nil
}

func checkModel(m *trainers.Model) error {
	if m == nil || m.Encoder() == nil {
		return errors.New("the model is empty: it was neither fitted nor loaded")
	}
	return nil
}

func predict(m *trainers.Model, d *datasets.Dataset) (outcome, error) {
	if err := checkModel(m); err != nil {
		return outcome{}, err
	}
	p, err := crossval.Predict(m, d)
	if err != nil {
		return outcome{}, err
	}
	return newOutcome(p.Rows, p.Predictions, m.Training().Positive, crossval.Costs(m)), nil
}
