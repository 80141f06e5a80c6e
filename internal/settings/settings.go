// Package settings records what decides a result, so that stored work is only resumed with the same.
package settings

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Note records a setting under its flag. It leaves out one at its zero value,
// so that stored work stays valid when a release adds a setting.
func Note[T comparable](m map[string]string, flag string, value T) {
	var zero T
	if value != zero {
		m[flag] = fmt.Sprint(value)
	}
}

// NoteOptional is Note for a setting that is nil by default.
func NoteOptional[T any](m map[string]string, flag string, value *T) {
	if value != nil {
		m[flag] = fmt.Sprint(*value)
	}
}

// Compare returns an error that names each setting that differs.
func Compare(stored, now map[string]string) error {
	all := map[string]string{}
	maps.Copy(all, stored)
	maps.Copy(all, now)
	var changes []string
	for _, flag := range slices.Sorted(maps.Keys(all)) {
		switch was, is := stored[flag], now[flag]; {
		case was == is:
		case flag == "-data" || flag == "-suite-data" || flag == "-init":
			changes = append(changes, "the contents of "+flag+" have changed")
		default:
			changes = append(changes, fmt.Sprintf("%s was %s and is now %s", flag, shown(was), shown(is)))
		}
	}
	if len(changes) == 0 {
		return nil
	}
	return fmt.Errorf("%s", strings.Join(changes, "; "))
}

func shown(value string) string {
	if value == "" {
		return "the default"
	}
	return value
}
