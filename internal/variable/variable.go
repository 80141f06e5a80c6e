// Package variable reads the grammar of -var: NAME=1..9, NAME=1..9:int, NAME=1e-5..1:log, NAME=a/b/c or NAME=5.
// Its errors quote the text and name no option, which is left to the caller.
package variable

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A Spec is a variable with its range, its choices, or its one value.
type Spec struct {
	Name string
	// Text is all that follows the equals sign.
	Text string
	// Choices holds the parts of a/b/c, or the one value of NAME=5. It is nil for a range.
	Choices []string
	// Low and High are the ends of a range, with Low < High.
	Low, High float64
	// Integer and Log are set by :int and :log, which may be combined.
	Integer, Log bool
	// WholeBounds is true if both ends were written as whole numbers: 7..28, but not 7.0..28.0.
	WholeBounds bool
}

// IsRange reports whether s has a range in place of choices.
func (s Spec) IsRange() bool { return s.Choices == nil }

// Cut splits NAME=VALUES, and trims both. The name is the longest of known that fits; or else it is
// quoted with ", ' or `; or else it ends at the first equals sign.
func Cut(text string, known []string) (name, values string, err error) {
	name, values, found := cutKnown(text, known)
	if !found {
		name, values, found = cutQuoted(strings.TrimSpace(text))
	}
	if !found {
		name, values, found = strings.Cut(text, "=")
		name = strings.TrimSpace(name)
	}
	if !found || name == "" {
		return "", "", fmt.Errorf("%q: want NAME=1..9, NAME=1..9:int, NAME=1e-5..1:log, NAME=a/b/c or NAME=5", text)
	}
	return name, strings.TrimSpace(values), nil
}

func cutKnown(text string, known []string) (name, values string, found bool) {
	for _, candidate := range known {
		rest, starts := strings.CutPrefix(text, candidate)
		rest, assigns := cutEquals(rest)
		if starts && assigns && len(candidate) > len(name) {
			name, values, found = candidate, rest, true
		}
	}
	return name, values, found
}

func cutQuoted(text string) (name, values string, found bool) {
	if strings.IndexAny(text, "\"'`") != 0 {
		return "", "", false
	}
	name, rest, _ := strings.Cut(text[1:], text[:1])
	values, found = cutEquals(rest)
	return name, values, found
}

func cutEquals(text string) (rest string, found bool) {
	return strings.CutPrefix(strings.TrimSpace(text), "=")
}

// New reads the values of the named variable: what follows the equals sign.
func New(name, values string) (Spec, error) {
	s := Spec{Name: name, Text: values}
	read := s.readChoices
	if meantAsRange(values) {
		read = s.readRange
	}
	err := read()
	if err != nil {
		return Spec{}, fmt.Errorf("%q: %w", name+"="+values, err)
	}
	return s, nil
}

// meantAsRange is true of a mistyped range too, so that it is refused and not taken for a choice.
func meantAsRange(values string) bool {
	first, _, dotted := strings.Cut(values, "..")
	_, err := strconv.ParseFloat(strings.TrimSpace(first), 64)
	return dotted && (err == nil || !strings.Contains(values, "/"))
}

func (s *Spec) readChoices() error {
	if s.Text == "" {
		return errors.New("a range, a list of choices or a value must follow the equals sign")
	}
	if strings.HasSuffix(s.Text, ":int") || strings.HasSuffix(s.Text, ":log") {
		return errors.New(":int and :log apply only to a range, such as 1..9")
	}
	for choice := range strings.SplitSeq(s.Text, "/") {
		s.Choices = append(s.Choices, strings.TrimSpace(choice))
	}
	return s.checkChoices()
}

// Check refuses the values that [New] would, for a Spec that was built by hand.
func (s Spec) Check() error {
	if s.IsRange() {
		return s.checkRange()
	}
	return s.checkChoices()
}

func (s *Spec) checkChoices() error {
	switch {
	case len(s.Choices) == 0:
		return errors.New("the list of choices is empty")
	case s.Low != 0 || s.High != 0 || s.Integer || s.Log:
		return errors.New("choices cannot be combined with a range, :int or :log")
	}
	for i, choice := range s.Choices {
		if strings.TrimSpace(choice) == "" {
			return errors.New("one of the choices is empty")
		}
		if slices.Contains(s.Choices[:i], choice) {
			return fmt.Errorf("the choice %q is given twice", choice)
		}
	}
	return nil
}

func (s *Spec) readRange() error {
	parts := strings.Split(s.Text, ":")
	err := s.readBounds(parts[0])
	if err != nil {
		return err
	}
	for _, modifier := range parts[1:] {
		switch strings.TrimSpace(modifier) {
		case "int":
			s.Integer = true
		case "log":
			s.Log = true
		default:
			return fmt.Errorf("a range may end in :int or :log, not %q", ":"+modifier)
		}
	}
	return s.checkRange()
}

func (s *Spec) readBounds(text string) (err error) {
	if strings.Contains(text, "...") {
		return errors.New("a range has two dots, as in 1..9 or 0..0.5")
	}
	low, high, _ := strings.Cut(text, "..")
	s.WholeBounds = !strings.ContainsAny(low+high, ".eEpP")
	s.Low, err = bound(low)
	if err != nil {
		return err
	}
	s.High, err = bound(high)
	return err
}

func bound(text string) (float64, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return 0, errors.New("a range needs both its ends, as in 1..9")
	}
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, fmt.Errorf("the ends of a range must be finite numbers, and %q is not", text)
	}
	return v, nil
}

func (s *Spec) checkRange() error {
	switch {
	case !numeric.IsFinite(s.Low) || !numeric.IsFinite(s.High):
		return errors.New("the ends of a range must be finite numbers")
	case s.Low > s.High:
		return errors.New("the range is reversed: write the lower end first")
	case s.Low == s.High:
		return errors.New("the range is empty: to fix the value, write it once")
	case math.IsInf(s.High-s.Low, 0):
		return errors.New("the range is too wide to compute with")
	case s.Log && s.Low <= 0:
		return errors.New("a range on a log scale must be above 0")
	case s.Integer && math.Ceil(s.Low) > math.Floor(s.High):
		return errors.New("the range holds no whole number")
	}
	return nil
}
