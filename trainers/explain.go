package trainers

import (
	"errors"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/trainers/internal/output"
)

// An Explanation holds the Shapley values of some rows. For each row and output, Base and the effects add up to the model's answer.
type Explanation struct {
	// Inputs names the model's input columns. A category or a date is one input, however it is encoded.
	Inputs []string
	// Outputs names the targets, or else the classes whose log-odds, log(p/(1−p)), are explained. Of two classes that is the second.
	// A classifier that is not [Model.Probabilistic] has no log-odds: its scores are explained, before they are limited to [0, 1].
	Outputs []string
	// Base holds the mean of each output over the background, which stands for the training rows.
	Base []float64
	// Effects has a matrix for each output, with a row for each row of data and a column for each input.
	Effects []*mat.Dense
	// Exact is false if the effects are estimates, from sampled permutations of the inputs.
	Exact bool
	// Warnings tells of a model without a background, and of one without log-odds.
	Warnings []string
}

// Explain returns the Shapley values of every row of x, whose columns are as for PredictRow. They are interventional:
// an input that is left out takes its values from a small background, which the model keeps from its training.
// They are exact for up to 8 inputs, or 10 in a small model. A row's values depend on that row and the model alone.
func (m *Model) Explain(x mat.Matrix) (*Explanation, error) {
	rows, err := m.checkMatrix(x)
	if err != nil {
		return nil, err
	}
	raws := make([][]float64, rows) // a caller's matrix need not be safe for concurrent use
	for i := range raws {
		raws[i] = mat.Row(nil, i, x)
		if err := m.checkFinite(raws[i]); err != nil {
			return nil, inRow(i, err)
		}
	}
	first := m.newExplainer()
	e := m.newExplanation(rows, first.base)
	explainers := sync.Pool{New: func() any { return m.newExplainer() }}
	explainers.Put(first)
	overflowed := make([]bool, rows)
	parallel.Each(rows, rows*parallel.Grain, func(i int) { // any row is worth waking a core for
		own := explainers.Get().(*explainer)
		defer explainers.Put(own)
		effects := own.explain(raws[i])
		overflowed[i] = !numeric.IsFinite(floats.Sum(effects))
		e.setRow(i, effects)
	})
	if i := slices.Index(overflowed, true); i >= 0 {
		return nil, inRow(i, errors.New("its effects are too large for a floating-point number"))
	}
	return e, nil
}

// newExplanation returns one whose effects are yet to be filled in.
func (m *Model) newExplanation(rows int, base []float64) *Explanation {
	enc := m.encoder
	e := &Explanation{Inputs: featureNames(enc.Inputs), Outputs: featureNames(enc.Targets), Base: base, Exact: m.explainsExactly()}
	if enc.Task == datasets.Classify {
		e.Outputs = slices.Clone(enc.Classes[len(enc.Classes)-output.Count(enc):])
	}
	for range e.Outputs {
		effects := &mat.Dense{}
		if rows > 0 {
			effects.ReuseAs(rows, len(e.Inputs))
		}
		e.Effects = append(e.Effects, effects)
	}
	if m.profile.Background == nil {
		e.Warnings = append(e.Warnings, "the model holds no background of its training rows, so the effects are measured from one row, "+
			"with each number at its fill value and each category missing; training it again on a table gives a better reference")
	}
	if enc.Task == datasets.Classify && !m.Probabilistic() {
		e.Warnings = append(e.Warnings, "the model's scores are not probabilities, so the effects add up to the score "+
			"before it is limited to the range 0 to 1, and not to log-odds")
	}
	return e
}

func featureNames(features []datasets.Feature) []string {
	names := make([]string, len(features))
	for j, f := range features {
		names[j] = f.Name
	}
	return names
}

// setRow takes the effects of each input in turn, one for each output.
func (e *Explanation) setRow(i int, effects []float64) {
	for j := range e.Inputs {
		for k := range e.Outputs {
			e.Effects[k].Set(i, j, effects[j*len(e.Outputs)+k])
		}
	}
}
