package datasets

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/datetext"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// This file reads the words that stand for numbers, such as $5 and 1:23:45, or for a gap among them, such as "..".

// A labelCensus sorts the distinct labels of a column.
type labelCensus struct {
	numbers      int // at least so many
	placeholders []string
	words        []string // all the rest
}

func (c *Column) census() labelCensus {
	census := labelCensus{numbers: len(c.spellings)}
	for _, label := range c.texts() {
		_, isNumber := celltext.ParseNumber(label)
		switch {
		case isNumber:
			census.numbers++
		case celltext.IsPlaceholder(label):
			census.placeholders = append(census.placeholders, label)
		default:
			census.words = append(census.words, label)
		}
	}
	return census
}

// readNotation turns the amounts or durations of f into numbers, and the placeholders among numbers into missing values.
// An input that could be times of day is left for detectDates.
func (d *Dataset) readNotation(f *field, r roles, isTarget bool) {
	isLabels := r.isCategorical(f) || f.declared.Levels
	if isLabels || !f.fromFile || !versions.ReadsNotations.In(d.format.version()) {
		return
	}
	census := f.census()
	n := celltext.FindNotation(census.words, d.mark)
	if !d.suits(n, f, census, isTarget) {
		n = celltext.Notation{}
	}
	// Among a few numbers, several such words are levels of a scale, as in -, 0, +.
	marksGaps := len(census.words) == 0 && (census.numbers > celltext.FewLevels || census.numbers > 1 && len(census.placeholders) == 1)
	hasGaps := len(census.placeholders) > 0 && (marksGaps && !f.declared.Categories || !f.categorical() || n.Unit != "")
	if n.Unit == "" && !hasGaps {
		return
	}
	if n.Unit != "" {
		d.noteNotation(f, n, census.words)
	}
	if hasGaps {
		d.warn(placeholderWarning(f.Name, f.findWord(census.placeholders[0])))
	}
	f.Column = f.inNotation(n, d.format)
	d.reinterpreted = true
}

// suits reports whether n, which fits most words of f, is the only way to read them.
func (d *Dataset) suits(n celltext.Notation, f *field, census labelCensus, isTarget bool) bool {
	if n.Unit == "" || isTarget && d.task == Classify {
		return false
	}
	strays := 0
	for _, word := range census.words {
		if !n.Reads(word) {
			strays++
		}
	}
	fewLabels := celltext.IsShortScale(len(census.words), d.Len())
	if strays > fewMarkers || strays > 0 && fewLabels {
		return false
	}
	if n.IsCurrency() {
		return true
	}
	// A 5 beside 7% may be five percent or five wholes.
	if f.hasNumberBesidesZero() {
		return false
	}
	if !n.IsDuration() {
		return true
	}
	// A few labels such as 70:30 are more likely ratios or shifts.
	if isTarget {
		return !fewLabels || d.task == Regress
	}
	isNoTimeOfDay := func(word string) bool { return n.Reads(word) && !datetext.IsDate(word) }
	return !fewLabels && slices.ContainsFunc(census.words, isNoTimeOfDay)
}

func (c *Column) hasNumberBesidesZero() bool {
	values := c.Values
	if c.categorical() {
		values = numbersAmong(c.Categories)
	}
	return slices.ContainsFunc(values, func(v float64) bool { return numeric.IsFinite(v) && v != 0 })
}

// noteNotation keeps n for new data, and shows it on the word that is easiest to misread.
func (d *Dataset) noteNotation(f *field, n celltext.Notation, words []string) {
	if d.format.Notations == nil {
		d.format.Notations = map[string]celltext.Notation{}
	}
	d.format.Notations[f.Name] = n
	example := n.Example(words)
	v, _ := n.Parse(example)
	switch {
	case n.Unit == celltext.Hours:
		d.warnf(warning.Guess, "column %q holds durations, which count in seconds: %.60q was read as hours and minutes, or %s; "+
			"for minutes and seconds, put 0: before them", f.Name, example, formatNumber(v))
	case n.IsDuration():
		d.warnf(warning.Guess, "column %q holds durations, which count in seconds: %.60q was read as %s", f.Name, example, formatNumber(v))
	case celltext.ReadsBothWays(example):
		d.warnf(warning.Guess, "column %q holds amounts: %.60q was read as %s; use Options.Decimal if that is wrong",
			f.Name, example, formatNumber(v))
	default:
		d.warnf(warning.Guess, "column %q holds amounts: %.60q was read as %s", f.Name, example, formatNumber(v))
	}
}

func placeholderWarning(column string, w word) Warning {
	return warning.New(warning.Missing, "in column %q, a cell without letters or digits counts as missing, such as %v; "+
		"use Options.Categorical if it is a label", column, w)
}

// inNotation returns c as numbers, with its placeholders and the format's codes missing. A word that n cannot read stays a stray word.
func (c *Column) inNotation(n celltext.Notation, format fileFormat) Column {
	out := Column{Name: c.Name, fromFile: c.fromFile, declared: c.declared, spellings: c.spellings, spelled: new(*c)}
	out.declared.Continuous = out.declared.Continuous || n.Unit != ""
	out.declared.Categories, out.declared.Literal = false, false
	codes := numbersAmong(format.Missing)
	var values []float64
	strayAt := map[string]int{}
	for _, text := range c.texts() {
		v, ok := readWord(text, n)
		if slices.Contains(codes, v) {
			v = math.NaN()
		}
		if !ok {
			v = wordValue(len(out.words))
			strayAt[text] = len(out.words)
			out.words = append(out.words, word{text: text})
		}
		values = append(values, v)
	}
	for _, w := range slices.Backward(c.words) {
		i, isStray := strayAt[w.text]
		if isStray {
			out.words[i] = w
		}
	}
	out.Values = c.withTextsAs(values)
	return out
}

// readWord returns the value of a cell in a column of numbers, which is NaN for a placeholder.
func readWord(cell string, n celltext.Notation) (float64, bool) {
	if celltext.IsPlaceholder(cell) {
		return math.NaN(), true
	}
	v, ok := celltext.ParseNumber(cell)
	if ok {
		return v, true
	}
	return n.Parse(cell)
}

// withAmounts returns c with its words as numbers if that of the given row is an amount.
func (c *Column) withAmounts(row int, mark celltext.Mark) Column {
	label, _ := c.label(c.Values[row])
	if celltext.IsNumeral(label) || !celltext.IsAmount(label) {
		return *c
	}
	return c.inNotation(celltext.FindNotation(c.texts(), mark), fileFormat{})
}

// makeNumbersOf turns a column of new data into the numbers that the named column had in training.
func (d *Dataset) makeNumbersOf(f *field, name string, trained fileFormat) error {
	if f.dated != nil || d.format.Notations[f.Name] != trained.Notations[name] {
		f.Column = f.asSpelled()
	}
	texts := f.texts()
	gap := slices.IndexFunc(texts, celltext.IsPlaceholder)
	hasGaps := gap >= 0 && versions.ReadsNotations.In(trained.version())
	if hasGaps {
		d.warn(placeholderWarning(name, f.findWord(texts[gap])))
	}
	n := trained.notation(name, d.mark)
	if hasGaps || n.Unit != "" && len(texts) > 0 {
		f.Column = f.inNotation(n, trained)
	}
	return f.makeNumeric(adviseMissing)
}
