package records

import (
	"errors"
	"io"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// MaxFooter is the most rows of totals and notes that are skipped below a table.
const MaxFooter = 3

// IsTotal reports whether a row that starts with label may hold totals.
func IsTotal(label string) bool {
	// Digits and signs come before the letters, so a row of numbers ends here.
	if label == "" || label[0] < 'A' {
		return false
	}
	label = strings.TrimSuffix(label, ":")
	for _, total := range [...]string{"total", "totals", "grand total", "sum", "summe", "gesamt"} {
		if strings.EqualFold(label, total) {
			return true
		}
	}
	return false
}

// isNote reports whether rec is a lone note, such as "Source: the census".
func isNote(rec Record) bool { return rec.Filled() == 1 && isNoteText(rec.Cells[0]) }

func isNoteText(cell string) bool { return cell[0] >= 'A' && strings.Contains(cell, ": ") }

func looksLikeFooter(rec Record) bool { return IsTotal(rec.firstFilled()) || isNote(rec) }

// mayEndTable reports whether rec is a note, or a row of totals that could not be data: one that is too short, or has a word
// among numbers or dates. Any other is left to package datasets, which knows whether "sum" is a category.
// A table of one column has no footer.
func (r *Reader) mayEndTable(rec Record) bool {
	if r.format.HasNames() || r.noFooter || r.width < 2 || !looksLikeFooter(rec) {
		return false
	}
	knows := r.options.Hint.Knows
	if knows != nil && knows(rec.firstFilled()) && len(rec.Cells) >= r.minWidth {
		return false
	}
	couldBeData := len(rec.Cells) >= r.minWidth && r.body.couldHold(rec)
	return isNote(rec) || !couldBeData || !versions.PredictsEveryRow.In(r.options.Version)
}

// endIfFooter reads on from a row that looks like a footer, and returns io.EOF if the file ends in a few
// rows of that kind. Otherwise the row is data, and so is its like from now on.
func (r *Reader) endIfFooter(first Record) error {
	rows := []Record{first}
	for len(rows) <= MaxFooter && looksLikeFooter(rows[len(rows)-1]) {
		below, err := r.nextFilledRow()
		if errors.Is(err, io.EOF) {
			if r.count == 0 {
				break // there would be nothing to total
			}
			r.notes.addf(warning.Skipped, "skipped %s of totals or notes at the end, from %v", plural.Count(len(rows), "row"), first)
			return io.EOF
		}
		if err != nil {
			return err
		}
		rows = append(rows, below.Clone())
	}
	r.noFooter = true
	r.ahead = append(rows[1:], r.ahead...)
	r.notes.addf(warning.Guess, "%v may hold totals or a note, but was read as data", first)
	return nil
}
