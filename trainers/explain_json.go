package trainers

import (
	"encoding/json"
	"fmt"

	"gonum.org/v1/gonum/mat"
)

// explanationJSON is an Explanation with lists of rows in place of matrices, which encoding/json would write as {}.
type explanationJSON struct {
	Inputs, Outputs []string
	Base            []float64
	Effects         [][][]float64
	Exact           bool
	Warnings        []string
}

// MarshalJSON writes each matrix of effects as a list of rows.
func (e Explanation) MarshalJSON() ([]byte, error) {
	plain := explanationJSON{Inputs: e.Inputs, Outputs: e.Outputs, Base: e.Base, Exact: e.Exact, Warnings: e.Warnings}
	for _, effects := range e.Effects {
		rows := [][]float64{}
		for i := 0; effects != nil && i < effects.RawMatrix().Rows; i++ {
			rows = append(rows, effects.RawRowView(i))
		}
		plain.Effects = append(plain.Effects, rows)
	}
	return json.Marshal(plain)
}

// UnmarshalJSON reads what MarshalJSON writes.
func (e *Explanation) UnmarshalJSON(data []byte) error {
	var plain *explanationJSON
	if err := json.Unmarshal(data, &plain); err != nil || plain == nil {
		return err
	}
	read := Explanation{Inputs: plain.Inputs, Outputs: plain.Outputs, Base: plain.Base, Exact: plain.Exact, Warnings: plain.Warnings}
	for _, rows := range plain.Effects {
		effects := &mat.Dense{}
		for i, row := range rows {
			if len(row) == 0 || len(row) != len(read.Inputs) {
				return fmt.Errorf("row %d of the explanation has %d effects, for %d inputs", i+1, len(row), len(read.Inputs))
			}
			if i == 0 {
				effects.ReuseAs(len(rows), len(row))
			}
			effects.SetRow(i, row)
		}
		read.Effects = append(read.Effects, effects)
	}
	*e = read
	return nil
}
