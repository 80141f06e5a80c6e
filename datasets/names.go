package datasets

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/records"
)

// columnNames returns the names in the first row, or made-up ones where there are none.
func columnNames(first records.Record, header bool) []string {
	names := slices.Clone(first.Cells)
	for j, name := range names {
		if !header || name == "" {
			names[j] = defaultName(j)
		}
	}
	return names
}

func defaultName(position int) string { return numberedName("column", position) }

// numberedName returns the prefix and the number of a column, counted from 1.
func numberedName(prefix string, position int) string { return prefix + strconv.Itoa(position+1) }

// checkNames refuses a name that two columns share.
func checkNames(names []string) error {
	seen := make(map[string]int, len(names))
	for j, name := range names {
		if i, ok := seen[name]; ok {
			return option.Messagef("columns %d and %d are both named %q "+
				"(rename one, or use Options.Header = NoHeader if the first row is data)", i+1, j+1, name)
		}
		seen[name] = j
	}
	return nil
}

// A nameIndex finds a column by its name or else, if only one fits, by its folded name.
type nameIndex struct{ exact, folded map[string]int }

// ambiguous stands in nameIndex.folded for a key that must find no column.
const ambiguous = -1

func newNameIndex(names []string) nameIndex {
	x := nameIndex{
		exact:  make(map[string]int, len(names)),
		folded: make(map[string]int, len(names)),
	}
	for j, name := range names {
		x.exact[name] = j
		key := foldName(name)
		_, taken := x.folded[key]
		if taken || celltext.IsNumeral(name) { // folding would make -1 and 1 alike
			x.folded[key] = ambiguous
		} else {
			x.folded[key] = j
		}
	}
	return x
}

func (x nameIndex) find(name string) (int, bool) {
	if j, ok := x.exact[name]; ok {
		return j, true
	}
	j, ok := x.folded[foldName(name)]
	return j, ok && j != ambiguous
}

// foldName drops the differences of case and word breaks between column names, such as Leaf_Size and leaf size.
func foldName(name string) string {
	bare := strings.TrimPrefix(name, "'")
	if escape.Cell(bare) == name { // as Wolfnet's own CSV spells =x
		name = bare
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '_' || r == '-' {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}
