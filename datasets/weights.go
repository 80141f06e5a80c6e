package datasets

// Weighted reports whether the rows have weights, from Options.Weight.
func (d *Dataset) Weighted() bool { return false }

// Weight returns that of row i, or 1 if the rows have none.
func (d *Dataset) Weight(int) float64 { return 1 }
