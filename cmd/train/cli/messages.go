package cli

import (
	"fmt"
	"os"

	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// explain words an error for the command's user.
func explain(err error) string { return escape.Line(option.ForCommand(err)) }

func warn(warnings ...warning.Warning) {
	for _, w := range warnings {
		fmt.Fprintln(os.Stderr, "warning:", explain(w.Err))
	}
}

// wordsOf words warnings for the command's reports.
func wordsOf(warnings []warning.Warning) []string {
	var texts []string
	for _, w := range warnings {
		texts = append(texts, option.ForCommand(w.Err))
	}
	return texts
}
