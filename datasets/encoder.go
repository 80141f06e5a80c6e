package datasets

import (
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/wolfnet-go/wolfnet/internal/parallel"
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

	OneHot []Feature `json:"one_hot,omitzero"` // nil, or the columns that a class target is made from
	Series *Series   `json:"series,omitzero"`  // nil unless some inputs are lags
}

// A Feature says how one column is encoded.
//
// A number x becomes (x-Offset)/Scale, after Fill has replaced a missing one. If there is a Limit or a Spread,
// x is first tamed: it becomes x-Fill, then is kept within ±Limit, and then becomes asinh(x/Spread).
//
// A date is a number x of days since 1970-01-01 00:00 UTC. It becomes what a number does, which is its trend,
// and then sin(2πx/p) and cos(2πx/p) for each p of Cycles. Those are 0 if it is missing.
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

	Low  float64 `json:"low,omitzero"` // the range of an input in the training rows; both are 0 if it is not known
	High float64 `json:"high,omitzero"`

	Date   bool      `json:"date,omitzero"`
	Order  DateOrder `json:"order,omitzero"`  // of day and month in the training table, if its spelling had one
	Strays bool      `json:"strays,omitzero"` // that table had cells that are no dates, so such count as missing
	Cycles []float64 `json:"cycles,omitzero"` // in days: a year, a week or a day
	Lag    int       `json:"lag,omitzero"`    // for an earlier value of a target, how many rows earlier

	// From is 0, or the number of an input, counted from 1, that is taken from a number before all else: see [Encoder.Base].
	From int `json:"from,omitzero"`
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
	e.Inputs = learnFeatures(train, train.inputs, s, false)
	e.Targets = learnFeatures(train, train.targets, s, true)
	for _, f := range train.oneHot {
		e.OneHot = append(e.OneHot, Feature{Name: f.Name, Position: f.position, Scale: 1})
	}
	if train.series == nil {
		return e, nil
	}
	return e, e.learnSeries(train)
}

func learnFeatures(train *Dataset, fields []field, s Scaling, areTargets bool) []Feature {
	features := make([]Feature, len(fields))
	buffers := sync.Pool{New: func() any { return new(make([]float64, train.Len())) }}
	parallel.Each(len(fields), len(fields)*train.Len(), func(j int) {
		c := &fields[j]
		f := &features[j]
		*f = Feature{Name: c.Name, Position: c.position, Scale: 1, Lag: c.lag}
		switch {
		case c.categorical() && c.lag > 0:
			f.Categories = train.Classes() // so that a predicted class can become an input
		case c.categorical() && !areTargets:
			f.Categories = c.categoriesIn(train.rows)
		case !c.categorical():
			scratch := buffers.Get().(*[]float64)
			defer buffers.Put(scratch)
			for i, r := range train.rows {
				(*scratch)[i] = c.Values[r]
			}
			if s == Robust && train.series != nil {
				f.From = train.subtractLastValue(*scratch, c, areTargets)
			}
			f.learnNumbers(*scratch, c.dated, s, areTargets)
		}
		if areTargets || f.From > 0 || train.format.isFormer() {
			f.Low, f.High = 0, 0
		}
	})
	return features
}

// learnNumbers learns from the training values x, which it overwrites. Dated is nil unless they are dates.
func (f *Feature) learnNumbers(x []float64, dated *dating, s Scaling, isTarget bool) {
	if dated != nil {
		f.Date = true
		f.Order = dated.order
		f.Strays = dated.strays
		f.Cycles = supportedCycles(x)
	}
	if s == Robust && !isTarget {
		f.learnRobustScale(x)
	} else {
		f.learnScale(x, s, isTarget)
	}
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
	return max(len(f.Categories), 1) + 2*len(f.Cycles)
}

// Encode stores the encoding of raw in dst, which needs room for Width numbers.
// Raw holds one number for each of Inputs: a value, a date in days, an index into its Categories, or NaN.
func (e *Encoder) Encode(dst, raw []float64) {
	for j := range e.Inputs {
		f := &e.Inputs[j]
		x := raw[j]
		if len(f.Categories) == 0 {
			dst[0] = f.scaled(x - e.Base(raw, f))
			if len(f.Cycles) > 0 {
				f.encodeCycles(dst[1:], x)
			}
			dst = dst[1+2*len(f.Cycles):]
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

// Base returns what f is measured from in a row: 0, or for a series that drifts, the target's last value.
// Its network then sees and predicts changes, and so can follow a trend beyond the values that it was trained on.
func (e *Encoder) Base(raw []float64, f *Feature) float64 {
	if f.From == 0 {
		return 0
	}
	if math.IsNaN(raw[f.From-1]) {
		return e.Inputs[f.From-1].Fill
	}
	return raw[f.From-1]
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
