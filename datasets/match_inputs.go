package datasets

import "slices"

// MatchInputs is [Encoder.Match] for rows that are yet to be predicted. It does not read their targets or weights, which
// in a struct are zero and not absent. The targets of a [Series] are read, since the lags are taken from them.
func (e *Encoder) MatchInputs(t *Table) (*Dataset, error) {
	if e != nil {
		e = new(*e)
		e.Weight = ""
	}
	if t == nil || e.Validate() != nil || !t.hasHeader() {
		return e.Match(t)
	}
	features := e.columnInputs()
	if e.Series != nil {
		features = slices.Concat(features, e.targetColumns())
	}
	positions, err := findFeatures(t.names(), features)
	if err != nil {
		return e.Match(t) // which names the input that is missing, or goes by position
	}
	inputs := *t
	inputs.Columns = nil
	for _, j := range positions {
		inputs.Columns = append(inputs.Columns, t.Columns[j])
	}
	return e.Match(&inputs)
}
