package crossval

import (
	"fmt"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// Predictions are those of one model, with the rows that they are for.
type Predictions struct {
	// Rows all have a target, and are as the model numbers their columns and classes.
	Rows *datasets.Dataset
	*trainers.Predictions
}

// OutOfFold returns the predictions of each fold's model for its test rows, as scikit-learn's cross_val_predict does.
func OutOfFold(folds []Fold) ([]Predictions, error) {
	return Map(folds, func(f Fold) (Predictions, error) { return Predict(f.Model, f.Test) })
}

// Predict returns the predictions of m for the rows of d that have a target.
func Predict(m *trainers.Model, d *datasets.Dataset) (Predictions, error) {
	d, err := Labelled(m.Encoder(), d)
	if err != nil {
		return Predictions{}, err
	}
	p, err := m.Predict(d)
	return Predictions{Rows: d, Predictions: p}, err
}

// Labelled returns the rows of d that have a target, as enc numbers their columns. There must be at least one.
func Labelled(enc *datasets.Encoder, d *datasets.Dataset) (*datasets.Dataset, error) {
	d, err := enc.Align(d)
	if err != nil {
		return nil, err
	}
	if len(d.Targets()) == 0 {
		return nil, fmt.Errorf("%s: cannot score without the target column %q", d.Name(), enc.Targets[0].Name)
	}
	d = d.Labelled()
	if d.Len() == 0 {
		return nil, fmt.Errorf("%s: no row with a target to score", d.Name())
	}
	return d, nil
}
