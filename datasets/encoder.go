package datasets

import (
	"errors"
	"fmt"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/hugepage"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/internal/versions"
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

	// Weight is empty, or the name of the column of row weights.
	Weight string `json:"weight,omitzero"`
	// WeightColumn is 0, or the number of that column in the training table, counted from 1.
	WeightColumn int `json:"weight_column,omitzero"`

	// Derived holds the inputs that follow those of the columns, and are computed from them: squares and products,
	// or the sums of boosted rules. [Encoder.Width] and [Encoder.Encode] include them. It is there to be saved.
	Derived transform.Derived `json:"derived,omitzero"`
}

// A Feature says how one column is encoded.
//
// A number x becomes (x-Offset)/Scale, after Fill has replaced a missing one. If there is a Limit or a Spread,
// x first becomes x-Fill, then is clipped to ±Limit, and then becomes asinh(x/Spread).
//
// A date is a number x of days since 1970-01-01 00:00 UTC. It becomes what a number does, which is its trend,
// and then sin(2πx/p) and cos(2πx/p) for each p of Cycles. Those are 0 if it is missing.
//
// A category becomes one 0 or 1 for each of Categories (one-hot encoding), or else its row of Codes (target encoding).
// It is all 0 if it is missing or not among them.
type Feature struct {
	Name       string   `json:"name"`
	Position   int      `json:"position"`             // in the training table, counted from 0
	Categories []string `json:"categories,omitempty"` // those in the training rows; none for numbers and targets
	Fill       float64  `json:"fill"`                 // for imputation: the training median, before scaling
	Offset     float64  `json:"offset"`
	Scale      float64  `json:"scale"` // 1 for a constant column

	Limit   float64     `json:"limit,omitzero"`   // for clipping: 0 unless the column has outliers, or varies only by rounding
	Spread  float64     `json:"spread,omitzero"`  // for asinh: 0 unless it has a heavy tail
	Horizon float64     `json:"horizon,omitzero"` // 0, or an outlier threshold: a number farther from Fill counts as missing
	Codes   [][]float64 `json:"codes,omitzero"`   // nil, or the target encoding: equally many numbers for each of Categories

	Low  float64 `json:"low,omitzero"` // the range of an input in the training rows; both are 0 if it is not known
	High float64 `json:"high,omitzero"`

	Date      bool      `json:"date,omitzero"`
	Order     DateOrder `json:"order,omitzero"`      // of day and month in the training table, if its spelling had one
	Strays    bool      `json:"strays,omitzero"`     // that table had cells that are no dates, so such count as missing
	FirstYear int       `json:"first_year,omitzero"` // 0, or the first of the hundred years that two digits stand for
	Cycles    []float64 `json:"cycles,omitzero"`     // in days: a year, a week or a day
	Lag       int       `json:"lag,omitzero"`        // for an earlier value of a target, how many rows earlier

	// From is 0, or the number of an input, counted from 1, that is first subtracted from a number (differencing).
	// If that input is missing, its Fill is subtracted.
	From int `json:"from,omitzero"`

	// Indicator adds a last input, which is 1 if the value is missing and otherwise 0.
	Indicator bool `json:"indicator,omitzero"`
}

// A Scaling brings numeric columns to a common range.
type Scaling int

// The scalings.
const (
	// Standard gives inputs and regression targets mean 0 and standard deviation 1.
	Standard Scaling = iota
	// MinMax makes inputs span [-1, 1] and regression targets [0, 1].
	MinMax
	// Robust is Standard, after clipping outliers, compressing heavy tails and differencing a series with a trend. See [Feature].
	Robust
)

// NewEncoder learns an encoding from the rows of train, and from no others. Medians, means and deviations go by their weights.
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
	var from map[int]int
	if s == Robust && train.series != nil {
		from = train.differencing()
	}
	e.Inputs = learnFeatures(train, train.inputs, s, from, false)
	e.Targets = learnFeatures(train, train.targets, s, from, true)
	e.learnWeight(train)
	for _, f := range train.oneHot {
		e.OneHot = append(e.OneHot, Feature{Name: f.Name, Position: f.position, Scale: 1})
	}
	if train.series == nil {
		return e, nil
	}
	return e, e.learnSeries(train)
}

// learnFeatures fits the encoding of some columns. From is nil, or the result of [Dataset.differencing].
func learnFeatures(train *Dataset, fields []field, s Scaling, from map[int]int, areTargets bool) []Feature {
	features := make([]Feature, len(fields))
	buffers := sync.Pool{New: func() any { return new(hugepage.Make[float64](train.Len())) }}
	options := transform.Options{MinMax: s == MinMax, Robust: s == Robust, IsTarget: areTargets}
	storesRanges := !areTargets && versions.StoresRanges.In(train.format.version())
	weights := train.relativeWeights()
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
			values := buffers.Get().(*[]float64)
			defer buffers.Put(values)
			for i, r := range train.rows {
				(*values)[i] = c.Values[r]
			}
			f.setDating(c.dated)
			if last := from[c.position]; last > 0 && (areTargets || c.lag > 1) {
				f.From = last
				floats.Sub(*values, train.valuesOf(&train.inputs[last-1].Column))
			}
			transform.FitWeighted(&transform.View(features)[j], *values, weights, options)
		}
		if !storesRanges || f.From > 0 {
			f.Low, f.High = 0, 0
		}
	})
	return features
}

// Width returns the number of encoded inputs.
func (e *Encoder) Width() int { return transform.Of(e.Inputs, e.Derived).Width() }

// Encode stores the encoding of raw in dst, which needs room for Width numbers.
// Raw holds one number for each of Inputs: a value, a date in days, an index into its Categories, or NaN.
func (e *Encoder) Encode(dst, raw []float64) { transform.Of(e.Inputs, e.Derived).Encode(dst, raw) }

// Base returns what differencing subtracts from f in a row: the target's last value, or 0 if the series is not differenced.
//
// Deprecated: Use the Predict methods of trainers.Model, which add it back. [Feature].From has the rule.
func (e *Encoder) Base(raw []float64, f *Feature) float64 {
	return transform.Base(transform.View(e.Inputs), raw, f.From)
}
