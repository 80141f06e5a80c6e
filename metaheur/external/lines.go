package external

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/variable"
)

// seedBits is the size of seed that every language's generator takes, and that a float holds exactly.
const seedBits = 31

// A pointFormat spells points for the program, and for messages.
type pointFormat struct {
	variables []Variable
	// integer marks the whole coordinates if there are no variables.
	integer []bool
	seeded  bool
}

// words spells each coordinate, and then any seed.
func (f pointFormat) words(x []float64, seed uint64) []string {
	words := make([]string, len(x))
	const longestNumber = 24
	var all strings.Builder // so that the words share one allocation
	all.Grow(longestNumber * len(x))
	var scratch [longestNumber]byte
	for j, v := range x {
		spec, start := f.spec(j), all.Len()
		all.Write(spec.Append(scratch[:0], v))
		words[j] = all.String()[start:]
	}
	if f.seeded {
		words = append(words, strconv.FormatUint(seed>>(64-seedBits), 10))
	}
	return words
}

func (f pointFormat) spec(j int) variable.Spec {
	if len(f.variables) > 0 {
		return f.variables[j].spec()
	}
	return variable.Spec{Integer: len(f.integer) > 0 && f.integer[j]}
}

// describe joins the words of a point, with their names if they have any.
func (f pointFormat) describe(words []string) string {
	if len(f.variables) == 0 {
		return strings.Join(words, " ")
	}
	names := placeholderNames(f.variables)
	named := make([]string, len(words))
	for j, word := range words {
		named[j] = names[j] + "=" + word
	}
	return strings.Join(named, " ")
}

// validateForLines reports a choice that would not be one word of a line.
func (f pointFormat) validateForLines() error {
	for _, v := range f.variables {
		for _, choice := range v.Choices {
			if choice == "" || strings.ContainsFunc(choice, unicode.IsSpace) {
				return option.Usagef("Command.Variables", "the choice %q of %q is not one word, so it cannot be sent in a line; "+
					"rename it, or pass the variables as arguments, such as %q", choice, v.Name, "{"+v.Name+"}")
			}
		}
	}
	return nil
}
