package datasets

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync"
)

// An Encoder turns raw rows into the inputs of a network. It is plain data, to be saved
// with a model, and is safe for concurrent use as long as its fields do not change.
type Encoder struct {
	Task    Task      `json:"task"`
	Inputs  []Feature `json:"inputs"`
	Targets []Feature `json:"targets"`
	Classes []string  `json:"classes,omitempty"`
	Columns int       `json:"columns"` // in the training table, including the dropped ones
	Header  bool      `json:"header"`  // whether the training table had one

	// Format is how the training file was read: its spellings of a missing value, and what
	// [Encoder.Scan] falls back on where a new file is ambiguous. It is there to be saved.
	Format fileFormat `json:"format,omitzero"`
}

// A Feature says how one column is encoded.
//
// A number x becomes (x-Offset)/Scale, after Fill has replaced a missing one. If there is a Limit or a Spread,
// x is first tamed: it becomes x-Fill, then is kept within ±Limit, and then becomes asinh(x/Spread).
//
// A category becomes one 0 or 1 for each of Categories, or else its row of Codes. It is all 0 if it is missing or not among them.
type Feature struct {
	Name       string   `json:"name"`
	Position   int      `json:"position"`             // in the training table, counted from 0
	Categories []string `json:"categories,omitempty"` // those in the training rows; none for numbers and targets
	Fill       float64  `json:"fill"`                 // the training median, before scaling
	Offset     float64  `json:"offset"`
	Scale      float64  `json:"scale"` // 1 for a constant column

	Limit   float64     `json:"limit,omitzero"`   // 0 unless the column has wild cells, or varies only by rounding
	Spread  float64     `json:"spread,omitzero"`  // 0 unless it has a heavy tail
	Horizon float64     `json:"horizon,omitzero"` // 0, or the distance from Fill beyond which a number counts as missing
	Codes   [][]float64 `json:"codes,omitzero"`   // nil, or equally many numbers for each of Categories
}

// NewEncoder learns an encoding from the rows of train, and from no others.
// Pass a Dataset through [Encoder.Align], train included, before encoding its rows.
func NewEncoder(train *Dataset, s Scaling) (*Encoder, error) {
	switch {
	case s < Standard || s > Robust:
		return nil, fmt.Errorf("unknown scaling %d", int(s))
	case train == nil:
		return nil, errNilDataset
	case train.Len() == 0:
		return nil, inFile(train.name, errors.New("there are no rows to train on"))
	case len(train.targets) == 0:
		return nil, inFile(train.name, errors.New("there is no target to train on"))
	}
	e := &Encoder{
		Task:    train.task,
		Classes: train.Classes(),
		Columns: train.width,
		Header:  train.header,
		Format:  train.format,
	}
	e.Inputs = learnInputs(train, s)
	l := newFeatureLearner(train, s)
	for k := range train.targets {
		e.Targets = append(e.Targets, l.learn(&train.targets[k], true))
	}
	return e, nil
}

// learnInputs returns the features of the inputs. Those of a long table are shared among the cores.
func learnInputs(train *Dataset, s Scaling) []Feature {
	const longRows, mostWorkers = 100_000, 4 // each worker holds a copy of a column
	workers := 1
	if train.Len() >= longRows {
		workers = min(runtime.GOMAXPROCS(0), mostWorkers)
	}
	features := make([]Feature, len(train.inputs))
	var wg sync.WaitGroup
	for first := range workers {
		wg.Go(func() {
			l := newFeatureLearner(train, s)
			for j := first; j < len(features); j += workers {
				features[j] = l.learn(&train.inputs[j], false)
			}
		})
	}
	wg.Wait()
	return features
}

// A featureLearner makes the Features of one set of training rows.
type featureLearner struct {
	rows    []int
	scaling Scaling
	scratch []float64 // one for each row
}

func newFeatureLearner(train *Dataset, s Scaling) featureLearner {
	return featureLearner{rows: train.rows, scaling: s, scratch: make([]float64, train.Len())}
}

func (l featureLearner) learn(c *field, isTarget bool) Feature {
	f := Feature{Name: c.Name, Position: c.position, Scale: 1}
	switch {
	case !c.categorical():
		for i, r := range l.rows {
			l.scratch[i] = c.Values[r]
		}
		if l.scaling == Robust && !isTarget {
			f.learnRobustScale(l.scratch)
		} else {
			f.learnScale(l.scratch, l.scaling, isTarget)
		}
	case !isTarget:
		f.Categories = c.categoriesIn(l.rows)
	}
	return f
}

// Width returns the number of encoded inputs.
func (e *Encoder) Width() int {
	n := 0
	for j := range e.Inputs {
		n += e.Inputs[j].width()
	}
	return n
}

func (f *Feature) width() int {
	if len(f.Codes) > 0 {
		return len(f.Codes[0])
	}
	return max(len(f.Categories), 1)
}

// Encode stores the encoding of raw in dst, which needs room for Width numbers.
// Raw holds one number for each of Inputs: a value, an index into its Categories, or NaN.
func (e *Encoder) Encode(dst, raw []float64) {
	for j := range e.Inputs {
		f := &e.Inputs[j]
		x := raw[j]
		if len(f.Categories) == 0 {
			dst[0] = f.scaled(x)
			dst = dst[1:]
			continue
		}
		n := f.width()
		known := x >= 0 && x < float64(len(f.Categories))
		clear(dst[:n])
		switch {
		case known && len(f.Codes) > 0:
			copy(dst, f.Codes[int(x)])
		case known:
			dst[int(x)] = 1
		}
		dst = dst[n:]
	}
}

// scaled returns the encoding of the number x.
func (f *Feature) scaled(x float64) float64 {
	if math.IsNaN(x) || f.Horizon > 0 && distance(x, f.Fill) > f.Horizon {
		x = f.Fill
	}
	if f.isTamed() {
		x = f.tamed(x)
	}
	diff := x - f.Offset
	if !math.IsInf(diff, 0) {
		return diff / f.Scale
	}
	// The difference of the halves cannot overflow.
	return (x/2 - f.Offset/2) / f.Scale * 2
}
