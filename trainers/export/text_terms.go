package export

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/wolfnet-go/wolfnet/internal/formula"
)

// This file writes sums out term by term.

// termBreak marks where a long equation may go on in the next line. No name holds it, since quoting escapes it.
const termBreak = "\n"

func (t *textModel) spellRest(e formula.Expr) string {
	var terms []string
	switch e.Op {
	case formula.Constant:
		return t.number(e.Number)
	case formula.Element:
		return t.element(e.Block, e.Index)
	case formula.Equal:
		return t.equal(e.Args[0], e.Args[1])
	case formula.Lookup:
		return t.weightedSum(0, e.Numbers, func(k int) string { return t.equal(e.Args[0], formula.Number(float64(k))) })
	case formula.Line:
		return t.weightedSum(e.Number, e.Numbers, func(i int) string { return t.element(e.Block, i) })
	case formula.Distance:
		for i, centre := range e.Numbers {
			terms = append(terms, fmt.Sprintf("((%s %s)/%s)^2", t.element(e.Block, i), t.signed(-centre), t.number(e.Widths[i])))
		}
		return strings.Join(terms, termBreak+"+ ")
	case formula.Inner:
		for i := range e.Block.Values {
			terms = append(terms, t.element(e.Block, i)+"*"+t.element(e.Other, i))
		}
		return strings.Join(terms, termBreak+"+ ")
	default:
		return "max(" + strings.Join(t.names[e.Block], ","+termBreak) + ")"
	}
}

func (t *textModel) element(b *formula.Block, i int) string {
	if b == t.Columns || t.needsName(b.Values[i]) {
		return t.names[b][i]
	}
	e := b.Values[i]
	if t.isProduct(e) && e.Args[0].Index == e.Args[1].Index {
		return t.notation.Spell(e.Args[0]) + "^2"
	}
	return t.notation.Spell(e)
}

// equal writes the test that a is b. It names the category if a is a column of categories, and b the index of one.
func (t *textModel) equal(a, b formula.Expr) string {
	categories := t.categoriesOf(a)
	if k := int(b.Number); b.Op == formula.Constant && float64(k) == b.Number && 0 <= k && k < len(categories) {
		return fmt.Sprintf("[%s = %q]", t.names[t.Columns][a.Index], categories[k])
	}
	return fmt.Sprintf("[%s = %s]", t.notation.Spell(a), t.notation.Spell(b))
}

// categoriesOf returns nil unless e is a column of categories.
func (t *textModel) categoriesOf(e formula.Expr) []string {
	if e.Op != formula.Element || e.Block != t.Columns {
		return nil
	}
	return t.enc.Inputs[e.Index].Categories
}

func (t *textModel) number(v float64) string { return strconv.FormatFloat(v, 'g', t.digits, 64) }

// signed writes v as a term after the first.
func (t *textModel) signed(v float64) string { return sign(v) + t.number(math.Abs(v)) }

func sign(v float64) string {
	if v < 0 {
		return "- "
	}
	return "+ "
}

// weightedSum leaves out the terms that are 0, and the weights that are 1.
func (t *textModel) weightedSum(constant float64, weights []float64, name func(i int) string) string {
	var terms []string
	if constant != 0 {
		terms = append(terms, t.signed(constant))
	}
	for i, w := range weights {
		switch math.Abs(w) {
		case 0:
		case 1:
			terms = append(terms, sign(w)+name(i))
		default:
			terms = append(terms, t.signed(w)+"*"+name(i))
		}
	}
	if len(terms) == 0 {
		return "0"
	}
	if first, isNegative := strings.CutPrefix(terms[0], "- "); isNegative {
		terms[0] = "-" + first
	}
	return strings.TrimPrefix(strings.Join(terms, termBreak), "+ ")
}

// wrapTerms fills lines with the terms of an equation.
func wrapTerms(equation string) string {
	const indent = "      "
	terms := strings.Split(equation, termBreak)
	lines := terms[:1:1]
	for _, term := range terms[1:] {
		last := &lines[len(lines)-1]
		if utf8.RuneCountInString(*last+term) < textWidth {
			*last += " " + term
		} else {
			lines = append(lines, indent+term)
		}
	}
	return strings.Join(lines, "\n")
}
