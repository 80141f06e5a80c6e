package records

import (
	"errors"
	"io"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A Reader reads the records of one table, with their numbers spelled as Go spells them.
// Nothing above it knows the file format.
//
// [Reader.First] returns the first record, which may hold names, and [Reader.Next] those below it.
type Reader struct {
	options Options

	// The file, and what its format says.
	source    rowSource
	input     *countingReader
	size      int64  // of the input in bytes; 0 if unknown
	separator string // of delimited text
	format    Format
	declared  []Declaration // for some first columns

	// The table in it.
	startKnown  bool     // the options or the hint say where it starts
	head        Record   // the first row, as it is spelled
	surelyNamed bool     // that row has a word above numbers
	ahead       []Record // read from the source, but not yet returned
	width       int
	minWidth    int // cells that a row needs; the rest are trailing separators
	numbers     numberStyle
	padded      []string // the buffer for a row that is short of width
	body        body     // of the sample
	noFooter    bool     // a row that looked like a footer turned out to be data
	gaps        int      // blank rows that are due as data, above the first row ahead

	// What has been read so far.
	count    int // records returned by Next
	blanks   int
	comments int
	headers  int // that repeat the first
	notes    notes
}

// NewReader returns a Reader of in, which it reads as far as is needed to find the table.
func NewReader(in io.Reader, o Options) (*Reader, error) {
	if o.Skip < 0 {
		return nil, option.Errorf("Options.Skip", "Options.Skip cannot be %d", o.Skip)
	}
	r := &Reader{options: o, startKnown: o.Skip > 0, numbers: numberStyle{mark: o.Decimal}}
	if err := r.open(in); err != nil {
		return nil, err
	}
	r.noteIgnoredOptions()
	rows, err := r.sample()
	if err != nil {
		return nil, err
	}
	end := r.findEnd(rows)
	rows, below := rows[:end], slices.Clone(rows[end:])
	if !r.format.HasNames() && !r.startKnown {
		rows = r.dropPreamble(rows)
	}
	if !r.format.HasNames() && !o.NoHeader {
		rows = r.dropSubheaders(rows)
	}
	r.head = rows[0]
	r.ahead = slices.Concat(rows[1:], below)
	r.body = describeBody(slices.DeleteFunc(slices.Clone(rows[1:]), looksLikeFooter), o.Missing)
	r.surelyNamed = r.findsEdges() && !o.NoHeader && r.body.count(r.head).titles > 0
	r.settleWidth(rows)
	r.settleDecimalMark(rows)
	return r, nil
}

// sample returns the first rows that are not blank, of which there is at least one.
func (r *Reader) sample() ([]Record, error) {
	var rows []Record
	var size, blanksSeen int
	afterBlank := false
	for wantsMore(len(rows), sampleRows, size) {
		rec, err := r.source.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		// Below the first row of a single column, "" is a missing value.
		singleColumn := len(rows) > 0 && len(rows[0].Cells) <= 1 && len(rec.Cells) <= 1
		if r.skipIfBlank(rec, singleColumn) {
			afterBlank = true
			continue
		}
		for _, cell := range rec.Cells {
			size += len(cell) + 1
		}
		rec.blanksAbove = r.blanks - blanksSeen
		rec.afterGap = rec.afterGap || afterBlank
		afterBlank = false
		blanksSeen = r.blanks
		rows = append(rows, rec.Clone())
	}
	switch {
	case len(rows) > 0:
		return rows, nil
	case r.options.Skip > 0:
		return nil, skippedEverything(r.options.Skip)
	}
	return nil, errors.New("the file is empty")
}

// skipIfBlank reports whether rec is a blank row to pass over, and counts it if it has separators.
// In a single column, an empty cell in quotes is no blank row but a missing value.
func (r *Reader) skipIfBlank(rec Record, singleColumn bool) bool {
	missingValue := singleColumn && !rec.bare
	if missingValue || r.format.HasNames() || !rec.isBlank() {
		return false
	}
	if len(rec.Cells) > 1 {
		r.blanks++
	}
	return true
}

// settleWidth takes the width from the first row or, in a sheet, from the longest of the sample.
func (r *Reader) settleWidth(sample []Record) {
	longest := 0
	for _, rec := range sample {
		longest = max(longest, rec.Filled())
	}
	if r.format == Workbook { // rows end at their last value
		r.width = longest
		return
	}
	r.width = len(sample[0].Cells)
	r.minWidth = min(longest, r.width)
}

// settleDecimalMark detects the mark, unless the options or the format give it.
func (r *Reader) settleDecimalMark(sample []Record) {
	if r.numbers.mark != celltext.UnknownMark {
		return
	}
	// The earlier file's mark says nothing about a file with another separator.
	fallback := celltext.UnknownMark
	if r.options.Hint.Separator == r.separator {
		fallback = r.options.Hint.Decimal
	}
	r.numbers.detect(sample, r.separator, fallback)
}

// Width returns the number of cells in every record.
func (r *Reader) Width() int { return r.width }

// Format returns the kind of file.
func (r *Reader) Format() Format { return r.format }

// Mark returns the decimal mark, which is unknown if nothing shows it.
func (r *Reader) Mark() celltext.Mark { return r.numbers.mark }

// First returns the first record twice: as it is spelled, for names, and with its numbers respelled, for data.
// Both stay valid. Call it once, before Next.
func (r *Reader) First() (names, data Record) {
	names = r.head
	padding := make([]string, r.width-len(names.Cells))
	names.Cells = append(names.Cells, padding...)

	data = names.Clone()
	r.numbers.respell(&data, &r.notes)
	return names, data.Clone()
}

// Next returns the next record below the first, or io.EOF after the last.
// Its cells are valid until the following call; [Record.Clone] keeps them.
func (r *Reader) Next() (Record, error) {
	rec, err := r.nextRow()
	if err != nil {
		return Record{}, err
	}
	if r.mayEndTable(rec) {
		rec = rec.Clone()
		if err := r.endIfFooter(rec); err != nil {
			return Record{}, err
		}
	}

	n := len(rec.Cells)
	tooShort := n < r.minWidth
	tooLong := n > r.width && rec.Filled() > r.width
	if tooShort || tooLong {
		return Record{}, r.wrongWidth(rec)
	}
	if n < r.width {
		r.padded = append(r.padded[:0], rec.Cells...)
		r.padded = append(r.padded, make([]string, r.width-n)...)
		rec.Cells = r.padded
	}
	rec.Cells = rec.Cells[:r.width]

	r.numbers.respell(&rec, &r.notes)
	r.count++
	return rec, nil
}

func (r *Reader) wrongWidth(rec Record) error {
	return rowErrorf(rec.Line, "line %d has %s, but the first row has %d (see Options.Separator and Options.Skip)",
		rec.Line, plural.Count(len(rec.Cells), "cell"), r.width)
}

// nextRow returns the next row that is neither blank nor a comment. In new data a row such as ",," is one
// whose values are all missing, unless no other follows, so that the predictions stay in line with the rows.
func (r *Reader) nextRow() (Record, error) {
	if r.gaps > 0 {
		r.gaps--
		return Record{Cells: make([]string, r.width), Line: r.ahead[0].Line - r.gaps - 1}, nil
	}
	blanksBefore := r.blanks
	rec, err := r.nextFilledRow()
	gaps := rec.blanksAbove + r.blanks - blanksBefore
	if err != nil || gaps == 0 || !r.keepsGaps() || r.mayEndTable(rec) {
		return rec, err
	}
	r.gaps = gaps
	r.blanks -= gaps
	rec.blanksAbove = 0
	r.ahead = slices.Insert(r.ahead, 0, rec.Clone())
	return r.nextRow()
}

func (r *Reader) keepsGaps() bool {
	return r.options.Hint.Width > 0 && versions.PredictsEveryRow.In(r.options.Version)
}

// nextFilledRow is nextContentRow, up to the end of the table. It passes over the names, which come again where files were joined.
func (r *Reader) nextFilledRow() (Record, error) {
	rec, err := r.nextContentRow()
	for err == nil && r.surelyNamed && rec.hasCellsOf(r.head) {
		r.headers++
		rec, err = r.nextContentRow()
	}
	if err != nil || r.width < 2 || r.count == 0 || !mayFollowTable(rec) || !r.findsEdges() {
		return rec, err
	}
	rec = rec.Clone()
	return rec, r.endIfEpilogue(rec)
}

// nextContentRow returns the next row of the file that is neither blank nor a comment.
func (r *Reader) nextContentRow() (rec Record, err error) {
	afterBlank := false
	for {
		if len(r.ahead) > 0 {
			rec = r.ahead[0]
			r.ahead = r.ahead[1:]
		} else {
			rec, err = r.source.next()
			if err != nil {
				return Record{}, err
			}
		}
		if r.skipIfBlank(rec, r.width <= 1) {
			afterBlank = true
			continue
		}
		rec.afterGap = rec.afterGap || afterBlank
		if rec.IsComment(r.width) || r.isCommentOfFullWidth(rec) {
			afterBlank = rec.afterGap
			r.comments++
			continue
		}
		return rec, nil
	}
}

// isCommentOfFullWidth reports whether rec is a comment, although it has a word for each column: no number starts with its sign.
func (r *Reader) isCommentOfFullWidth(rec Record) bool {
	return rec.startsWithComment() && r.findsEdges() && r.body.width > 0 && r.body.numeric[0]
}

// Warnings tells of what was skipped or guessed so far.
func (r *Reader) Warnings() []warning.Warning {
	warnings := slices.Clone(r.notes)
	if r.blanks > 0 {
		warnings.addf(warning.Skipped, "skipped %s of empty cells", plural.Count(r.blanks, "row"))
	}
	if r.headers > 0 {
		warnings.addf(warning.Skipped, "skipped %s with the names again, and read the parts as one table", plural.Count(r.headers, "row"))
	}
	if r.comments > 0 {
		warnings.addf(warning.Skipped, "skipped %s", plural.Count(r.comments, "comment line"))
	}
	return warnings
}

// EstimateRows extrapolates the number of records in the whole input, or returns 0 if it cannot yet.
func (r *Reader) EstimateRows() int {
	const (
		buffered  = 2 * bufferSize // the most that is read ahead of the records
		minRead   = 32 * buffered  // makes that small in comparison
		maxFactor = 256            // since the first rows may be far shorter than the rest
	)
	if s, isByColumns := r.source.(*chunkSource); isByColumns {
		return min(s.chunks.Rows(), maxFactor*r.count)
	}
	if r.input.n < minRead {
		return 0
	}
	factor := float64(r.size) / float64(r.input.n-buffered)
	return int(float64(r.count) * min(factor, maxFactor))
}
