package export

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/internal/equations"
)

const (
	maxTextWeights = 100_000 // some hundreds of pages
	textWidth      = 120
)

// Text writes m as equations in the names and units of its data. The rules of a TSK system come first.
func Text(w io.Writer, m *trainers.Model) error {
	description, err := equations.Describe(m, equations.Options{ForReading: true})
	if err != nil {
		return err
	}
	if n := m.Network().NumParams(); n > maxTextWeights {
		return tooLarge(m, "an equation", n, maxTextWeights, "weights")
	}
	var text bytes.Buffer
	if rules, ok := m.Rules(); ok {
		fmt.Fprintln(&text, rules)
	}
	t := newTextModel(description, m.Encoder())
	var kind any = m.Network()
	if len(m.Encoder().Derived.Products) > 0 {
		kind = m.Describe()
	}
	fmt.Fprintf(&text, "A model that Wolfnet trained: %v.\n", kind)
	t.writeInputs(&text)
	t.writeSteps(&text)
	t.writeDecision(&text, m.Costs())
	t.writeKey(&text)
	_, err = text.WriteTo(w)
	return err
}

// A textModel holds a description, with a name for each of its values.
type textModel struct {
	*formula.Model
	enc      *datasets.Encoder
	notation formula.Notation
	digits   int
	names    map[*formula.Block][]string
}

var textFunctions = map[formula.Op]string{
	formula.Min: "min(%s, %s)", formula.Max: "max(%s, %s)", formula.Fraction: "frac(%s)",
	formula.Exp: "exp(%s)", formula.Sin: "sin(%s)", formula.Cos: "cos(%s)",
	formula.Asinh: "asinh(%s)", formula.Tanh: "tanh(%s)", formula.Sigmoid: "sigmoid(%s)",
	formula.Abs: "abs(%s)", formula.Floor: "floor(%s)",
	formula.IfAbove: "if(%s > %s, %s, %s)", formula.IfMissing: "if(missing(%s), %s, %s)",
}

// textKey explains the notation that a reader may not know.
var textKey = []struct {
	ops  []formula.Op
	text string
}{
	{[]formula.Op{formula.Equal, formula.Lookup}, `[c = "a"] is 1 if column c holds a, and otherwise 0.`},
	{[]formula.Op{formula.Fraction}, "frac(x) is x less the whole number below it."},
	{[]formula.Op{formula.Sigmoid}, "sigmoid(x) is 1/(1 + exp(-x))."},
	{[]formula.Op{formula.IfAbove, formula.IfMissing}, "if(c, a, b) is a if c holds, and otherwise b."},
}

func newTextModel(m *formula.Model, enc *datasets.Encoder) *textModel {
	t := &textModel{Model: m, enc: enc, digits: digitsFor(enc), names: map[*formula.Block][]string{}}
	t.notation = formula.Notation{Functions: textFunctions, Rest: t.spellRest}
	for _, f := range enc.Inputs {
		t.names[m.Columns] = append(t.names[m.Columns], quoteName(f.Name))
	}
	for _, name := range outputNames(enc) {
		if enc.Task == datasets.Classify {
			name = "score(" + strconv.Quote(name) + ")"
		} else {
			name = quoteName(name)
		}
		t.names[m.Output()] = append(t.names[m.Output()], name)
	}
	taken := map[string]bool{}
	for _, name := range slices.Concat(t.names[m.Columns], t.names[m.Output()]) {
		taken[name] = true
	}
	for _, b := range m.Steps[:len(m.Steps)-1] {
		t.names[b] = freeNames(b, taken)
	}
	return t
}

// digitsFor returns the significant digits to print. An input far from zero, such as a year, needs more for the same precision.
func digitsFor(enc *datasets.Encoder) int {
	const least, most = 8.0, 17.0
	digits := least
	for _, f := range slices.Concat(enc.Inputs, enc.Targets) {
		offCentre := max(math.Abs(f.Offset), math.Abs(f.Fill)) / f.Scale
		if len(f.Categories) == 0 && offCentre > 1 {
			digits = max(digits, least+math.Ceil(math.Log10(offCentre)))
		}
	}
	if len(enc.Derived.Products) > 0 { // a square is off centre twice over
		digits += digits - least
	}
	return int(min(digits, most))
}

var plainName = regexp.MustCompile(`^[\pL_][\pL\d_]*$`)

// quoteName puts in quotes a name that could be taken for a formula.
func quoteName(name string) string {
	if plainName.MatchString(name) {
		return name
	}
	return strconv.Quote(name)
}

// freeNames names the values of b, with as many underscores in front as set them apart from the user's names.
func freeNames(b *formula.Block, taken map[string]bool) []string {
	names := make([]string, len(b.Values))
	for prefix := ""; ; prefix += "_" {
		for i := range names {
			names[i] = prefix + valueName(b, i)
		}
		if !slices.ContainsFunc(names, func(name string) bool { return taken[name] }) {
			return names
		}
	}
}

func (t *textModel) writeInputs(w io.Writer) {
	fmt.Fprint(w, "\nInputs\n")
	for j, f := range t.enc.Inputs {
		about := aboutRaw(f, t.enc.Format.Notations[f.Name], "a category; one that is missing or not named below matches none")
		fmt.Fprintf(w, "  %s: %s\n", t.names[t.Columns][j], about)
	}
}

func (t *textModel) writeSteps(w io.Writer) {
	for _, b := range t.Steps {
		if b.About != "" && slices.ContainsFunc(b.Values, t.needsName) {
			fmt.Fprintf(w, "\n%s%s\n", strings.ToUpper(b.About[:1]), b.About[1:])
		}
		for i, e := range b.Values {
			if t.needsName(e) {
				fmt.Fprintln(w, wrapTerms("  "+t.names[b][i]+" = "+t.notation.Spell(e)))
			}
		}
	}
}

func (t *textModel) writeDecision(w io.Writer, costs []float64) {
	if costs == nil {
		return
	}
	fmt.Fprint(w, "\nThe predicted class is the one with the largest cost × score\n")
	for k, class := range t.enc.Classes {
		fmt.Fprintf(w, "  missing %q costs %.*g\n", class, t.digits, costs[k])
	}
}

// needsName is false for a column or its encoding as it is, for a product of two, and for the test of a category.
// Those are written out where they are used.
func (t *textModel) needsName(e formula.Expr) bool {
	isColumn := e.Op == formula.Element && (e.Block == t.Columns || e.Block == t.Encoded)
	isCategoryTest := e.Op == formula.Equal && t.categoriesOf(e.Args[0]) != nil
	return !isColumn && !isCategoryTest && !t.isProduct(e)
}

// isProduct reports whether e multiplies two encoded columns.
func (t *textModel) isProduct(e formula.Expr) bool {
	isOther := func(arg formula.Expr) bool { return arg.Op != formula.Element || arg.Block != t.Encoded }
	return e.Op == formula.Multiply && !slices.ContainsFunc(e.Args, isOther)
}

func (t *textModel) writeKey(w io.Writer) {
	used := map[formula.Op]bool{}
	t.Walk(func(e formula.Expr) { used[e.Op] = true })
	gap := "\n"
	for _, entry := range textKey {
		if slices.ContainsFunc(entry.ops, func(op formula.Op) bool { return used[op] }) {
			fmt.Fprint(w, gap, entry.text, "\n")
			gap = ""
		}
	}
}
