package trialfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/variable"
)

// A cell knows where it is, for messages.
type cell struct {
	text, column string
	line         int
}

func (c cell) String() string { return fmt.Sprintf("line %d, column %q", c.line, c.column) }

func (c cell) isEmpty() bool { return c.text == "" }

func (c cell) isFilled() bool { return c.text != "" }

// errLeftOut is for a row that is no point of this problem. It has been noted for a warning.
var errLeftOut = errors.New("the row is left out")

// readRow adds a row to the finished or the pending ones, or leaves it out.
func (r *reader) readRow(rec records.Record) error {
	cells := make([]cell, len(r.layout.places))
	for k, j := range r.layout.places {
		cells[k] = cell{text: rec.Cells[j], column: r.layout.header[j], line: rec.Line}
	}
	point, outcome := cells[:len(r.columns.Variables)], cells[len(r.columns.Variables):]
	if !slices.ContainsFunc(point, cell.isFilled) {
		if k := slices.IndexFunc(outcome, cell.isFilled); k >= 0 {
			r.pointless.add(outcome[k])
		}
		return nil
	}
	x, err := r.readPoint(point)
	if errors.Is(err, errLeftOut) {
		return nil
	}
	if err != nil {
		return err
	}
	numbers, err := r.readOutcome(outcome)
	switch {
	case err != nil:
		return err
	case numbers == nil:
		r.Pending = append(r.Pending, x)
	default:
		n := r.columns.Constraints
		r.Finished = append(r.Finished, Row{X: x, Constraints: numbers[:n:n], Values: numbers[n:]})
	}
	return nil
}

func (r *reader) readPoint(cells []cell) (x []float64, err error) {
	if k := slices.IndexFunc(cells, cell.isEmpty); k >= 0 {
		return nil, fmt.Errorf("%v is empty; give the variable the value that it had in that trial, or remove the row", cells[k])
	}
	x = make([]float64, len(cells))
	for k, v := range r.columns.Variables {
		read := r.readChoice
		if v.IsRange() {
			read = r.readCoordinate
		}
		x[k], err = read(cells[k], v)
		if err != nil {
			return nil, err
		}
	}
	return x, nil
}

func (r *reader) readNumber(c cell) (float64, error) {
	v, isGuess, err := r.layout.decimal.parse(c.text)
	if err != nil {
		return 0, fmt.Errorf("%v: %.60q %w", c, c.text, err)
	}
	if isGuess {
		r.guessed.add(c)
	}
	return v, nil
}

func (r *reader) readCoordinate(c cell, v variable.Spec) (float64, error) {
	x, err := r.readNumber(c)
	switch {
	case err != nil:
		return 0, err
	case !numeric.IsFinite(x):
		return 0, fmt.Errorf("%v: %q is not a finite number", c, c.text)
	case v.Log && x <= 0:
		r.notPositive.add(c)
		return 0, errLeftOut
	}
	return x, nil
}

// readChoice returns its index.
func (r *reader) readChoice(c cell, v variable.Spec) (float64, error) {
	matches := r.spellingsOf(v)[c.text]
	if len(matches) == 0 {
		matches = r.choicesLike(c, v)
	}
	switch len(matches) {
	case 0:
		r.notOffered.add(c)
		return 0, errLeftOut
	case 1:
		return float64(matches[0]), nil
	}
	first, second := v.Choices[matches[0]], v.Choices[matches[1]]
	return 0, fmt.Errorf("%v: %.60q may be the choice %q or %q; write it as %s or %s",
		c, c.text, first, second, r.layout.formatChoice(v, matches[0]), r.layout.formatChoice(v, matches[1]))
}

// spellingsOf returns the choices by the cells that they are written as.
func (r *reader) spellingsOf(v variable.Spec) map[string][]int {
	if r.spellings[v.Name] == nil {
		byCell := map[string][]int{}
		for i := range v.Choices {
			text := records.Clean(r.layout.formatChoice(v, i))
			byCell[text] = append(byCell[text], i)
		}
		r.spellings[v.Name] = byCell
	}
	return r.spellings[v.Name]
}

// choicesLike returns those that a person or a spreadsheet may have spelled as c: 0.10 for 0.1, or TRUE for true.
func (r *reader) choicesLike(c cell, v variable.Spec) []int {
	exact := indices(v, func(i int) bool { return c.text == records.Clean(v.Choices[i]) })
	if value, isNumber := celltext.ParseNumber(c.text); isNumber && len(exact) > 0 {
		return choicesEqualTo(v, value) // 3.1 may have been typed as 3.10
	}
	if len(exact) > 0 {
		return exact
	}
	if value, err := r.readNumber(c); err == nil && numeric.IsFinite(value) {
		return choicesEqualTo(v, value)
	}
	text := strings.TrimPrefix(c.text, "'")
	return indices(v, func(i int) bool { return strings.EqualFold(text, records.Clean(v.Choices[i])) })
}

func choicesEqualTo(v variable.Spec, value float64) []int {
	return indices(v, func(i int) bool {
		number, isNumber := celltext.ParseNumber(v.Choices[i])
		return isNumber && number == value
	})
}

// indices returns those of the choices that match.
func indices(v variable.Spec, matches func(i int) bool) (found []int) {
	for i := range v.Choices {
		if matches(i) {
			found = append(found, i)
		}
	}
	return found
}

// readOutcome returns the constraints and then the values, or nil for a pending row. One failure stands for the empty cells too.
func (r *reader) readOutcome(cells []cell) (numbers []float64, err error) {
	numbers = slices.Repeat([]float64{math.NaN()}, len(cells))
	hasFailed := false
	for k, c := range cells {
		switch {
		case c.isEmpty():
		case marksFailure(c.text):
			hasFailed = true
		default:
			numbers[k], err = r.readNumber(c)
		}
		if errors.Is(err, errNotANumber) {
			return nil, fmt.Errorf("%w; write NaN for a trial that failed, and nothing for one that is pending", err)
		}
		if err != nil {
			return nil, err
		}
	}
	firstEmpty := slices.IndexFunc(cells, cell.isEmpty)
	if hasFailed || firstEmpty < 0 {
		return numbers, nil
	}
	if slices.ContainsFunc(cells, cell.isFilled) {
		r.partial.add(cells[firstEmpty])
	}
	return nil, nil
}

func marksFailure(text string) bool {
	return celltext.KindOf(text, nil) == celltext.Missing || strings.EqualFold(text, "failed") || strings.EqualFold(text, "na")
}
