package records

import (
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// An arffSource is the rowSource of Weka's format, and of KEEL's. Its first row holds the names of the attributes.
type arffSource struct {
	tokenizer
	lines      *lineReader
	notes      *notes
	attributes []attribute
	inputs     []bool   // for each attribute, whether KEEL's @inputs names it
	syntaxes   []syntax // to try on a dense row, in order

	trustsTypes bool // see versions.TrustsDeclaredTypes

	cells    []string
	started  bool // the names have been returned
	weighted bool // a row with a weight has been warned of
	sparse   sparseGuard
}

// nextLine returns the next line that is neither blank nor a comment.
func (a *arffSource) nextLine() (line, error) {
	for {
		l, err := a.lines.next()
		if err != nil || hasARFFContent(l) {
			return l, err
		}
	}
}

func (a *arffSource) next() (Record, error) {
	a.cells = a.cells[:0]
	if !a.started {
		a.started = true
		for _, attr := range a.attributes {
			a.cells = append(a.cells, attr.name)
		}
		return Record{Cells: a.cells, Line: 1, bare: true}, nil
	}
	l, err := a.nextLine()
	if err != nil {
		return Record{}, err
	}
	if strings.HasPrefix(strings.TrimSpace(l.text), "{") {
		err = a.splitSparse(l)
	} else {
		err = a.splitDense(l)
	}
	return Record{Cells: a.cells, Line: l.number, bare: !strings.ContainsAny(l.text, `'"`)}, err
}

// splitDense reads a row by the first syntax that gives each attribute a value.
func (a *arffSource) splitDense(l line) error {
	var tokens []token
	var err error
	for _, s := range a.syntaxes {
		tokens, err = a.cut(l, s)
		tokens = a.withoutWeight(tokens, l)
		onlySpaces := !strings.Contains(l.text, ",") && len(a.attributes) > 1
		if err == nil && (len(tokens) == len(a.attributes) || onlySpaces) {
			break
		}
	}
	for j, t := range tokens {
		a.cells = append(a.cells, a.value(j, t, l))
	}
	return err
}

// withoutWeight drops a last {0.5} from a row.
func (a *arffSource) withoutWeight(tokens []token, l line) []token {
	start := len(tokens) - len("{w}")
	if start < 1 || !tokens[start].is("{") || !tokens[start+2].is("}") {
		return tokens
	}
	if !a.weighted {
		a.notes.addf(warning.Skipped, "line %d gives its row a weight; such weights are ignored", l.number)
		a.weighted = true
	}
	return tokens[:start]
}

// splitSparse reads a row of indices and values, such as {1 2.5, 4 'a b'}.
func (a *arffSource) splitSparse(l line) error {
	if err := a.sparse.admit(l, len(a.attributes)); err != nil {
		return err
	}
	err := a.splitSparseBy(l, weka)
	if err != nil && a.splitSparseBy(l, indexed) == nil {
		return nil
	}
	return err
}

func (a *arffSource) splitSparseBy(l line, s syntax) error {
	tokens, err := a.cut(l, s)
	if err != nil {
		return err
	}
	a.cells = a.cells[:0]
	tokens = a.withoutWeight(tokens, l)
	if !tokens[len(tokens)-1].is("}") {
		return rowErrorf(l.number, "line %d: a sparse row must end with }", l.number)
	}
	for j, attr := range a.attributes {
		a.cells = append(a.cells, a.value(j, token{text: attr.zero, quoted: true}, l))
	}
	entries := slices.Collect(slices.Chunk(tokens[1:len(tokens)-1], 2))
	columns := make([]int, len(entries))
	for i, entry := range entries { // all before any value, which could earn a warning
		j, err := strconv.Atoi(entry[0].text)
		if err != nil || j < 0 || j >= len(a.cells) {
			return rowErrorf(l.number, "line %d: %.60q is not the index of an attribute", l.number, entry[0].text)
		}
		if len(entry) == 1 {
			return rowErrorf(l.number, "line %d: the index %d has no value", l.number, j)
		}
		columns[i] = j
	}
	for i, j := range columns {
		a.cells[j] = a.value(j, entries[i][1], l)
	}
	return nil
}

// value returns the cell for a token in column j. It is empty if the value is missing.
func (a *arffSource) value(j int, t token, l line) string {
	if t.is("?") || t.is("<null>") { // the second is KEEL's
		return ""
	}
	text := strings.TrimSpace(t.text)
	if j >= len(a.attributes) {
		return text
	}
	attr := &a.attributes[j]
	switch {
	case attr.padded:
		return t.text
	case attr.levels == nil || attr.levels[text]:
		return text
	case celltext.KindOf(text, nil) == celltext.Missing:
		return ""
	case !attr.warned:
		a.notes.addf(warning.Suspect, "line %d, column %q: %.60q is not among the declared values, and is read as one more",
			l.number, attr.name, text)
		attr.warned = true
	}
	return text
}
