// Package option holds the error for a bad option, and the names that options go by.
//
// The library's messages name an option by its Go field, such as Config.Hidden, and never by a flag.
// [Messagef] also words each for the train command, so that no finished message has to be rewritten.
package option

import "strings"

// An Error reports an option whose value cannot be used, alone or with this data.
type Error struct {
	// Option is the Go field at fault, such as "Config.Hidden". It is empty if the fault is in an argument, such as the algorithm.
	Option string
	// Err says what is wrong with it.
	Err error
}

// Errorf returns an [*Error] for the given field. Its reason is from [Messagef].
func Errorf(field, format string, args ...any) error {
	return &Error{Option: field, Err: Messagef(format, args...)}
}

// Error returns the reason, followed by the option unless the reason names it.
func (e *Error) Error() string { return e.Err.Error() + string(e.suffix()) }

func (e *Error) suffix() Phrase {
	if strings.Contains(e.Err.Error(), e.Option) {
		return ""
	}
	return Phrase(" (" + e.Option + ")")
}

// Unwrap returns the reason.
func (e *Error) Unwrap() error { return e.Err }
