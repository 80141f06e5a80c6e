package cli

import (
	"encoding/json"
	"io"
	"text/tabwriter"
)

// newTable returns a writer that lines up tab-separated cells, two spaces apart. It must be flushed.
func newTable(out io.Writer) *tabwriter.Writer { return tabwriter.NewWriter(out, 0, 0, 2, ' ', 0) }

// newJSONEncoder returns the encoder of -json.
func newJSONEncoder(out io.Writer) *json.Encoder {
	enc := json.NewEncoder(out)
	enc.SetIndent("", "  ")
	return enc
}
