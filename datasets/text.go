package datasets

import (
	"errors"
	"io"

	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A TextRow is one row of a file, with no meaning given to its cells.
type TextRow struct {
	// Line is where the row starts in the file, counted from 1.
	Line int
	// Cells hold numbers as Go spells them, whatever the file's decimal mark.
	Cells []string
}

// ReadText finds the table in r as [Read] does, and returns its rows as text, from the header on.
// They are all as long. The warnings tell of the rows that were passed over.
func ReadText(r io.Reader, name string, o Options) (rows []TextRow, warnings []string, err error) {
	reader, err := openRecords(r, o, records.Hint{}, versions.Latest)
	if err != nil {
		return nil, nil, inFile(name, err)
	}
	header, _ := reader.First()
	rows = []TextRow{{Line: header.Line, Cells: header.Clone().Cells}}
	for {
		rec, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return rows, warning.Texts(reader.Warnings()), nil
		}
		if err != nil {
			return nil, nil, inFile(name, err)
		}
		rows = append(rows, TextRow{Line: rec.Line, Cells: rec.Clone().Cells})
	}
}
