package variable

import (
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// OutsideWarnings tells of n earlier trials that today's variables do not allow. It returns nil if there are none.
func OutsideWarnings(n int) []warning.Warning {
	if n == 0 {
		return nil
	}
	return []warning.Warning{warning.New(warning.Skipped,
		"the result and the budget leave out %s outside the values that the variables may take", plural.Count(n, "earlier trial"))}
}
