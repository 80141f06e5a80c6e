package cli

import (
	"fmt"
	"os"
	"sync"

	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// explain words an error for the command's user.
func explain(err error) string { return escape.Line(option.ForCommand(err)) }

// warned holds the text of each warning that was printed.
// A warning may arrive many times: with every step of a search, and with its result.
var warned sync.Map

// warn prints the warnings that have not been printed yet.
func warn(warnings ...warning.Warning) { warnAfter(func() {}, warnings) }

// warnAfter is warn with a call of prepare before each line that it prints.
func warnAfter(prepare func(), warnings []warning.Warning) {
	for _, w := range warnings {
		text := escape.Line(warning.ForCommand(w))
		if _, printed := warned.LoadOrStore(text, true); !printed {
			prepare()
			fmt.Fprintln(os.Stderr, "warning:", text)
		}
	}
}

// wordsOf words warnings for the command's reports, each once.
func wordsOf(warnings []warning.Warning) []string {
	var texts []string
	for _, w := range warning.Join(nil, warnings...) {
		texts = append(texts, warning.ForCommand(w))
	}
	return texts
}
