package external

import (
	"strconv"

	"github.com/wolfnet-go/wolfnet/internal/variable"
)

// A Variable is a coordinate with a name, and with a range or a list of choices.
type Variable struct {
	Name string
	// Low and High are the ends of its range.
	Low, High float64
	// Integer allows whole numbers only. Log searches the range on a log scale, so it must be above 0.
	Integer, Log bool
	// Choices replaces the range. One choice fixes the variable.
	Choices []string
}

// ParseVariable reads NAME=1..9, NAME=1..9:int, NAME=1e-5..1:log, NAME=a/b/c or NAME=5.
func ParseVariable(text string) (Variable, error) {
	name, values, err := variable.Cut(text, nil)
	if err != nil {
		return Variable{}, err
	}
	s, err := variable.New(name, values)
	return Variable{Name: s.Name, Low: s.Low, High: s.High, Integer: s.Integer, Log: s.Log, Choices: s.Choices}, err
}

// Format spells a value as the program and the file of trials get it: a number so that it reads back to the bit,
// a whole number so that it reads as an integer, and a choice as its text.
func (v Variable) Format(x float64) string {
	switch {
	case v.Choices != nil:
		return v.Choices[int(x)]
	case v.Integer:
		return strconv.FormatFloat(x+0, 'f', -1, 64) // adding 0 turns −0 into 0
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
