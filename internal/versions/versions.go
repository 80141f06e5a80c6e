// Package versions says which defaults and rules held in which version, and which version a stored file has.
//
// Stored work goes on under the rules that it began with. So a rule that changes keeps its old value here.
package versions

import "cmp"

// A Version numbers a set of defaults, rules for reading, and file formats. The zero Version stands for [Latest].
type Version int

const (
	// First is the version of the first release.
	First Version = 1
	// FirstWithSeries is that of the first release with lags and splits by time.
	FirstWithSeries Version = 2
	// Latest is the version of new work. Raise it with the first change to the table after a release.
	Latest Version = 3
)

// The table. Each setting lists the versions that changed it, with its value from then on.
var (
	// Training.
	HiddenUnits        = Setting[int]{1: 16} // of an MLP
	EnsembleSize       = Setting[int]{1: 1, 2: 5}
	BlockwiseSearch    = Setting[bool]{1: false, 2: true} // one unit at a time, where that does better
	RobustEncoding     = Setting[bool]{1: false, 2: true} // outliers are clipped, and there is target encoding
	BoostedRules       = Setting[bool]{1: false, 3: true} // are tried by default
	SkewedTails        = Setting[bool]{1: false, 3: true} // are compressed, and not only very heavy ones
	RoundsWhileGaining = Setting[bool]{1: false, 3: true} // otherwise model selection always has four
	// ExplicitEncoding is the version whose encoding goes with an explicit shape or budget, so that those keep their meaning.
	ExplicitEncoding = Setting[Version]{1: 1, 2: 2}
	// CrossValidatedRidge says that cross-validation chooses the L2 penalty of a TSK system on a wide table.
	CrossValidatedRidge = Setting[bool]{1: false, 3: true}
	// Profiles says that a model remembers its training inputs and its held-out errors, for intervals, explanations and monitoring.
	Profiles = Setting[bool]{1: false, 3: true}

	// Model selection.
	Polynomials      = Setting[bool]{1: false, 3: true} // a quadratic is a candidate, and there is a choice under 20 rows
	LateFolds        = Setting[bool]{1: false, 3: true} // in a short table in time, every fold trains on half the rows or more
	WideTiesToLinear = Setting[bool]{1: false, 3: true} // with half as many columns as rows, the networks must win clearly

	// Scores and studies.
	PoolsSmallFolds  = Setting[bool]{1: false, 3: true} // a campaign scores the pooled out-of-fold predictions, if its folds are small
	DropsSpareInputs = Setting[bool]{1: false, 3: true} // feature selection drops copies, and inputs that gain no more than chance

	// Reading tables. A model notes ReaderEdition, and reads new data by the rules of that version.
	ReaderEdition     = Setting[Version]{1: 1, 2: 2, 3: 3}
	ReadsDates        = Setting[bool]{1: false, 2: true} // otherwise they are text, or a workbook's numbers
	ReadsDeclarations = Setting[bool]{1: false, 2: true} // a workbook's formats and merged cells; ARFF's types and escapes
	ReadsLIBSVM       = Setting[bool]{1: false, 2: true} // otherwise it is text with spaces
	PredictsEveryRow  = Setting[bool]{1: false, 2: true} // otherwise blank rows, and a last row called Total, are skipped
	FindsTime         = Setting[bool]{1: false, 3: true} // otherwise only one column of dates can order the rows
	StoresRanges      = Setting[bool]{1: false, 2: true} // a model knows the range of each input in training
	FindsTableEdges   = Setting[bool]{1: false, 3: true} // notes, second tables and second headers are no rows; years can be names
	ReadsNotations    = Setting[bool]{1: false, 3: true} // $5, 5% and durations are numbers, and "." among numbers is missing
	ReadsMissingMarks = Setting[bool]{1: false, 3: true} // the spelling -99 also matches -99.0, and NA can be a label
	// TrustsDeclaredTypes says that a numeric target of ARFF means regression, and that a date there may name its zone.
	TrustsDeclaredTypes = Setting[bool]{1: false, 3: true}
)

// A Setting holds the value of a rule from each version on that changed it.
type Setting[T any] map[Version]T

// In returns the value in version v. Before the first listed version, that is the zero value.
func (s Setting[T]) In(v Version) T {
	for v = cmp.Or(v, Latest); v > First; v-- {
		if value, changed := s[v]; changed {
			return value
		}
	}
	return s[First]
}
