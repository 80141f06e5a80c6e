package parallel

import (
	"fmt"
	"runtime/debug"
)

// A Panic is a recovered panic, with the stack that raising it on another goroutine would lose.
type Panic struct {
	Value any
	Stack []byte
}

// Caught returns what recover gave, with the stack of the calling goroutine.
func Caught(value any) *Panic { return &Panic{Value: value, Stack: debug.Stack()} }

func (e *Panic) Error() string { return fmt.Sprintf("%v\n\n%s", e.Value, e.Stack) }

// Unwrap returns the value if it is an error.
func (e *Panic) Unwrap() error {
	err, _ := e.Value.(error)
	return err
}
