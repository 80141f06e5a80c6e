package plural

import (
	"fmt"
	"strings"
)

// List returns the first few of some names, in quotes and with commas between them.
func List(names []string) string {
	const maxListed = 5
	var listed []string
	for _, name := range names[:min(len(names), maxListed)] {
		listed = append(listed, fmt.Sprintf("%.40q", name))
	}
	if len(names) > maxListed {
		listed = append(listed, "...")
	}
	return strings.Join(listed, ", ")
}

// And joins all the items as a sentence does: "a, b and c".
func And(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	last := len(items) - 1
	return strings.Join(items[:last], ", ") + " and " + items[last]
}
