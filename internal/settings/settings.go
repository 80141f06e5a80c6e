// Package settings records what decides a result, so that stored work is only resumed with the same.
//
// A setting's key is its flag, where it has one. Keys are stored, and so never change.
package settings

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/versions"
)

// DataKey is the setting that holds the fingerprint of the data.
const DataKey = "-data"

// Note records a setting under its key. It leaves out one at its zero value,
// so that stored work stays valid when a release adds a setting.
func Note[T comparable](m map[string]string, key string, value T) {
	var zero T
	if value != zero {
		m[key] = fmt.Sprint(value)
	}
}

// NoteOptional is Note for a setting that is nil by default.
func NoteOptional[T any](m map[string]string, key string, value *T) {
	if value != nil {
		m[key] = fmt.Sprint(*value)
	}
}

// NoteFields records each field of a struct that has a flag in [option.Names]. Name is that of the struct's type, as the names have it.
// So a new option cannot be forgotten. The fields in except are left to the caller.
func NoteFields[T any](m map[string]string, name string, options T, except ...string) {
	for _, entry := range option.Names() {
		path, isOwn := strings.CutPrefix(entry.Field, name+".")
		isValue := strings.Contains(path, " = ")
		if !isOwn || isValue || slices.Contains(except, path) {
			continue
		}
		field := reflect.ValueOf(options)
		for part := range strings.SplitSeq(path, ".") {
			field = field.FieldByName(part)
		}
		if text := spell(field); text != "" {
			m[entry.Flag] = text
		}
	}
}

// spell returns "" for a value that is not set. Stored files have these spellings: "8,4" for a list, and "no:1 yes:5" for a map.
func spell(v reflect.Value) string {
	if v.IsZero() {
		return ""
	}
	text := fmt.Sprint(reflect.Indirect(v).Interface())
	switch v.Kind() {
	case reflect.Slice:
		return strings.ReplaceAll(strings.Trim(text, "[]"), " ", ",")
	case reflect.Map:
		return strings.TrimSuffix(strings.TrimPrefix(text, "map["), "]")
	}
	return text
}

// digestPrefix starts a value that stands for contents too long to show.
const digestPrefix = "sha256:"

// NoteDigest is Note for a list of any length.
func NoteDigest[T float64 | int | bool | byte](m map[string]string, key string, values []T) {
	if len(values) > 0 {
		sum := sha256.Sum256(fmt.Append(nil, values))
		m[key] = fmt.Sprintf("%s%x", digestPrefix, sum[:8])
	}
}

// A Mismatch is the error for stored settings that differ from the present ones.
type Mismatch struct{ changes []change }

type change struct{ key, was, is string }

// Compare returns a [*Mismatch] if any setting differs.
func Compare(stored, now map[string]string) error {
	all := map[string]string{}
	maps.Copy(all, stored)
	maps.Copy(all, now)
	var changes []change
	for _, key := range slices.Sorted(maps.Keys(all)) {
		if stored[key] != now[key] {
			changes = append(changes, change{key: key, was: stored[key], is: now[key]})
		}
	}
	if len(changes) == 0 {
		return nil
	}
	return &Mismatch{changes}
}

// Error names each setting that differs, for a caller in Go.
func (m *Mismatch) Error() string { return m.describe(goName) }

// ForCommand is Error for the user of the command.
func (m *Mismatch) ForCommand() string { return m.describe(func(key string) string { return key }) }

func (m *Mismatch) describe(name func(key string) string) string {
	otherSeed := slices.ContainsFunc(m.changes, func(c change) bool { return c.key == "-seed" })
	var lines []string
	for _, c := range m.changes {
		switch {
		case c.key == DataKey && otherSeed: // which draws other training rows from the same data
		case c.isOfContents():
			lines = append(lines, fmt.Sprintf("the contents of %s have changed", name(c.key)))
		default:
			lines = append(lines, fmt.Sprintf("%s was %s and is now %s", name(c.key), c.shown(c.was), c.shown(c.is)))
		}
	}
	return strings.Join(lines, "; ")
}

// isOfContents reports whether the values are hashes, which would tell a reader nothing.
func (c change) isOfContents() bool {
	isFile := slices.Contains([]string{"-data", "-test", "-suite-data", "-init"}, c.key)
	return isFile || strings.HasPrefix(c.was, digestPrefix) || strings.HasPrefix(c.is, digestPrefix)
}

// goName returns the field that a key stands for, or plain words where that depends on the caller.
func goName(key string) string {
	switch key {
	case "-algo":
		return "the algorithm"
	case "-data":
		return "the data set"
	case "-suite-data":
		return "the function"
	case "Patience", "Target", "Tolerance":
		return "Settings." + key
	case "LossFunc":
		return "Config." + key
	case "-seed":
		return "the seed"
	}
	for _, name := range option.Names() {
		if name.Flag == key {
			return name.Field
		}
	}
	return key
}

// shown words a value of the setting, which is "" if it is not stored.
func (c change) shown(value string) string {
	return cmp.Or(value, versions.IfAbsent(c.key), "the default")
}
