package trainers

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
)

// A link turns a classifier's outputs into class scores.
type link string

const (
	direct   link = ""         // the outputs are the scores
	logistic link = "logistic" // the scores are their softmax
)

// Predictions holds a model's answers for some rows.
type Predictions struct {
	// Values has a row for each row of data, with the score of each class or the value of each target.
	Values *mat.Dense
	// Labels holds the predicted classes, and Classes their indices in the encoder's list. Both are nil for regression.
	Labels  []string
	Classes []int
	// Dates holds that of each step of [Model.Forecast], if the series has dates.
	Dates []time.Time
	// Warnings tells of what [Model.PredictNamed] was given and training did not see, and of what a forecast assumes.
	Warnings []string
}

// Predict answers for every row of d, whose columns are matched to the model's by name.
// For a table that may lack the target, use the Match method of [Model.Encoder].
// The rows of a series are answered as a [Forecaster] does.
func (m *Model) Predict(d *datasets.Dataset) (*Predictions, error) {
	if err := m.checkFitted(); err != nil {
		return nil, err
	}
	d, err := m.encoder.Align(d)
	if err != nil {
		return nil, err
	}
	if m.encoder.Series != nil {
		return m.newForecaster().predict(d)
	}
	return m.predictAll(d.Len(), true, func(raw []float64, i int) []float64 {
		d.Row(raw, i)
		return raw
	})
}

// PredictNamed answers for rows that map each input's name to its value, spelled as in a CSV file:
// a number with a decimal point, a date, the name of a category, or "" if it is missing. Other keys are ignored.
// The rows of a series follow one another, and hold their targets in place of lags.
// A value that cannot be read gives a [*datasets.CellError].
func (m *Model) PredictNamed(rows ...map[string]string) (*Predictions, error) {
	if err := m.checkFitted(); err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return m.PredictRows(nil)
	}
	var table datasets.Table
	for _, input := range m.encoder.Inputs {
		if input.Lag > 0 {
			break
		}
		lacking := slices.IndexFunc(rows, func(row map[string]string) bool {
			_, has := row[input.Name]
			return !has
		})
		if lacking >= 0 {
			return nil, fmt.Errorf("row %d lacks the input %q, and has %.40q",
				lacking+1, input.Name, slices.Sorted(maps.Keys(rows[lacking])))
		}
		table.Columns = append(table.Columns, namedColumn(rows, input))
	}
	if m.encoder.Series != nil {
		for _, target := range m.encoder.Targets {
			table.Columns = append(table.Columns, namedColumn(rows, target))
		}
	}
	d, err := m.encoder.MatchInputs(&table)
	if err != nil {
		return nil, err
	}
	return m.predictMatched(d)
}

// namedColumn returns the cells that rows have for f. A category of f counts as one, even if it is spelled NA.
func namedColumn(rows []map[string]string, f datasets.Feature) datasets.Column {
	cells := make([]string, len(rows))
	for i, row := range rows {
		cells[i] = row[f.Name]
	}
	c := datasets.TextColumn(f.Name, cells)
	for i, cell := range cells {
		if math.IsNaN(c.Values[i]) && cell != "" && slices.Contains(f.Categories, cell) {
			c.Values[i] = float64(len(c.Categories))
			c.Categories = append(c.Categories, cell)
		}
	}
	return c
}

// PredictMatrix answers for every row of x, whose columns are as for PredictRow.
func (m *Model) PredictMatrix(x mat.Matrix) (*Predictions, error) {
	rows, err := m.checkMatrix(x)
	if err != nil {
		return nil, err
	}
	return m.predictAll(rows, false, func(raw []float64, i int) []float64 { return mat.Row(raw, i, x) })
}

// checkMatrix returns the number of rows of x, unless it is no matrix of m's inputs.
func (m *Model) checkMatrix(x mat.Matrix) (rows int, err error) {
	if err := m.checkFitted(); err != nil {
		return 0, err
	}
	if option.IsNilMatrix(x) {
		return 0, errors.New("the matrix is nil")
	}
	rows, columns := x.Dims()
	if rows > 0 && columns != len(m.encoder.Inputs) {
		return 0, fmt.Errorf("the model has %d inputs, and the matrix %d columns", len(m.encoder.Inputs), columns)
	}
	return rows, nil
}

// InputMatrix returns the inputs of d as [Model.PredictMatrix] takes them. Its columns are matched to the model's by name.
func (m *Model) InputMatrix(d *datasets.Dataset) (*mat.Dense, error) {
	if err := m.checkFitted(); err != nil {
		return nil, err
	}
	d, err := m.encoder.Align(d)
	if err != nil {
		return nil, err
	}
	x := &mat.Dense{}
	if d.Len() > 0 {
		x.ReuseAs(d.Len(), len(m.encoder.Inputs))
	}
	for i := range d.Len() {
		d.Row(x.RawRowView(i), i)
	}
	return x, nil
}

// PredictRows answers for every row of x, each as for PredictRow.
func (m *Model) PredictRows(x [][]float64) (*Predictions, error) {
	if err := m.checkFitted(); err != nil {
		return nil, err
	}
	return m.predictAll(len(x), true, func(_ []float64, i int) []float64 { return x[i] })
}

// predictAll answers for n rows. The function that returns one may use the buffer it is given.
// If it is safe for concurrent use, as a caller's matrix need not be, a long table is shared among the cores.
func (m *Model) predictAll(n int, concurrent bool, row func(buffer []float64, i int) []float64) (*Predictions, error) {
	p := m.newPredictions(n)
	var mu sync.Mutex
	var firstErr error
	failed := n
	answer := func(from, to int) {
		i, err := m.predictRange(p, from, to, row)
		mu.Lock()
		defer mu.Unlock()
		if err != nil && i < failed {
			failed, firstErr = i, err
		}
	}
	if concurrent {
		parallel.Rows(n, len(m.encoder.Inputs), answer)
	} else {
		answer(0, n)
	}
	if firstErr != nil {
		return nil, inRow(failed, firstErr)
	}
	return p, nil
}

// predictRange is PredictRow for the rows from one up to another. With an error, it returns the row.
func (m *Model) predictRange(p *Predictions, from, to int, row func(buffer []float64, i int) []float64) (failed int, err error) {
	b := m.borrowBuffer()
	defer m.buffers.Put(b)
	batch := b.batchFor(m)
	columns, width := len(m.encoder.Inputs), len(b.in)
	size := min(batch.Rows(), to-from)
	raws, inputs := make([]float64, size*columns), make([]float64, size*width)
	for first := from; first < to; first += size {
		n := min(size, to-first)
		for r := range n {
			raw := row(raws[r*columns:][:columns], first+r)
			if err := m.checkSizes(raw, p.Values.RawRowView(first+r)); err != nil {
				return first + r, err
			}
			if err := m.encodeColumns(inputs[r*width:][:width], raw); err != nil {
				return first + r, err
			}
			copy(raws[r*columns:], raw)
		}
		batch.Derive(inputs[:n*width])
		for r := range n {
			m.net.Forward(b.out, inputs[r*width:][:width], m.params, b.scratch)
			class := m.decode(p.Values.RawRowView(first+r), b.out, raws[r*columns:][:columns])
			p.setClass(first+r, class, m.encoder)
		}
	}
	return 0, nil
}

// inRow names row i, counted from 0, in an error of PredictRow.
func inRow(i int, err error) error {
	if cellErr, ok := errors.AsType[*datasets.CellError](err); ok {
		cellErr.Row = i + 1
		return cellErr
	}
	return fmt.Errorf("row %d: %w", i+1, err)
}

func (m *Model) newPredictions(n int) *Predictions {
	p := &Predictions{Values: &mat.Dense{}}
	if n > 0 {
		p.Values.ReuseAs(n, m.Outputs())
	}
	if n > 0 && m.encoder.Task == datasets.Classify {
		p.Classes = make([]int, n)
		p.Labels = make([]string, n)
	}
	return p
}

func (p *Predictions) setClass(i, class int, enc *datasets.Encoder) {
	if class >= 0 {
		p.Classes[i] = class
		p.Labels[i] = enc.Classes[class]
	}
}
