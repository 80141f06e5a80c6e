// Package plural words counts and lists for messages.
package plural

import "strconv"

// Count returns n followed by the noun, as in "1 row" and "2 rows".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}
