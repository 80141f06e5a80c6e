package calendar

import (
	"errors"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/datetext"
)

// An InputClock is a Clock whose parts are among the raw inputs of a model. It is plain data, to be saved with it.
type InputClock struct {
	Clock
	Zone datetext.Zone `json:"zone,omitzero"` // of the last training row
	// Inputs holds the index of each part.
	Inputs []int `json:"inputs"`
	// Ordinals holds, for a part of categories such as the names of months, the number of each.
	Ordinals [][]float64 `json:"ordinals"`
}

// Read returns the moment of a raw row.
func (c *InputClock) Read(raw []float64) Moment {
	values := make([]float64, len(c.Parts))
	for k, j := range c.Inputs {
		v, ordinals := raw[j], c.Ordinals[k]
		switch {
		case ordinals == nil:
			values[k] = v
		case v >= 0 && v < float64(len(ordinals)):
			values[k] = ordinals[int(v)]
		default:
			values[k] = math.NaN()
		}
	}
	return Moment{Days: Join(c.Parts, values), Zone: c.Zone}
}

// Write puts a moment into a raw row.
func (c *InputClock) Write(raw []float64, m Moment) {
	for k, v := range Split(c.Parts, m.Days) {
		if c.Ordinals[k] != nil {
			v = float64(slices.Index(c.Ordinals[k], v))
		}
		raw[c.Inputs[k]] = v
	}
}

// Validate checks a clock from a file, for rows of so many inputs.
func (c *InputClock) Validate(inputs int) error {
	n := len(c.Parts)
	if n == 0 || len(c.Inputs) != n || len(c.Ordinals) != n || slices.Min(c.Inputs) < 0 || slices.Max(c.Inputs) >= inputs {
		return errors.New("the time of the series is not among its inputs")
	}
	return c.Grid.Validate()
}
