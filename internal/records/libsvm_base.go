package records

import (
	"fmt"

	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// An IndexRange holds the indices that a LIBSVM file mentions. The zero value holds none.
type IndexRange struct {
	Base int // 0 if the file mentions that index, and otherwise 1
	End  int // one more than the highest index
}

// with returns the range that also holds an index.
func (x IndexRange) with(index int) IndexRange {
	if x.End == 0 {
		x.Base = 1
	}
	return IndexRange{Base: min(x.Base, index), End: max(x.End, index+1)}
}

// CheckBase refuses a file that counts from 0 where the training file counted from 1, or the reverse.
// Neither says how it counts, and either may leave out a column of zeros. So both ends of the range must have moved
// the same way for an error, and the lower end alone gives a warning.
func (x IndexRange) CheckBase(trained IndexRange) ([]warning.Warning, error) {
	if x.End == 0 || trained.End == 0 || x.Base == trained.Base {
		return nil, nil
	}
	ranges := fmt.Sprintf("the indices run from %d to %d, and in training from %d to %d", x.Base, x.End-1, trained.Base, trained.End-1)
	movedDown := x.Base < trained.Base && x.End < trained.End
	movedUp := x.Base > trained.Base && x.End > trained.End
	if movedDown || movedUp {
		return nil, fmt.Errorf("%s: one file seems to be zero-based and the other one-based, which would shift every column; "+
			"write both alike (see zero_based in scikit-learn)", ranges)
	}
	doubt := warning.New(warning.Suspect, "%s; if one file is zero-based and the other one-based, every column is shifted", ranges)
	return []warning.Warning{doubt}, nil
}

// Indices returns those of a LIBSVM file that is read without a Hint. With one, the Reader checks them itself.
func (r *Reader) Indices() IndexRange {
	source, isLIBSVM := r.source.(*libsvmSource)
	if !isLIBSVM {
		return IndexRange{}
	}
	return source.held
}
