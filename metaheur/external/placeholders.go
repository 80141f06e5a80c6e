package external

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
)

const seedName = "seed"

var (
	// inBraces matches text within one to three pairs of braces.
	inBraces = regexp.MustCompile(`\{\{\{[^{}]+\}\}\}|\{\{[^{}]+\}\}|\{[^{}]+\}`)
	// likeAName matches what may be meant as a placeholder, even with spaces or a format, as in { rate } or {rate:.3f}.
	likeAName = regexp.MustCompile(`^\s*([\pL_][\pL\pN_.-]*)(?::[.\d]*[defg])?\s*$`)
)

// A template holds the arguments of a command, cut at their placeholders.
type template struct {
	variables []Variable
	// names has those of the variables, and then the seed's. isUsed says which have a placeholder.
	names  []string
	isUsed []bool
	args   [][]piece
	// mistake is the first thing that looks like a placeholder and cannot be one.
	mistake error
}

// A piece of an argument is text, or else stands for one word of a point.
type piece struct {
	text          string
	isPlaceholder bool
	word          int
}

// placeholderNames names the words of a point.
func placeholderNames(variables []Variable) []string {
	var names []string
	for _, v := range variables {
		names = append(names, v.Name)
	}
	return append(names, seedName)
}

// parseTemplate finds no placeholders if there are no variables.
func parseTemplate(args []string, variables []Variable) template {
	t := template{variables: variables}
	if len(variables) > 0 {
		t.names = placeholderNames(variables)
		t.isUsed = make([]bool, len(t.names))
	}
	for _, arg := range args {
		t.args = append(t.args, t.parseArgument(arg))
	}
	return t
}

func (t *template) parseArgument(arg string) []piece {
	var pieces []piece
	isScript := strings.ContainsFunc(arg, unicode.IsSpace)
	end := 0
	for _, match := range inBraces.FindAllStringIndex(arg, -1) {
		before := arg[end:match[0]]
		end = match[1]
		pieces = append(pieces, piece{text: before})
		pieces = append(pieces, t.parseBraces(arg[match[0]:end], strings.HasSuffix(before, "$"), isScript)...)
	}
	return append(pieces, piece{text: arg[end:]})
}

// parseBraces reads one match of inBraces.
func (t *template) parseBraces(text string, followsDollar, isScript bool) []piece {
	name := strings.Trim(text, "{}")
	pairs := strings.Count(text, "{")
	word := slices.Index(t.names, name)
	var meant string
	if word < 0 && !followsDollar {
		meant = t.mistyped(name, isScript)
	}
	switch {
	case word < 0 && meant == "":
		return []piece{{text: text}}
	case pairs == 2:
		return []piece{{text: "{" + name + "}"}}
	case word < 0:
		t.refuse("%q in Command.Args is no placeholder (did you mean %q?); to pass it as it is, write %q",
			text, "{"+meant+"}", "{"+text+"}")
		return nil
	case followsDollar && pairs == 1:
		t.refuse("%q in Command.Args would put a value after the dollar sign; write %q for the value, or %q for a variable of the shell",
			"$"+text, text, "${"+text+"}")
		return nil
	}
	t.isUsed[word] = true
	placeholder := piece{isPlaceholder: true, word: word}
	if pairs == 3 {
		return []piece{{text: "{"}, placeholder, {text: "}"}}
	}
	return []piece{placeholder}
}

func (t *template) refuse(format string, args ...any) {
	t.mistake = cmp.Or(t.mistake, option.Usagef("Command.Args", format, args...))
}

// mistyped returns the name that text seems to be meant as, or "".
// A script has names of its own in braces, so there it takes a name of some length with only one slip.
func (t *template) mistyped(text string, isScript bool) string {
	match := likeAName.FindStringSubmatch(text)
	if match == nil {
		return ""
	}
	name := match[1]
	unknown, _ := errors.AsType[*suggest.UnknownError](suggest.Unknown("variable", name, t.names))
	isClose := len(name) >= 4 && differByOneSlip(strings.ToLower(name), strings.ToLower(unknown.Near))
	// Many a program has a {step} or a {size} of its own, which is no slip for {seed}.
	needsToBeClose := isScript || unknown.Near == seedName
	if needsToBeClose && !isClose {
		return ""
	}
	return unknown.Near
}

// differByOneSlip counts letters in another order as one slip.
func differByOneSlip(a, b string) bool {
	sorted := func(s string) []rune { return slices.Sorted(slices.Values([]rune(s))) }
	return levenshtein.ComputeDistance(a, b) <= 1 || slices.Equal(sorted(a), sorted(b))
}

func (t template) hasPlaceholders() bool { return slices.Contains(t.isUsed, true) }

func (t template) usesSeed() bool { return t.isUsed[len(t.variables)] }

// validate reports what a template with placeholders would keep from the program, or cannot give it.
func (t template) validate(seeded bool) error {
	switch {
	case seeded && slices.Index(t.names, seedName) < len(t.variables):
		return option.Usagef("Command.Variables", `with Problem.Episodes, {seed} is an episode's seed, so rename the variable "seed"`)
	case !seeded && t.usesSeed():
		return option.Usagef("Command.Args", "{seed} in Command.Args needs Problem.Episodes; to pass it as it is, write {{seed}}")
	}
	for j, v := range t.variables {
		isSearched := len(v.Choices) > 1 || len(v.Choices) == 0 && v.Low < v.High
		if isSearched && !t.isUsed[j] {
			return option.Usagef("Command.Args", "no argument of Command.Args has %q, so the program would never see that variable",
				"{"+v.Name+"}")
		}
	}
	return nil
}

// fill returns the arguments for the point with these words.
func (t template) fill(words []string) []string {
	args := make([]string, len(t.args))
	for i, pieces := range t.args {
		for _, p := range pieces {
			if p.isPlaceholder {
				args[i] += words[p.word]
			}
			args[i] += p.text
		}
	}
	return args
}
