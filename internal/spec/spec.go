// Package spec reads an algorithm's spec, such as "clbgwo+dfgn:split=0.8", as text alone.
package spec

import (
	"regexp"
	"strings"
)

// A Stage is one algorithm of a spec.
type Stage struct {
	Name string
	// Params are each of the form name=value, if the spec is sound.
	Params []string
}

// stageSeparator matches a plus, unless a digit follows: that belongs to a number, as in "h=1e+0".
var stageSeparator = regexp.MustCompile(`\+(\D|$)`)

// Split returns the stages of a spec. There is at least one.
func Split(spec string) []Stage {
	var stages []Stage
	lines := stageSeparator.ReplaceAllString(spec, "\n$1")
	for line := range strings.SplitSeq(lines, "\n") {
		parts := strings.Split(strings.TrimSpace(line), ":")
		stages = append(stages, Stage{Name: parts[0], Params: parts[1:]})
	}
	return stages
}

// Join is the inverse of Split.
func Join(stages []Stage) string {
	var specs []string
	for _, s := range stages {
		words := append([]string{s.Name}, s.Params...)
		specs = append(specs, strings.Join(words, ":"))
	}
	return strings.Join(specs, "+")
}
