package formula

import (
	"errors"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A Model is all that a prediction takes.
type Model struct {
	// Columns stands for the arguments of PredictRow. Its values have no formulas.
	Columns *Block
	// Encoded is nil, or the step that holds the encoded columns, if further inputs are computed from them.
	Encoded *Block
	// Steps are in order, and the last is the prediction.
	Steps []*Block
	// Ranked is nil for regression. The place of its greatest value is the class.
	Ranked *Block
}

// Output returns the class scores, or the targets' values.
func (m *Model) Output() *Block { return m.Steps[len(m.Steps)-1] }

// Walk calls visit for every formula of the model, and for all inside those.
func (m *Model) Walk(visit func(Expr)) {
	for _, b := range m.Steps {
		for _, e := range b.Values {
			e.Walk(visit)
		}
	}
}

// CheckFinite reports a number that no format can hold.
func (m *Model) CheckFinite() (err error) {
	m.Walk(func(e Expr) {
		for _, v := range slices.Concat(e.Numbers, e.Widths, []float64{e.Number}) {
			if !numeric.IsFinite(v) {
				err = errors.New("the model's weights overflow in the units of its data")
			}
		}
	})
	return err
}
