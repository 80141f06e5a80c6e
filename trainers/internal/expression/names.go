package expression

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
)

// Names says what an expression may name. It is evaluated on a slice of values, whose indices are called slots:
// the inputs, then the targets or the classes' scores, then the targets' lower bounds, and then their upper bounds.
type Names struct {
	Inputs  []Input
	Targets []string
	// Classes is nil unless the one target is a class.
	Classes []string
	// Unread is the number of columns in the training table that are neither inputs nor targets.
	Unread int
}

// An Input is a number, or the index of one of Categories.
type Input struct {
	Name       string
	Categories []string
	IsDate     bool
	// IsFixed says that it always has the given Value, so that a product with it is still linear.
	IsFixed bool
	Value   float64
}

func (n *Names) outputs() int { return max(len(n.Targets), len(n.Classes)) }

// Slots returns the number of values.
func (n *Names) Slots() int { return len(n.Inputs) + 3*n.outputs() }

// Split returns the parts of some values.
func (n *Names) Split(values []float64) (inputs, outputs, lower, upper []float64) {
	i, o := len(n.Inputs), n.outputs()
	return values[:i:i], values[i:][:o:o], values[i+o:][:o:o], values[i+2*o:][:o:o]
}

// IsOutput reports whether a slot holds a prediction or a bound of one.
func (n *Names) IsOutput(slot int) bool { return slot >= len(n.Inputs) }

// IsBound reports whether a slot holds a bound of a prediction interval.
func (n *Names) IsBound(slot int) bool { return slot >= len(n.Inputs)+n.outputs() }

// Input returns the index of the named one, or −1.
func (n *Names) Input(name string) int {
	return slices.IndexFunc(n.Inputs, func(in Input) bool { return in.Name == name })
}

var bounds = []string{"lower", "upper"}

func (n *Names) boundSlot(bound string, target int) int {
	return len(n.Inputs) + (1+slices.Index(bounds, bound))*n.outputs() + target
}

// slot returns that of a name, or −1. A column hides a class or a bound of the same name.
func (n *Names) slot(name string) int {
	if j := n.Input(name); j >= 0 {
		return j
	}
	outputs := n.Targets
	if n.Classes != nil {
		outputs = n.Classes
	}
	if k := slices.Index(outputs, name); k >= 0 {
		return len(n.Inputs) + k
	}
	for _, bound := range bounds {
		for k, target := range n.Targets {
			if name == target+"_"+bound || name == bound && len(n.Targets) == 1 {
				return n.boundSlot(bound, k)
			}
		}
	}
	return -1
}

// IsName reports whether a text is one whole name, apart from spaces around it.
func (n *Names) IsName(text string) bool { return slices.Contains(n.all(), strings.TrimSpace(text)) }

// InputNames returns them in order.
func (n *Names) InputNames() (names []string) {
	for _, in := range n.Inputs {
		names = append(names, in.Name)
	}
	return names
}

func (n *Names) all() []string { return slices.Concat(n.Targets, n.Classes, n.InputNames()) }

// UnknownInput returns the error for a name that is no input's.
func (n *Names) UnknownInput(name string) error { return n.unknown("input", name, n.InputNames()) }

func (n *Names) unknown(kind, name string, known []string) error {
	err := unknown(kind, name, known)
	if n.Unread > 0 {
		return fmt.Errorf("%w; the model does not read %s of its training table, such as any that was dropped or not selected",
			err, plural.Count(n.Unread, "column"))
	}
	return err
}

// unknown lists the known names even if one is near.
func unknown(kind, name string, known []string) error {
	err := suggest.Unknown(kind, name, known)
	near := err.(*suggest.UnknownError).Near //nolint:errorlint // it is not wrapped
	if near != "" && len(known) > 1 {
		return fmt.Errorf("%w; there are %s", err, plural.List(known))
	}
	return err
}

// withQuotingHint adds one to err if the text has a name in it that needs quotes.
func (n *Names) withQuotingHint(err error, text string) error {
	if name := n.UnquotedName(text); name != "" {
		return fmt.Errorf("%w; put the name %q in quotes", err, name)
	}
	return err
}

// UnquotedName returns a name that is part of a text and would need quotes there, such as x-1, or "" if there is none.
func (n *Names) UnquotedName(text string) string {
	bare := quoted.ReplaceAllString(text, "")
	for _, name := range n.all() {
		isPlain := wholeWord.MatchString(name)
		_, numberErr := strconv.ParseFloat(name, 64)
		if !isPlain && numberErr != nil && name != "" && strings.Contains(bare, name) {
			return name
		}
	}
	return ""
}

// Label returns the index of a category or a class. One that is a number may be spelled in another way.
func Label(kind, text string, labels []string) (int, error) {
	if k := slices.Index(labels, text); k >= 0 {
		return k, nil
	}
	number, err := strconv.ParseFloat(text, 64)
	k := slices.IndexFunc(labels, func(label string) bool {
		v, labelErr := strconv.ParseFloat(label, 64)
		return labelErr == nil && v == number
	})
	if err != nil || k < 0 {
		return 0, unknown(kind, text, labels)
	}
	return k, nil
}
