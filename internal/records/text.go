package records

import (
	"bytes"
	"errors"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// A Text is delimited text for a caller that knows its columns, and so needs none of a [Reader]'s guesses.
type Text struct {
	// Encoding and Newline are what more rows need to match the file.
	Encoding encoding.Encoding
	Newline  string
	// Content is the file in UTF-8, but for any bytes of Windows-1252.
	Content string
}

// NewText decodes a file. It refuses any other kind than text.
func NewText(data []byte) (Text, error) {
	head := string(data[:min(len(data), headSize)])
	switch {
	case strings.HasPrefix(head, zipMagic), strings.HasPrefix(head, oleMagic):
		return Text{}, errors.New("this is a workbook; save it as CSV")
	case strings.HasPrefix(head, gzipMagic):
		return Text{}, errors.New("this is a gzip file; unpack it")
	case isParquet(head):
		return Text{}, errors.New("this is a Parquet file; save it as CSV")
	case isArrow(head):
		return Text{}, errors.New("this is an Arrow or Feather file; save it as CSV")
	}
	decoded, err := decodeText(bytes.NewReader(data), head, "")
	if err != nil {
		return Text{}, errors.New("this is not text in UTF-8, UTF-16 or Windows-1252; save it as CSV")
	}
	content, err := io.ReadAll(decoded)
	if err != nil {
		return Text{}, err
	}
	t := Text{Encoding: unicode.UTF8, Newline: firstNewline(content), Content: string(content)}
	if name := utf16Name(head); name != "" {
		t.Encoding, err = findEncoding(name)
	} else if !utf8.Valid(content) {
		t.Encoding = charmap.Windows1252
	}
	return t, err
}

// firstNewline returns what ends the first line, by default LF.
func firstNewline(content []byte) string {
	advance, first, _ := scanLines(content, true)
	if advance == len(first) {
		return "\n"
	}
	return string(content[len(first):advance])
}

// Rows yields the rows that are not blank, of any width, with their cells as they are spelled. It stops after an error.
func (t Text) Rows(separator string) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		rows := splitter{lines: newLineReader(strings.NewReader(t.Content), charmap.Windows1252), sep: separator}
		for {
			rec, err := rows.next()
			switch {
			case errors.Is(err, io.EOF):
				return
			case err != nil:
				yield(Record{}, err)
				return
			case !rec.isBlank() && !yield(rec.Clone(), nil):
				return
			}
		}
	}
}

// Clean returns the cell that text is read back as.
func Clean(text string) string {
	if !isPlain(text) {
		text = cleanText(text)
	}
	return strings.TrimSpace(text)
}

// IsComment reports whether the row is a comment in a table of the given width. One of that width is data, whatever it starts with.
func (r Record) IsComment(width int) bool { return len(r.Cells) != width && r.startsWithComment() }
