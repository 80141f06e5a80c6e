// Package suggest words the error for a name that is not among the known ones.
package suggest

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

const (
	maxListed = 12  // names that an error spells out
	maxLength = 100 // bytes compared, since the distance costs the product of two lengths
)

// Unknown returns an error such as: unknown algorithm "gow" (did you mean "gwo"?).
// When no known name is close, it lists the known names instead.
func Unknown(kind, name string, known []string) error {
	if near, ok := nearest(name, known); ok {
		return fmt.Errorf("unknown %s %q (did you mean %q?)", kind, name, near)
	}
	if len(known) == 0 {
		return fmt.Errorf("unknown %s %q (there are none)", kind, name)
	}
	list := strings.Join(known[:min(len(known), maxListed)], ", ")
	if len(known) > maxListed {
		list += fmt.Sprintf(" and %d more", len(known)-maxListed)
	}
	return fmt.Errorf("unknown %s %q (choose from %s)", kind, name, list)
}

func nearest(name string, known []string) (best string, ok bool) {
	name = fold(name)
	least := min(len(name), max(3, len(name)/3+1))
	for _, k := range known {
		d := levenshtein.ComputeDistance(name, fold(k))
		if d > 1 && len(name) == len(k) && strings.Trim(name, fold(k)) == "" && strings.Trim(fold(k), name) == "" {
			d-- // swapped letters are one slip, not two
		}
		if d < least {
			best, least, ok = k, d, true
		}
	}
	return best, ok
}

func fold(s string) string { return strings.ToLower(s[:min(len(s), maxLength)]) }

// Parse sets *dst to the index of text in names, for the UnmarshalText method of an enumeration.
func Parse[T ~int](dst *T, kind string, text []byte, names []string) error {
	for i, name := range names {
		if strings.EqualFold(name, string(text)) {
			*dst = T(i)
			return nil
		}
	}
	return Unknown(kind, string(text), names)
}

// Name returns names[v], for the String method of an enumeration.
func Name[T ~int](v T, names []string) string {
	if v < 0 || int(v) >= len(names) {
		return fmt.Sprintf("%T(%d)", v, int(v))
	}
	return names[v]
}
