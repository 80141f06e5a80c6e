package cli

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// maxCount is the largest count that a flag takes. A float64 holds every whole number up to it.
const maxCount = 1e15

// A flagValue reads the arguments of a flag into their destination.
type flagValue interface {
	set(argument string) error
	// assignments returns those parts of an argument that a later one can replace.
	assignments(argument string) []assignment
}

// An assignment is an argument, or a part of one. It replaces an earlier one of its flag that has the same key.
type assignment struct{ key, text string }

// A parser is the value of a flag that holds one argument, the last.
type parser func(string) error

func (p parser) set(s string) error              { return p(s) }
func (parser) assignments(s string) []assignment { return []assignment{{text: s}} }

// A listParser is the value of a flag that collects all its arguments.
type listParser func(string) error

func (p listParser) set(s string) error            { return p(s) }
func (listParser) assignments(string) []assignment { return nil }

// A mapParser is the value of a flag that collects entries such as K=V, of which the last for each key counts.
type mapParser func(string) error

func (p mapParser) set(s string) error { return p(s) }

func (mapParser) assignments(list string) (all []assignment) {
	for entry := range strings.SplitSeq(list, ",") {
		if equals := strings.LastIndex(entry, "="); equals >= 0 {
			all = append(all, assignment{key: strings.TrimSpace(entry[:equals]), text: strings.TrimSpace(entry)})
		}
	}
	return all
}

func text(dst *string) parser {
	return func(s string) error {
		*dst = s
		return nil
	}
}

// named reads a value of an enumeration.
func named(dst encoding.TextUnmarshaler) parser {
	return func(s string) error { return dst.UnmarshalText([]byte(s)) }
}

// words appends a list with commas, and may be given again.
func words(dst *[]string) listParser {
	return func(s string) error {
		for word := range strings.SplitSeq(s, ",") {
			word = strings.TrimSpace(word)
			if word == "" {
				return errors.New("the list has an empty entry")
			}
			*dst = append(*dst, word)
		}
		return nil
	}
}

// texts appends each argument whole, with any commas in it.
func texts(dst *[]string) listParser {
	return func(s string) error {
		*dst = append(*dst, s)
		return nil
	}
}

// optionalAlgorithm reads -algo and -param. It returns nil, for the library's default, if there are none.
func optionalAlgorithm(own metaheur.Catalog, name string, params []string) (metaheur.Algorithm, error) {
	if name == "" && len(params) > 0 {
		return nil, usagef("-param needs -algo")
	}
	if name == "" {
		return nil, nil
	}
	a, err := own.Parse(name, params...)
	if err != nil {
		return nil, usageError{err}
	}
	return a, nil
}

// pairs is words for entries such as K=V.
func pairs(dst *[]string) mapParser { return mapParser(words(dst)) }

// parseCount accepts 1e6 as well as 1000000.
func parseCount(s string, least int) (int, error) {
	v, err := strconv.ParseFloat(s, 64)
	whole := err == nil && v == math.Trunc(v)
	inRange := v >= float64(least) && v <= maxCount
	if !whole || !inRange {
		return 0, fmt.Errorf("want a whole number of at least %d", least)
	}
	return int(v), nil
}

func count(dst *int, least int) parser {
	return func(s string) (err error) {
		*dst, err = parseCount(s, least)
		return err
	}
}

// optionalCount is count for a setting that is nil unless the flag is given.
func optionalCount(dst **int, least int) parser {
	return func(s string) error {
		*dst = new(int)
		return count(*dst, least)(s)
	}
}

// counts reads a list with commas. Given again, it replaces the list.
func counts(dst *[]int, least int) parser {
	return func(s string) error {
		*dst = nil
		for word := range strings.SplitSeq(s, ",") {
			n, err := parseCount(strings.TrimSpace(word), least)
			if err != nil {
				return err
			}
			*dst = append(*dst, n)
		}
		return nil
	}
}

func seedNumber(dst *uint64) parser {
	return func(s string) error {
		v, err := strconv.ParseUint(s, 10, 64)
		if err != nil {
			return errors.New("want a whole number of at least 0")
		}
		*dst = v
		return nil
	}
}

// An interval is the numbers that a flag accepts.
type interval struct {
	holds func(float64) bool
	words string
}

var (
	anyNumber   = interval{func(v float64) bool { return !math.IsNaN(v) }, "finite numbers, with commas between them"}
	positive    = interval{func(v float64) bool { return v > 0 }, "a number above 0"}
	nonNegative = interval{func(v float64) bool { return v >= 0 }, "a number of at least 0"}
	fraction    = interval{func(v float64) bool { return v > 0 && v < 1 }, "a number between 0 and 1"}
	share       = interval{func(v float64) bool { return v >= 0 && v < 1 }, "a share of at least 0 and below 1"}
)

func number(dst *float64, within interval) parser {
	return func(s string) error {
		v, err := strconv.ParseFloat(s, 64)
		acceptable := !math.IsInf(v, 0) && within.holds(v)
		if err != nil || !acceptable {
			return fmt.Errorf("want %s", within.words)
		}
		*dst = v
		return nil
	}
}

// numbers reads a list with commas. Given again, it replaces the list.
func numbers(dst *[]float64) parser {
	return func(s string) error {
		entries := strings.Split(s, ",")
		*dst = make([]float64, len(entries))
		for i, entry := range entries {
			if err := number(&(*dst)[i], anyNumber)(strings.TrimSpace(entry)); err != nil {
				return err
			}
		}
		return nil
	}
}

// optional is number for a setting that is nil unless the flag is given.
func optional(dst **float64, within interval) parser {
	return func(s string) error {
		*dst = new(float64)
		return number(*dst, within)(s)
	}
}

func duration(dst *time.Duration) parser {
	return func(s string) error {
		d, err := time.ParseDuration(s)
		if err != nil || d <= 0 {
			return errors.New("want a duration such as 30s or 5m")
		}
		*dst = d
		return nil
	}
}
