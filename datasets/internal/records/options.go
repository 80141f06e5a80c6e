package records

import "github.com/wolfnet-go/wolfnet/datasets/internal/celltext"

// Options overrule what a Reader would detect. The zero value detects everything.
// Errors and warnings name these fields, so they are named as those of datasets.Options are.
type Options struct {
	Separator string        // between cells: one character, "tab", or "space" for any run of spaces
	Decimal   celltext.Mark // the decimal mark
	Encoding  string        // of text that does not mark its own, such as "windows-1250"
	Skip      int           // lines above the table
	Sheet     string        // the name of a sheet in a workbook

	// NoHeader and Missing help to tell the table from the titles and units around it.
	NoHeader bool     // the table is known to have no row of names
	Missing  []string // spellings of a missing value besides the usual ones

	// Former asks for edition 1 of the rules, by which earlier models and campaigns were made. It knows no LIBSVM,
	// reads ARFF's escapes as plain letters, and passes over all that a file declares but for categories.
	Former bool

	// Hint settles what neither the other options nor the file do.
	Hint Hint
}
