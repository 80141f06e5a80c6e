package records

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

const (
	bufferSize = 64 << 10
	headSize   = 256 // bytes from which the kind of file and its encoding are told
)

// The first bytes of the kinds of file that are not text.
const (
	gzipMagic = "\x1f\x8b"
	zipMagic  = "PK\x03\x04"       // .xlsx
	oleMagic  = "\xd0\xcf\x11\xe0" // .xls, and any workbook with a password

	parquetMagic          = "PAR1"
	encryptedParquetMagic = "PARE"
	arrowMagic            = "ARROW1\x00"
	arrowStreamMagic      = "\xff\xff\xff\xff"
	featherMagic          = "FEA1"
)

// A Format is a kind of file.
type Format int

// The formats.
const (
	Delimited Format = iota
	Workbook
	ARFF
	LIBSVM
	JSONLines
	Parquet
)

// HasNames reports whether the format itself says that the first record holds names, and the rest data.
func (f Format) HasNames() bool { return f != Delimited && f != Workbook }

// A rowSource yields the rows of one file format, of any width, and then io.EOF.
// A row is valid until the next call.
type rowSource interface {
	next() (Record, error)
}

// open tells the format of in from its content, and sets the source of rows.
func (r *Reader) open(in io.Reader) error {
	if isDirectory(in) {
		return errors.New("is a directory; if it holds the parts of a table, join them into one file")
	}
	r.size = FileSize(in)
	file := unreadSection(in, r.size)
	r.input = &countingReader{r: in}
	content, head, err := unpack(r.input)
	switch {
	case err != nil:
		return readError(err)
	case strings.HasPrefix(head, zipMagic):
		return r.openSheet(content)
	case strings.HasPrefix(head, oleMagic):
		return errors.New("this is an .xls or password-protected workbook; save it as plain .xlsx or CSV")
	case isParquet(head):
		return r.openParquet(file, content)
	case isArrow(head):
		return errors.New("this is an Arrow or Feather file; save it as Parquet or CSV")
	}

	lines, err := r.openLines(content, head)
	switch {
	case err != nil && startsArrayOfRows(head): // which is often one line, past the limit
		return errJSONDocument
	case err != nil:
		return err
	case isJSONDocument(lines.ahead):
		return errJSONDocument
	case isJSONLines(lines.ahead):
		return r.openJSONLines(lines)
	case isARFF(lines.ahead):
		return r.openARFF(lines)
	case r.options.Separator == "" && versions.ReadsLIBSVM.In(r.options.Version) && isLIBSVM(lines.ahead):
		return r.openLIBSVM(lines)
	}
	return r.openDelimited(lines)
}

// FileSize returns the size of in if it is a regular file, and otherwise 0.
func FileSize(in io.Reader) int64 {
	f, ok := in.(fs.File)
	if !ok {
		return 0
	}
	info, err := f.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return 0
	}
	return info.Size()
}

func isDirectory(in io.Reader) bool {
	f, ok := in.(fs.File)
	if !ok {
		return false
	}
	info, err := f.Stat()
	return err == nil && info.IsDir()
}

// unreadSection returns what is left of a regular file of the given size, or nil if in can only be read in order.
func unreadSection(in io.Reader, size int64) *io.SectionReader {
	f, ok := in.(interface {
		io.ReaderAt
		io.Seeker
	})
	if !ok || size == 0 {
		return nil
	}
	start, err := f.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	return io.NewSectionReader(f, start, size-start)
}

// unpack returns the content of in, with gzip undone, and a copy of its first bytes.
func unpack(in *countingReader) (content io.Reader, head string, err error) {
	content, head, err = peek(in)
	if err != nil || !strings.HasPrefix(head, gzipMagic) {
		return content, head, err
	}
	unpacked, err := gzip.NewReader(content)
	if err != nil {
		return nil, "", err
	}
	return peek(gzipGuard{packed: in, unpacked: &countingReader{r: unpacked}})
}

// peek returns a reader of all of in, and a copy of its first bytes.
func peek(in io.Reader) (io.Reader, string, error) {
	buffered := bufio.NewReaderSize(in, bufferSize)
	head, err := buffered.Peek(headSize)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return buffered, string(head), err
}

// openLines returns the lines of a text file below the skipped ones, with the first of them read ahead.
func (r *Reader) openLines(content io.Reader, head string) (*lineReader, error) {
	text, err := decodeText(content, head, r.options.Encoding)
	if err != nil {
		return nil, err
	}
	legacy, err := findEncoding(cmp.Or(r.options.Hint.Encoding, "windows-1252"))
	if err != nil {
		return nil, err
	}
	lines := newLineReader(text, legacy)
	if r.options.Hint.Encoding == "" {
		lines.notes = &r.notes
	}
	if err := lines.skip(r.options.Skip); err != nil {
		return nil, err
	}
	for {
		err := lines.readAhead()
		onlyComments := len(lines.ahead) >= minSample && !slices.ContainsFunc(lines.ahead, hasARFFContent)
		if err != nil || !onlyComments {
			return lines, err
		}
		lines.ahead = nil // so that they do not hide the format
	}
}

func (r *Reader) openSheet(content io.Reader) error {
	rows, declared, err := readSheet(content, r.options, &r.notes)
	if err != nil {
		return err
	}
	r.format = Workbook
	r.source = &rows
	r.declared = declared
	uncomputed := slices.IndexFunc(declared, func(d Declaration) bool { return d.Formula != "" })
	if uncomputed >= 0 {
		r.notes.addf(warning.Missing, "formulas with no stored value, such as that in %s, count as missing; %s",
			declared[uncomputed].Formula, AdviseComputing)
	}
	r.size = 0 // the whole input has been read, so it tells nothing of the rows to come
	r.numbers.fromSheet = true
	return nil
}

func (r *Reader) openARFF(lines *lineReader) error {
	source := &arffSource{lines: lines, notes: &r.notes, syntaxes: []syntax{weka, commas}}
	readsDeclarations := versions.ReadsDeclarations.In(r.options.Version)
	source.plainEscapes = !readsDeclarations
	source.trustsTypes = versions.TrustsDeclaredTypes.In(r.options.Version)
	if err := source.readHeader(); err != nil {
		return err
	}
	for _, attr := range source.attributes {
		declared := attr.declared
		if !readsDeclarations {
			declared = Declaration{Categories: declared.Categories}
		}
		r.declared = append(r.declared, declared)
	}
	r.format = ARFF
	r.source = source
	r.numbers.mark = celltext.Point
	return nil
}

func (r *Reader) openLIBSVM(lines *lineReader) error {
	source, err := newLIBSVMSource(lines, r.options.Hint, &r.notes)
	if err != nil {
		return err
	}
	r.format = LIBSVM
	r.source = source
	r.size = 0 // as for a sheet
	r.declared = []Declaration{{Role: Target}}
	r.numbers.mark = celltext.Point
	return nil
}

func (r *Reader) openJSONLines(lines *lineReader) error {
	source, err := newJSONSource(lines)
	if err != nil {
		return err
	}
	for _, c := range source.columns {
		r.declared = append(r.declared, c.declaration())
		if !r.isNewData() {
			c.noteDoubts(&r.notes)
		}
	}
	r.format = JSONLines
	r.source = source
	r.numbers.mark = celltext.Point
	return nil
}

func (r *Reader) openDelimited(lines *lineReader) error {
	hint := r.options.Hint
	canSkipAsBefore := r.options.Skip == 0 && 0 < hint.Skip && hint.Skip < len(lines.ahead)
	if canSkipAsBefore && hint.isHeader(lines.ahead[hint.Skip].text) {
		lines.ahead = lines.ahead[hint.Skip:]
		r.startKnown = true
		r.notes.addf(warning.Skipped, "skipped %s above the header, as in training", plural.Count(hint.Skip, "line"))
	}
	sep, err := chooseSeparator(lines, r.options.Separator, hint)
	if err != nil {
		return err
	}
	r.separator = sep
	r.source = &splitter{lines: lines, sep: sep}
	return nil
}
