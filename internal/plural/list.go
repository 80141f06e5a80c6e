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
