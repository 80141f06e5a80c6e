package datasets

import "github.com/wolfnet-go/wolfnet/internal/records"

// indices returns the range of LIBSVM indices that the training table had columns for, if it had any.
func (e *Encoder) indices() records.IndexRange {
	trained := records.IndexRange{Base: 1}
	for _, f := range e.Inputs {
		index, isIndex := records.SparseIndex(f.Name)
		if !isIndex {
			continue
		}
		// A LIBSVM file has the label and then every index, so the places also tell of the columns that were left out.
		base := index + 1 - f.Position
		if e.Targets[0].Position == 0 && (base == 0 || base == 1) {
			return records.IndexRange{Base: base, End: base + e.Columns - 1}
		}
		trained.Base = min(trained.Base, index)
		trained.End = max(trained.End, index+1)
	}
	return trained
}
