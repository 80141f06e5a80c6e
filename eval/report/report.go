// Package report turns a campaign's results into a verdict, tables and plots.
package report

import (
	"io"
	"path/filepath"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
)

// Print writes the results for a terminal.
func Print(w io.Writer, r *eval.Results) error { return r.WriteCSV(w) }

// Write saves the results in the folder dir, which must exist.
func Write(dir string, r *eval.Results, _ string) error {
	return atomicfile.Write(filepath.Join(dir, "runs.csv"), r.WriteCSV)
}
