package records

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"

	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A line is one line of text, without its end.
type line struct {
	text   string
	number int // counted from 1
}

// A lineReader yields lines of clean UTF-8, whatever ends them. The zero value has no lines.
type lineReader struct {
	scanner *bufio.Scanner    // nil if there are only the lines ahead
	ahead   []line            // scanned, but not yet returned
	last    [1]line           // backs ahead for a line that is put back
	number  int               // of the last line scanned
	legacy  encoding.Encoding // of lines that are not UTF-8
	notes   *notes            // where to warn that legacy is a guess; nil if it is none, or once that is done
}

func newLineReader(r io.Reader, legacy encoding.Encoding) *lineReader {
	s := bufio.NewScanner(r)
	s.Buffer(make([]byte, bufferSize), maxLineBytes)
	s.Split(scanLines)
	return &lineReader{scanner: s, legacy: legacy}
}

// scanLines is a bufio.SplitFunc that ends a line at LF, CR or CRLF.
func scanLines(data []byte, atEOF bool) (advance int, token []byte, err error) {
	// Searching in windows keeps a file without LF from being searched to its end for every line.
	const windowSize = 512
	for start := 0; start < len(data); start += windowSize {
		window := data[start:min(start+windowSize, len(data))]
		lf := bytes.IndexByte(window, '\n')
		if lf >= 0 {
			window = window[:lf]
		}
		cr := bytes.IndexByte(window, '\r')
		if cr >= 0 {
			end := start + cr
			switch {
			case end+1 == len(data) && !atEOF:
				return 0, nil, nil // ask for more, since an LF may follow
			case bytes.HasPrefix(data[end:], []byte("\r\n")):
				return end + 2, data[:end], nil
			}
			return end + 1, data[:end], nil
		}
		if lf >= 0 {
			end := start + lf
			return end + 1, data[:end], nil
		}
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}

// next returns a line that is valid until the following call, or io.EOF.
func (r *lineReader) next() (line, error) {
	if len(r.ahead) == 0 {
		return r.scan()
	}
	l := r.ahead[0]
	r.ahead = r.ahead[1:]
	return l, nil
}

// putBack makes next return l, which must be the last line scanned, with none ahead.
func (r *lineReader) putBack(l line) {
	r.last[0] = l
	r.ahead = r.last[:]
}

// scan is like next, but passes over the lines ahead.
func (r *lineReader) scan() (line, error) {
	l, err := r.scanRaw()
	return r.clean(l), err
}

// scanRaw is scan for a line that is yet to be cleaned.
func (r *lineReader) scanRaw() (line, error) {
	if r.scanner == nil {
		return line{}, io.EOF
	}
	ok := r.scanner.Scan()
	err := r.scanner.Err()
	switch {
	case errors.Is(err, bufio.ErrTooLong):
		return line{}, lineTooLong(r.number + 1)
	case err != nil:
		return line{}, readError(err)
	case !ok:
		return line{}, io.EOF
	}
	r.number++
	return line{text: borrow(r.scanner.Bytes()), number: r.number}, nil
}

func (r *lineReader) clean(l line) line {
	if !isPlain(l.text) {
		l.text = cleanText(r.toUTF8(l.text))
	}
	return l
}

// borrow views b as a string, which must be cloned to outlive a change to b.
// A copy of every line would be garbage of the table's size, and double the peak memory.
func borrow(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

func (r *lineReader) toUTF8(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	if r.notes != nil {
		r.notes.addf(warning.Guess, "line %d is not UTF-8 and was read as Windows-1252; use Options.Encoding if that is wrong", r.number)
		r.notes = nil
	}
	return decodeLegacy(text, r.legacy)
}

// skip drops the next n lines.
func (r *lineReader) skip(n int) error {
	for range n {
		_, err := r.next()
		if errors.Is(err, io.EOF) {
			return skippedEverything(n)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// readAhead stores the lines from which the format is told.
func (r *lineReader) readAhead() error {
	size := 0
	for wantsMore(len(r.ahead), sampleLines, size) {
		l, err := r.scan()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		size += len(l.text)
		l.text = strings.Clone(l.text)
		r.ahead = append(r.ahead, l)
	}
	return nil
}
