package records

import (
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A RowError reports a row that cannot be cut into the cells of the table,
// such as one of the wrong width or one with an open quote.
type RowError struct {
	Line int   // where the row starts, counted from 1
	Err  error // a whole sentence, which names the line
}

func rowErrorf(line int, format string, args ...any) error {
	return &RowError{Line: line, Err: option.Messagef(format, args...)}
}

// Error returns the text of Err.
func (e *RowError) Error() string { return e.Err.Error() }

// Unwrap returns Err.
func (e *RowError) Unwrap() error { return e.Err }

func skippedEverything(skip int) error {
	return option.Errorf("Options.Skip", "setting Options.Skip to %d leaves no rows", skip)
}

// readError words an error of the underlying reader.
func readError(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("the file is cut off: %w", err)
	}
	return WithoutPath(err)
}

// WithoutPath strips the operation and the path from an error of the file system,
// for a message that starts with the file's name anyway.
func WithoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// notes are the warnings about a file.
type notes []warning.Warning

func (n *notes) addf(kind warning.Kind, format string, args ...any) {
	*n = append(*n, warning.New(kind, format, args...))
}
