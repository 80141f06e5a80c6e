package variable

import (
	"math"
	"strconv"
	"strings"
)

// A value of a variable is a number of its range, or the index of a choice.

// Ends returns the least and the greatest value.
func (s Spec) Ends() (least, greatest float64) {
	switch {
	case !s.IsRange():
		return 0, float64(len(s.Choices) - 1)
	case s.Integer:
		return math.Ceil(s.Low), math.Floor(s.High)
	}
	return s.Low, s.High
}

// IsWhole reports whether all the values are whole numbers.
func (s Spec) IsWhole() bool { return s.Integer || !s.IsRange() }

// Nearest returns the value that is nearest to x.
func (s Spec) Nearest(x float64) float64 {
	if s.IsWhole() {
		x = math.Round(x)
	}
	least, greatest := s.Ends()
	return min(max(x, least), greatest)
}

// Format spells a number so that it reads back to the bit, a whole number so that it reads as an integer, and a choice as its text.
func (s Spec) Format(x float64) string { return string(s.Append(nil, x)) }

// Append is Format for the hot path.
func (s *Spec) Append(text []byte, x float64) []byte {
	switch {
	case !s.IsRange():
		return append(text, s.Choices[int(x)]...)
	case s.Integer:
		return strconv.AppendFloat(text, x+0, 'f', -1, 64) // adding 0 turns −0 into 0
	}
	return strconv.AppendFloat(text, x, 'g', -1, 64)
}

// String spells the variable in the grammar. Checkpoints store the result.
func (s Spec) String() string {
	if !s.IsRange() {
		return s.Name + "=" + strings.Join(s.Choices, "/")
	}
	text := s.Name + "=" + s.Format(s.Low) + ".." + s.Format(s.High)
	if s.Integer {
		text += ":int"
	}
	if s.Log {
		text += ":log"
	}
	return text
}
