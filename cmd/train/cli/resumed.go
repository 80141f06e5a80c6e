package cli

import (
	"fmt"
	"io"

	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// resumedFrom returns the path of c if that holds a run already, and otherwise "". It must be called before the search.
func resumedFrom(c metaheur.Checkpoint) string {
	file, _ := checkpoint.Open(c.Path) // the search reports a file that cannot be read
	if file.Begun() == nil {
		return ""
	}
	return c.Path
}

// printResumed adds a line under a report's Search, since a forgotten checkpoint would pass for a new run.
func printResumed(w io.Writer, path string) {
	if path != "" {
		fmt.Fprintf(w, "\tresumed from the checkpoint %s; the evaluations and the time include the earlier calls\n", escape.Line(path))
	}
}
