package forecast

import (
	"errors"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/series"
)

// Score backtests the model as it is, on data from the methods of [Model.Panel].
// It forecasts the values that are later than the training table's or, in any other series, the last quarter.
func (m *Model) Score(p *datasets.Panel) (*Backtest, error) {
	if m == nil || m.panel == nil {
		return nil, errEmptyModel
	}
	if err := m.check(Query{Data: p}); err != nil {
		return nil, err
	}
	trained := series.ByName(m.panel.Series)
	all := tracksOf(p)
	firstOrigins := make([]int, len(all))
	for i, t := range all {
		record, length := &p.Series[t.record], len(t.values)
		known := length - Config{Ahead: m.method.Ahead}.heldOut(length)
		if before := trained[record.Name()]; before != nil && len(p.Clock.Parts) > 0 {
			end := before.MomentAt(before.Len()-1, p.Clock.Grid)
			if seen := record.StepAfter(end, p.Clock.Grid) - t.start; seen > 0 {
				known = min(seen, length)
			}
		}
		firstOrigins[i] = known
	}
	trials := m.method.tryOn(all, firstOrigins)
	if len(trials) == 0 {
		return nil, errors.New(p.Name + ": there are no values to score, which must be later than those of the training table")
	}
	return newBacktest(p, trials, m.method.Share, m.intervals), nil
}
