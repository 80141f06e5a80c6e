package records

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/option"
)

// parseSeparator accepts one character, or the name of one.
func parseSeparator(text string) (string, error) {
	names := map[string]string{"tab": "\t", `\t`: "\t", "space": spaces, "comma": ",", "semicolon": ";"}
	if sep, ok := names[text]; ok {
		return sep, nil
	}
	if utf8.RuneCountInString(text) > 1 || strings.ContainsAny(text, "\"\r\n") {
		return "", option.Errorf("Options.Separator", "Options.Separator takes one character, tab or space, not %.60q", text)
	}
	return text, nil
}

// chooseSeparator returns the first there is of: the given separator, the one on a "sep=" line,
// the earlier file's if it gives as many columns again, and the one that fits best.
// It takes a "sep=" line off the lines ahead.
func chooseSeparator(lines *lineReader, given string, hint Hint) (string, error) {
	if len(lines.ahead) > 0 {
		if declared, ok := declaredSeparator(lines.ahead[0].text); ok {
			lines.ahead = lines.ahead[1:]
			given = cmp.Or(given, declared)
		}
	}
	if given != "" {
		return parseSeparator(given)
	}
	sample := slices.DeleteFunc(slices.Clone(lines.ahead), func(l line) bool { return isComment(l.text) })
	if hint.separatorFits(sample) {
		return hint.Separator, nil
	}
	return bestSeparator(sample, hint.Separator), nil
}

// declaredSeparator reads Excel's first line "sep=;", which a spreadsheet may have padded to "sep=;;;".
func declaredSeparator(text string) (string, bool) {
	text = strings.ToLower(strings.Trim(text, `" `))
	value, ok := strings.CutPrefix(text, "sep=")
	if !ok || value == "" {
		return "", false
	}
	first, _ := utf8.DecodeRuneInString(value)
	sep := string(first)
	return sep, strings.Trim(value, sep) == ""
}

// separatorFits reports whether the earlier file's separator cuts the middle line of the sample into as many
// cells as that file had. Spaces could do so by chance, so they have to compete with the other separators.
func (h Hint) separatorFits(sample []line) bool {
	if h.Separator == "" || h.Separator == spaces || len(sample) == 0 {
		return false
	}
	s := splitter{lines: &lineReader{}, sep: h.Separator}
	rec, err := s.split(sample[len(sample)/2])
	return err == nil && len(rec.Cells) == h.Width
}

// quotedCell matches a cell in quotes and what precedes it. Whatever it holds separates nothing, so the trials see a stand-in.
var quotedCell = regexp.MustCompile(`(^|[,\t;| ])"(?:[^"]|"")*"`)

func maskQuoted(match string) string {
	before, content, _ := strings.Cut(match, `"`)
	if celltext.IsNumeral(strings.TrimSuffix(content, `"`)) {
		return before + `"0"`
	}
	return before + `"x"`
}

// bestSeparator returns the first of the best among the usual separators and extra, which may be empty.
func bestSeparator(sample []line, extra string) string {
	sample = slices.Clone(sample)
	for i := range sample {
		if strings.Contains(sample[i].text, `"`) {
			sample[i].text = quotedCell.ReplaceAllStringFunc(sample[i].text, maskQuoted)
		}
	}
	best := separatorTrial{sep: ","}
	for _, sep := range []string{",", "\t", ";", "|", extra} {
		if sep == "" || sep == spaces {
			continue
		}
		t := trySeparator(sample, sep)
		if t.beats(best) {
			best = t
		}
	}
	if trySeparator(sample, spaces).displaces(best) {
		return spaces
	}
	return best.sep
}

// score is the share of rows that are cut to the commonest width, plus half the share of cells that
// are then numbers. The second part decides for the semicolon in 1,5;2,5, where commas leave the cell "5;2".
func (t separatorTrial) score() float64 {
	if t.evenRows == 0 {
		return 0
	}
	return float64(t.evenRows)/float64(t.rows) + float64(t.numbers)/float64(2*t.cells)
}

// beats compares the scores, unless one separator cuts as evenly and leaves fewer words. So the
// semicolon wins in "1,5;red;big;2,5", although two of the three cells that commas leave are numbers.
func (t separatorTrial) beats(rival separatorTrial) bool {
	clearer := func(a, b separatorTrial) bool { return a.evenRows >= max(b.evenRows, 1) && a.words < b.words }
	return clearer(t, rival) || !clearer(rival, t) && t.score() > rival.score()
}

// displaces reports whether t, the trial of spaces, beats the best other one. Spaces also occur within cells, so they need
// numbers and a majority of rows. Against a separator that cuts evenly they must leave fewer words, as in "1,5 2,5".
func (t separatorTrial) displaces(rival separatorTrial) bool {
	convincing := t.numbers > 0 && 2*t.evenRows > t.rows
	rivalIsEven := 10*rival.evenRows >= 9*t.evenRows
	return convincing && t.score() > rival.score() && (!rivalIsEven || t.words < rival.words)
}

// A separatorTrial counts what one separator makes of a sample.
type separatorTrial struct {
	sep      string
	rows     int // that are not blank
	evenRows int // of the commonest width above 1
	cells    int // that are not empty
	numbers  int
	words    int // the other cells, counted by the pieces that the usual separators would cut them into
}

func trySeparator(sample []line, sep string) separatorTrial {
	const maxCellsPerRow = 100
	t := separatorTrial{sep: sep}
	s := splitter{lines: &lineReader{ahead: sample}, sep: sep}
	rowsOfWidth := map[int]int{}
	for {
		rec, err := s.next()
		if err != nil {
			return t // an error that matters comes again when the rows are read
		}
		if rec.isBlank() {
			continue
		}
		t.rows++
		width := len(rec.Cells)
		if width > 1 {
			rowsOfWidth[width]++
			t.evenRows = max(t.evenRows, rowsOfWidth[width])
		}
		for _, cell := range rec.Cells[:min(width, maxCellsPerRow)] {
			switch {
			case cell == "":
				continue
			case celltext.IsNumeral(cell):
				t.numbers++
			default:
				t.words += len(strings.FieldsFunc(cell, isUsualSeparator))
			}
			t.cells++
		}
	}
}

func isUsualSeparator(r rune) bool { return strings.ContainsRune(",\t;|", r) }
