package datasets

import (
	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/versions"
)

// A fileFormat is the stored form of how a training file was read. [Encoder.Scan] always applies Missing.
// It falls back on the rest only where the new file calls for it, so that a clean CSV file reads as ever.
//
// The checksum of a model file covers its JSON form.
type fileFormat struct {
	Missing   []string `json:"missing,omitzero"`
	Separator string   `json:"separator,omitzero"` // none for detected commas with a decimal point
	Decimal   Decimal  `json:"decimal,omitzero"`
	Encoding  string   `json:"encoding,omitzero"`
	Sheet     string   `json:"sheet,omitzero"`
	Skip      int      `json:"skip,omitzero"`
	FirstName string   `json:"first_name,omitzero"` // in the row that follows the skipped ones
	Edition   int      `json:"edition,omitzero"`    // of the rules for reading; 0 stands for 1

	Notations map[string]celltext.Notation `json:"notations,omitzero"` // of the columns with amounts or durations, by name
}

// notation returns that of a column in new data, whose own numbers may show another decimal mark than the training file had.
func (f fileFormat) notation(column string, mark celltext.Mark) celltext.Notation {
	n := f.Notations[column]
	hadComma := celltext.Mark(f.Decimal) == celltext.Comma
	if mark != celltext.UnknownMark && (mark == celltext.Comma) != hadComma {
		n.Mark = mark
	}
	return n
}

// version returns that of the rules for reading. A model goes on reading new data by those that it was made with.
func (f fileFormat) version() versions.Version { return versions.OfEdition(f.Edition) }

func newFileFormat(d records.Dialect, missing []string) fileFormat {
	return fileFormat{
		Missing:   append([]string(nil), missing...), // nil if empty, so that JSON leaves it out
		Separator: d.Separator,
		Decimal:   Decimal(d.Decimal),
		Encoding:  d.Encoding,
		Sheet:     d.Sheet,
		Skip:      d.Skip,
		FirstName: d.FirstName,
	}
}

func (f fileFormat) dialect() records.Dialect {
	return records.Dialect{
		Separator: f.Separator,
		Decimal:   celltext.Mark(f.Decimal),
		Encoding:  f.Encoding,
		Sheet:     f.Sheet,
		Skip:      f.Skip,
		FirstName: f.FirstName,
	}
}
