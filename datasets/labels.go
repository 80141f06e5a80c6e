package datasets

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A label is the text of a category or of a class.

// labelOrder returns the indices of labels with the numbers first, by value, and then the words.
func labelOrder(labels []string) []int {
	values := make([]float64, len(labels))
	for k, label := range labels {
		v, isNumber := celltext.ParseNumber(label)
		if !isNumber {
			v = math.Inf(1)
		}
		values[k] = v
	}
	order := sequence(len(labels))
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(values[a], values[b]), strings.Compare(labels[a], labels[b]))
	})
	return order
}

// A labelIndex finds a label by its spelling or else loosely, so that "1.0" finds "1" or "TRUE", and "YES" finds "yes".
type labelIndex struct {
	byText  map[string]int
	byValue map[float64]int
	byFold  map[string]int
}

func newLabelIndex(labels []string) labelIndex {
	x := labelIndex{
		byText:  make(map[string]int, len(labels)),
		byValue: map[float64]int{},
		byFold:  map[string]int{},
	}
	for i, label := range slices.Backward(labels) { // so that the first of similar labels wins
		x.byText[label] = i
		x.byFold[foldLabel(escape.Cell(label))] = i // as Wolfnet's own CSV spells it
		x.byFold[foldLabel(label)] = i
		if v, ok := parseNumberOrTruth(label); ok {
			x.byValue[v] = i
		}
	}
	return x
}

func (x labelIndex) find(label string) (int, bool) {
	if i, ok := x.byText[label]; ok {
		return i, true
	}
	if v, ok := parseNumberOrTruth(label); ok {
		i, ok := x.byValue[v]
		return i, ok
	}
	i, ok := x.byFold[foldLabel(label)]
	return i, ok
}

// foldLabel drops the differences of case, spacing and a final period between labels, such as "New  York." and
// "new york". Short codes stay as they are, since the letters a and A or the genotypes Aa and AA differ.
func foldLabel(label string) string {
	words := strings.Fields(strings.TrimSuffix(label, "."))
	key := strings.ToLower(strings.Join(words, " "))
	isShortCode := utf8.RuneCountInString(key) <= 2 && key != "no"
	if isShortCode {
		return label
	}
	return key
}

// mergeLabels gives the labels of f that fold alike their most frequent spelling.
func (d *Dataset) mergeLabels(f *field) {
	if !f.categorical() || f.declared.Levels {
		return
	}
	merged, distinct := findSimilarLabels(f.Categories)
	if distinct != nil {
		d.warnf(warning.Suspect, "in column %q, %q and %q differ only by case, and count as two labels", f.Name, distinct[0], distinct[1])
	}
	if !merged {
		return
	}
	commonest, example := f.commonestSpellings()
	d.warnf(warning.Guess, "in column %q, labels such as %.60q and %.60q differ only by case, spaces or a period, and count as one; "+
		"use Options.Keep to tell them apart", f.Name, example[0], example[1])
	labels := make([]string, len(f.Categories))
	for i, label := range f.Categories {
		labels[i] = f.Categories[commonest[foldLabel(label)]]
	}
	f.Categories = labels
	f.Column = f.asCategories()
}

// findSimilarLabels reports whether any labels fold alike. It also returns two, such as Aa and AA,
// that differ only by case and yet do not, or nil.
func findSimilarLabels(labels []string) (anyFoldAlike bool, distinct []string) {
	keys := map[string]bool{}
	byLowerCase := map[string]string{}
	for _, label := range labels {
		key := foldLabel(label)
		lower := strings.ToLower(label)
		if keys[key] {
			anyFoldAlike = true
		} else if other, ok := byLowerCase[lower]; ok {
			distinct = []string{other, label}
		}
		keys[key] = true
		byLowerCase[lower] = label
	}
	return anyFoldAlike, distinct
}

// commonestSpellings maps each folded label to the index of its most frequent category,
// and returns two categories that fold alike as an example.
func (c *Column) commonestSpellings() (commonest map[string]int, example [2]string) {
	counts := c.countCategories(c.Values)
	commonest = map[string]int{}
	for i, label := range c.Categories {
		key := foldLabel(label)
		rival, seen := commonest[key]
		if seen {
			example = [2]string{c.Categories[rival], label}
		}
		if !seen || counts[i] > counts[rival] {
			commonest[key] = i
		}
	}
	return commonest, example
}

// unseenLabels counts the cells of a column whose label did not occur in training.
type unseenLabels struct {
	cells   int
	example string
}

func (u *unseenLabels) add(label string) {
	if u.cells == 0 {
		u.example = strings.Clone(label)
	}
	u.cells++
}

func (u *unseenLabels) categoryWarning(column string) Warning {
	return warning.New(warning.Missing, "column %q has a category not seen in training, such as %.60q, in %s; it counts as missing",
		column, u.example, plural.Count(u.cells, "row"))
}

func (u *unseenLabels) classWarning() Warning {
	return warning.New(warning.Suspect, "the target has a class not seen in training, such as %.60q, in %s",
		u.example, plural.Count(u.cells, "row"))
}
