// Package panics carries a panic from one goroutine to another.
package panics

import (
	"fmt"
	"runtime/debug"
)

// An Error is a panic, with the stack that raising it on another goroutine would lose.
type Error struct {
	Value any
	Stack []byte
}

// Caught returns what recover gave, with the stack of the calling goroutine.
func Caught(value any) *Error { return &Error{Value: value, Stack: debug.Stack()} }

func (e *Error) Error() string { return fmt.Sprintf("%v\n\n%s", e.Value, e.Stack) }

// Unwrap returns the value if it is an error.
func (e *Error) Unwrap() error {
	err, _ := e.Value.(error)
	return err
}
