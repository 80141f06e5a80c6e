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
	if source == "-" {
		t, err := Read(os.Stdin, "stdin", o)
		if err != nil {
			return nil, err
		}
		return New(t, o)
	}

	info, statErr := os.Stat(source)
	isFile := statErr == nil && !info.IsDir()
	if !isFile {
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
	t, err := Open(source, o)
	if err != nil {
		return nil, err
	}
	return New(t, o)
}
