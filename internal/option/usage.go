package option

import "errors"

// An Index is a position in a list, for [Messagef]. Go counts it from 0, and the command from 1.
type Index int

// A usage is a mistake that the options show by themselves, whatever the data.
type usage struct{ error }

func (u usage) Unwrap() error { return u.error }

// Usagef is [Errorf] for a mistake that the command reports as one in its command line.
func Usagef(field, format string, args ...any) error {
	return &Error{Option: field, Err: usage{Messagef(format, args...)}}
}

// IsUsage reports whether err is from [Usagef].
func IsUsage(err error) bool { return errors.As(err, new(usage)) }
