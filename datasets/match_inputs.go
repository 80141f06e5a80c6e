package datasets

import "slices"

// MatchInputs is [Encoder.Match] for rows that are yet to be predicted. It does not read their targets or weights, which
// in a struct are zero and not absent. The targets of a [Series] are read, since the lags are taken from them.
// The rows keep their order, so a series must have its oldest first.
func (e *Encoder) MatchInputs(t *Table) (*Dataset, error) {
	if e != nil {
		e = new(*e)
		e.Weight = ""
	}
	if t == nil || e.Validate() != nil || !t.hasHeader() {
		return e.matchChecked(t, false)
	}
	features := e.columnInputs()
	if e.Series != nil {
		features = slices.Concat(features, e.targetColumns())
	}
	positions, err := findFeatures(t.names(), features)
	if err != nil {
		return e.matchChecked(t, false) // which names the input that is missing, or goes by position
	}
	inputs := *t
	inputs.Columns = nil
	for _, j := range positions {
		inputs.Columns = append(inputs.Columns, t.Columns[j])
	}
	return e.matchChecked(&inputs, false)
}
