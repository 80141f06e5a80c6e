package transform

import "github.com/wolfnet-go/wolfnet/internal/formula"

// oneHotEncoding gives each category an input that is 1 or 0. All are 0 for a missing or unknown one.
var oneHotEncoding = expansion{
	step: step{
		since:    1,
		usedBy:   func(f *Feature) bool { return !isNumber(f) && len(f.Codes) == 0 },
		describe: always("", "The categories of %s were one-hot encoded."),
	},
	width: func(f *Feature) int { return len(f.Categories) },
	expand: func(f *Feature, dst []float64, category float64) {
		if isKnown(f, category) {
			dst[int(category)] = 1
		}
	},
	formulas: func(c column) (inputs []formula.Expr) {
		index := c.category()
		for k := range c.Categories {
			inputs = append(inputs, formula.Apply(formula.Equal, index, formula.Number(float64(k))))
		}
		return inputs
	},
	variables: func(f *Feature) (variables []Variable) {
		for _, category := range f.Categories {
			variables = append(variables, binary("["+f.Name+"="+category+"]", f.Name+" is "+category, f.Name+" is not "+category))
		}
		return variables
	},
}

// isKnown reports whether a raw value is the index of a category.
func isKnown(f *Feature, category float64) bool {
	return category >= 0 && category < float64(len(f.Categories))
}

// category returns the formula of the index of the column's category, which is −1 if it is missing.
func (c column) category() formula.Expr {
	if c.builder.ForReading {
		return c.raw
	}
	return c.imputed(formula.Apply(formula.Floor, c.raw), -1)
}
