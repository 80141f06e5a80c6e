package rules

import (
	"fmt"
	"strconv"
	"strings"
)

// This file spells a rule for a model file. One short string for each keeps thousands of them small, and quick to read.

// weightDigits is the precision of a stored weight, which is far beyond what the data determine.
const weightDigits = 5

// MarshalText gives the weights, and then each condition's Input, From and To after a semicolon: "0.3;4 0.25 0.75;7 1 0".
func (r Rule) MarshalText() ([]byte, error) {
	text := make([]byte, 0, 16*len(r.Weights)+24*len(r.Conditions))
	for k, w := range r.Weights {
		if k > 0 {
			text = append(text, ' ')
		}
		text = strconv.AppendFloat(text, w, 'g', -1, 64)
	}
	for _, c := range r.Conditions {
		text = strconv.AppendInt(append(text, ';'), int64(c.Input), 10)
		text = strconv.AppendFloat(append(text, ' '), c.From, 'g', -1, 64)
		text = strconv.AppendFloat(append(text, ' '), c.To, 'g', -1, 64)
	}
	return text, nil
}

// UnmarshalText reads what MarshalText gives.
func (r *Rule) UnmarshalText(text []byte) error {
	parts := strings.Split(string(text), ";")
	*r = Rule{Conditions: make([]Condition, len(parts)-1)}
	for word := range strings.SplitSeq(parts[0], " ") {
		w, err := strconv.ParseFloat(word, 64)
		if err != nil {
			return fmt.Errorf("the rule %.60q: %w", text, err)
		}
		r.Weights = append(r.Weights, w)
	}
	for i, part := range parts[1:] {
		if err := r.Conditions[i].parse(part); err != nil {
			return fmt.Errorf("the rule %.60q: %w", text, err)
		}
	}
	return nil
}

func (c *Condition) parse(text string) (err error) {
	input, ends, _ := strings.Cut(text, " ")
	from, to, _ := strings.Cut(ends, " ")
	c.Input, err = strconv.Atoi(input)
	if err != nil {
		return err
	}
	c.From, err = strconv.ParseFloat(from, 64)
	if err != nil {
		return err
	}
	c.To, err = strconv.ParseFloat(to, 64)
	return err
}
