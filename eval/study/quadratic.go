package study

import (
	"context"
	"fmt"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// assessQuadratic scores a least-squares response surface, on the rows and inputs that each fold's model had.
// It returns no scores unless the table is a regression with few inputs, and with more rows than the surface has terms.
func (f *Findings) assessQuadratic(ctx context.Context) (eval.Trial, error) {
	const mostRows, mostTerms = 50_000, 78 // those of 11 numbers
	train, own := f.plan.Train, f.Model.Encoder()
	if own.Task != datasets.Regress || own.Lags() > 0 || train.Len() > mostRows || len(own.Inputs) >= mostTerms {
		return eval.Trial{}, nil
	}
	enc, err := quadraticEncoder(own, train)
	if err != nil {
		return eval.Trial{}, err
	}
	if terms := enc.Width() + 1; len(enc.Derived.Products) == 0 || terms > mostTerms || terms >= train.Len() {
		return eval.Trial{}, nil
	}
	return f.assessOnOwnRows(func(fold crossval.Fold) (crossval.Fold, error) { return f.plan.quadraticFold(ctx, fold) })
}

// quadraticFold returns the fold with the surface's terms as its columns, and a linear model of those.
func (p Plan) quadraticFold(ctx context.Context, fold crossval.Fold) (rival crossval.Fold, err error) {
	enc, err := quadraticEncoder(fold.Model.Encoder(), fold.Train)
	if err != nil {
		return rival, err
	}
	rival.Train, err = encodedTable(enc, fold.Train)
	if err != nil {
		return rival, err
	}
	rival.Test, err = encodedTable(enc, fold.Test)
	if err != nil {
		return rival, err
	}
	// This has no penalty. Where a fold leaves a term undetermined, it finds the least weights.
	rival.Model, err = trainers.Fit(ctx, rival.Train, trainers.Config{
		Algorithm: metaheur.LBFGS{}, Hidden: []int{0}, Search: metaheur.Settings{Workers: p.Config.Search.Workers},
	})
	return rival, err
}

// quadraticEncoder standardises the columns that a model has, and adds the squares and products of its numbers.
func quadraticEncoder(model *datasets.Encoder, train *datasets.Dataset) (*datasets.Encoder, error) {
	rows, err := crossval.Labelled(model, train)
	if err != nil {
		return nil, err
	}
	enc, err := datasets.NewEncoder(rows, datasets.Standard)
	if err != nil {
		return nil, err
	}
	factors := transform.Factors(transform.View(enc.Inputs), encodedRows(enc, rows))
	enc.Derived.Products = transform.SecondOrder(slices.DeleteFunc(factors, func(f transform.Factor) bool { return f.IsCategory }))
	return enc, nil
}

func encodedRows(enc *datasets.Encoder, rows *datasets.Dataset) [][]float64 {
	raw := make([]float64, len(enc.Inputs))
	encoded := make([][]float64, rows.Len())
	for i := range encoded {
		rows.Row(raw, i)
		encoded[i] = make([]float64, enc.Width())
		enc.Encode(encoded[i], raw)
	}
	return encoded
}

// encodedTable returns the rows of d that have targets, with their weights, and the encoded inputs as their columns.
func encodedTable(enc *datasets.Encoder, d *datasets.Dataset) (*datasets.Dataset, error) {
	rows, err := crossval.Labelled(enc, d)
	if err != nil {
		return nil, err
	}
	var table datasets.Table
	add := func(name string, value func(i int) float64) {
		c := datasets.Column{Name: name, Values: make([]float64, rows.Len())}
		for i := range c.Values {
			c.Values[i] = value(i)
		}
		table.Columns = append(table.Columns, c)
	}
	o := datasets.Options{Task: datasets.Regress, Keep: []string{"all"}}
	encoded := encodedRows(enc, rows)
	for j := range enc.Width() {
		add(fmt.Sprint("x", j+1), func(i int) float64 { return encoded[i][j] })
	}
	for k := range enc.Targets {
		name := fmt.Sprint("y", k+1)
		add(name, func(i int) float64 { return rows.Target(i, k) })
		o.Targets = append(o.Targets, name)
	}
	if rows.Weighted() {
		o.Weight = "weight"
		add(o.Weight, rows.Weight)
	}
	return datasets.New(&table, o)
}
