package transform

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// targetEncoding replaces a category with its effect on each output, in an additive model of all the columns.
// It serves where one-hot encoding would give too many inputs. The effects are the Codes of a Feature.
var targetEncoding = expansion{
	step: step{
		since:    2,
		usedBy:   IsTargetEncoded,
		extend:   extendByTargetEncoding,
		validate: validateTargetEncoding,
		describe: always("target encoding of %s", "The categories of %s were target encoded, with cross-fitting."),
	},
	width: func(f *Feature) int { return len(f.Codes[0]) },
	expand: func(f *Feature, dst []float64, category float64) {
		if isKnown(f, category) {
			copy(dst, f.Codes[int(category)])
		}
	},
	formulas: func(c column) (inputs []formula.Expr) {
		index := c.category()
		for k := range c.Codes[0] {
			lookup := formula.Apply(formula.Lookup, index)
			lookup.Numbers = effectsOn(c.Feature, k)
			inputs = append(inputs, lookup)
		}
		return inputs
	},
	variables: func(f *Feature) (variables []Variable) {
		const leastReach = 0.1 // all the effects may be 0
		for k := range f.Codes[0] {
			least, most := numeric.Extremes(effectsOn(f, k))
			variables = append(variables, unscaled(fmt.Sprintf("code%d(%s)", k+1, f.Name), min(least, -leastReach), max(most, leastReach)))
		}
		return variables
	},
}

// IsTargetEncoded reports whether f has that step.
func IsTargetEncoded(f *Feature) bool { return len(f.Codes) > 0 }

// effectsOn returns the effect of each category on output k.
func effectsOn(f *Feature, k int) []float64 {
	effects := make([]float64, len(f.Codes))
	for category, code := range f.Codes {
		effects[category] = code[k]
	}
	return effects
}

func validateTargetEncoding(f *Feature) error {
	if len(f.Codes) > 0 && len(f.Codes) != len(f.Categories) {
		return fmt.Errorf("there are %d codes for %d categories", len(f.Codes), len(f.Categories))
	}
	notFinite := func(v float64) bool { return !numeric.IsFinite(v) }
	for _, code := range f.Codes {
		if len(code) == 0 || len(code) != len(f.Codes[0]) || slices.ContainsFunc(code, notFinite) {
			return errors.New("each code must have equally many finite numbers")
		}
	}
	return nil
}

// highCardinality returns the columns with many categories, if they have too many between them for one-hot encoding.
func highCardinality(inputs []Feature, outputs int) []int {
	const few, tooMany = 16, 100
	var columns []int
	total := 0
	for j := range inputs {
		if n := len(inputs[j].Categories); n > max(few, outputs) {
			columns = append(columns, j)
			total += n
		}
	}
	if total <= tooMany {
		return nil
	}
	return columns
}

func extendByTargetEncoding(inputs []Feature, t Table) refit {
	columns := highCardinality(inputs, t.Outputs)
	if len(columns) == 0 {
		return nil
	}
	model, factorOf := newAdditiveModel(inputs, t)
	var outputs [][]float64
	for k := range t.Outputs {
		outputs = append(outputs, t.Output(k))
	}
	return func(fitted []Feature, rows []int) {
		for _, j := range columns {
			fitted[j].Codes = make([][]float64, len(fitted[j].Categories))
		}
		for _, output := range outputs {
			effects := model.effects(output, rows)
			for _, j := range columns {
				codes := fitted[j].Codes
				for category, effect := range effects[factorOf[j]] {
					codes[category] = append(codes[category], effect)
				}
			}
		}
	}
}

// newAdditiveModel lays out the table. It also returns the place of each categorical column among the model's factors.
func newAdditiveModel(inputs []Feature, t Table) (model *additiveModel, factorOf map[int]int) {
	model = &additiveModel{weights: t.Weights}
	factorOf = map[int]int{}
	var numbers []int
	var steps []columnSteps // of those
	for j := range inputs {
		if isNumber(&inputs[j]) {
			numbers = append(numbers, j)
			steps = append(steps, columnSteps{mappings: appendMappings(nil, &inputs[j])})
			model.numbers = append(model.numbers, make([]float32, t.Rows))
			continue
		}
		factorOf[j] = len(model.factors)
		model.factors = append(model.factors, factor{levels: len(inputs[j].Categories), level: make([]int32, t.Rows)})
	}
	raw := make([]float64, len(inputs))
	for i := range t.Rows {
		t.Row(raw, i)
		for k, j := range numbers {
			model.numbers[k][i] = float32(steps[k].value(inputs, j, raw))
		}
		for j := range inputs {
			if !isNumber(&inputs[j]) {
				model.factors[factorOf[j]].level[i] = levelOf(raw[j])
			}
		}
	}
	return model, factorOf
}

func levelOf(category float64) int32 {
	if math.IsNaN(category) {
		return noLevel
	}
	return int32(category)
}
