package study

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// A part is some rows, with the predictions of one model for them.
type part struct {
	name    string
	heldOut bool // from the training of that model
	rows    *datasets.Dataset
	// labels are the classes of the rows. A second table may have more than the model.
	labels []string
	*trainers.Predictions
}

// A rowPrediction is one row of a part.
type rowPrediction struct {
	*part
	row int
}

func (a rowPrediction) line() int { return a.rows.Line(a.row) }

// actual returns target k, or the index of the class.
func (a rowPrediction) actual(k int) float64 { return a.rows.Target(a.row, k) }

// predicted returns target k, or the score of class k.
func (a rowPrediction) predicted(k int) float64 { return a.Values.At(a.row, k) }

func rowsOf(name string, heldOut bool, p crossval.Predictions) []rowPrediction {
	whole := &part{name: name, heldOut: heldOut, rows: p.Rows, labels: p.Rows.Classes(), Predictions: p.Predictions}
	rows := make([]rowPrediction, p.Rows.Len())
	for i := range rows {
		rows[i] = rowPrediction{whole, i}
	}
	return rows
}

// predictRows returns the predictions for the rows that were only trained on, and then the out-of-fold ones.
func (f *Findings) predictRows() ([]rowPrediction, error) {
	outOfFold, err := crossval.OutOfFold(f.folds)
	if err != nil {
		return nil, err
	}
	var tested []rowPrediction
	for i, p := range outOfFold {
		name := "test"
		if f.plan.Folds != 0 {
			name = fmt.Sprint("fold ", i+1)
		}
		tested = append(tested, rowsOf(name, true, p)...)
	}
	if f.plan.Folds != 0 && !f.plan.Train.Sampling().ByTime {
		return tested, nil
	}
	rest := f.plan.Train
	if f.plan.Folds != 0 {
		rest = f.folds[0].Train // the first period
	}
	trained, err := crossval.Predict(f.Model, rest)
	if err != nil {
		return nil, err
	}
	return append(rowsOf("train", false, trained), tested...), nil
}

// testsOnSecondTable reports whether the test rows are from another table than the training rows.
func (p Plan) testsOnSecondTable() bool {
	if !p.hasTestRows() {
		return false
	}
	trainedOn := make([]bool, p.Train.Summary().RowsRead)
	for i := range p.Train.Len() {
		trainedOn[p.Train.TableRow(i)] = true
	}
	for i := range p.Test.Len() {
		r := p.Test.TableRow(i)
		if r >= len(trainedOn) || trainedOn[r] {
			return true
		}
	}
	return p.Test.Name() != p.Train.Name()
}

// WritePredictions writes CSV with a row for each row that has a target, in the order of the file; those of a second table come last.
//
// The columns are line, part (train, test or "fold 3"), and for each target y, y_actual and y_predicted. Classes add a
// score for each, such as score_yes. The rows of a fold are predicted by the model that was not trained on them.
func (f *Findings) WritePredictions(out io.Writer) error {
	if err := f.check(); err != nil {
		return err
	}
	rows, err := f.predictions()
	if err != nil {
		return err
	}
	twoTables := f.plan.testsOnSecondTable()
	rows = slices.SortedStableFunc(slices.Values(rows), func(a, b rowPrediction) int {
		if twoTables && a.part != b.part {
			return cmp.Compare(b.name, a.name) // train, and then test
		}
		return cmp.Compare(a.line(), b.line())
	})
	enc := f.Model.Encoder()
	record := []string{"line", "part"}
	for _, target := range enc.Targets {
		record = append(record, escape.Cell(target.Name+"_actual"), escape.Cell(target.Name+"_predicted"))
	}
	for _, class := range enc.Classes {
		record = append(record, "score_"+class)
	}
	w := csv.NewWriter(out)
	_ = w.Write(record) // an error stays until Flush
	for _, a := range rows {
		record = append(record[:0], strconv.Itoa(a.line()), a.name)
		_ = w.Write(a.appendCells(record))
	}
	w.Flush()
	return w.Error()
}

func (a rowPrediction) appendCells(record []string) []string {
	number := func(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }
	isClass := a.Labels != nil
	if isClass {
		record = append(record, escape.Cell(a.labels[int(a.actual(0))]), escape.Cell(a.Labels[a.row]))
	}
	for k, v := range a.Values.RawRowView(a.row) {
		if !isClass {
			record = append(record, number(a.actual(k)))
		}
		record = append(record, number(v))
	}
	return record
}
