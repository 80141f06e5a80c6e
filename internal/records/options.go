package records

import (
	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/versions"
)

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

	// Version selects the rules for reading. Earlier models and campaigns keep theirs.
	Version versions.Version

	// Hint settles what neither the other options nor the file do.
	Hint Hint
}
