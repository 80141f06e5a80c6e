package datasets

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/records"
)

// Load makes a Dataset from source: standard input if it is "-", the file
// at that path if there is one, and otherwise the built-in data set of that name.
func Load(source string, o Options) (*Dataset, error) {
	info, statErr := os.Stat(source)
	isFile := statErr == nil && !info.IsDir()
	if !isFile && source != "-" {
		b, err := findBuiltin(source)
		if err == nil {
			return b.load(o)
		}
		// A bare word such as "baloon" may be meant for either, so the error speaks of both.
		bareWord := !strings.ContainsAny(source, `./\`)
		if bareWord && errors.Is(statErr, fs.ErrNotExist) {
			return nil, fmt.Errorf("%s: %w, and %w", source, records.WithoutPath(statErr), err)
		}
	}
	t, err := openOrStdin(source, o)
	if err != nil {
		return nil, err
	}
	return New(t, o)
}

// openOrStdin reads standard input if source is "-", and otherwise the file at that path.
func openOrStdin(source string, o Options) (*Table, error) {
	if source == "-" {
		return Read(os.Stdin, "stdin", o)
	}
	return Open(source, o)
}
