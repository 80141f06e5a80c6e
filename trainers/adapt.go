package trainers

import (
	"errors"
	"fmt"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/rbf"
	"github.com/wolfnet-go/wolfnet/trainers/internal/output"
)

// Adapt returns a copy of an RBF regression model, and a function that lets the copy's
// output weights follow new samples, as [rbf.Adapter] does. Raw is as for PredictRow,
// and target is in its own units. The copy must not predict during a call of update.
// It has no prediction intervals and no record of its scores, since its errors will change.
func (m *Model) Adapt(rate, momentum float64) (adapted *Model, update func(raw, target []float64) error, err error) {
	if err := m.checkFitted(); err != nil {
		return nil, nil, err
	}
	net, ok := m.net.(rbf.Network)
	if !ok || len(m.encoder.Classes) > 0 {
		return nil, nil, errors.New("only an RBF network for regression adapts online")
	}
	if !numeric.IsFinite(rate + momentum) {
		return nil, nil, fmt.Errorf("the rate %v and the momentum %v must be finite", rate, momentum)
	}
	adapted = new(*m)
	adapted.params = m.Params()
	adapted.profile.Residuals, adapted.profile.Scores = residuals{}, nil
	adapter, err := net.NewAdapter(adapted.params)
	if err != nil {
		return nil, nil, err
	}
	adapter.Rate, adapter.Momentum = rate, momentum
	in := make([]float64, net.Inputs)
	out := make([]float64, net.Outputs)
	scaled := make([]float64, net.Outputs)
	update = func(raw, target []float64) error {
		if err := m.checkRow(raw, target); err != nil {
			return err
		}
		m.pipeline.Encode(in, raw)
		for k := range scaled {
			scaled[k] = output.Scale(target[k], m.encoder, raw, k)
		}
		return adapter.Update(out, in, scaled)
	}
	return adapted, update, nil
}
