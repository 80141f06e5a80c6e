package trainers

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

// predictionFields has the fields of Predictions without its methods.
type predictionFields Predictions

// predictionsJSON is the form of Predictions in JSON. Its Values hide the matrix, which has no exported fields.
type predictionsJSON struct {
	Values jsonRows
	*predictionFields
}

// MarshalJSON writes an object with a key for each field, and Values as a list of rows.
// NaN is written as null, and an infinity is an error.
func (p Predictions) MarshalJSON() ([]byte, error) {
	rows, err := newJSONRows(p.Values)
	if err != nil {
		return nil, err
	}
	return json.Marshal(predictionsJSON{rows, (*predictionFields)(&p)})
}

// UnmarshalJSON reads what MarshalJSON writes. Earlier releases wrote Values as {}, which gives an empty matrix.
func (p *Predictions) UnmarshalJSON(data []byte) error {
	if p == nil {
		return errors.New("trainers: UnmarshalJSON on a nil pointer")
	}
	decoded := predictionsJSON{predictionFields: (*predictionFields)(p)}
	if err := json.Unmarshal(data, &decoded); err != nil || decoded.Values == nil {
		return err
	}
	var err error
	p.Values, err = decoded.Values.matrix()
	return err
}

// jsonRows holds a matrix, with nil for NaN.
type jsonRows [][]*float64

func newJSONRows(m *mat.Dense) (jsonRows, error) {
	if m == nil {
		return nil, nil
	}
	rows := make(jsonRows, m.RawMatrix().Rows)
	for i := range rows {
		values := m.RawRowView(i)
		for _, v := range values {
			if math.IsInf(v, 0) {
				return nil, fmt.Errorf("row %d of Predictions.Values holds %v, which JSON cannot", i+1, v)
			}
		}
		rows[i] = numeric.WithNulls(values)
	}
	return rows, nil
}

func (rows *jsonRows) UnmarshalJSON(data []byte) error {
	var object map[string]json.RawMessage
	if json.Unmarshal(data, &object) == nil && object != nil && len(object) == 0 {
		*rows = jsonRows{}
		return nil
	}
	return json.Unmarshal(data, (*[][]*float64)(rows))
}

func (rows jsonRows) matrix() (*mat.Dense, error) {
	if len(rows) == 0 {
		return &mat.Dense{}, nil
	}
	width := len(rows[0])
	if width == 0 {
		return nil, errors.New("row 1 of Predictions.Values is empty")
	}
	var values []float64
	for i, row := range rows {
		if len(row) != width {
			return nil, fmt.Errorf("row %d of Predictions.Values has %s, but row 1 has %d", i+1, plural.Count(len(row), "value"), width)
		}
		values = append(values, numeric.WithNaNs(row)...)
	}
	return mat.NewDense(len(rows), width, values), nil
}
