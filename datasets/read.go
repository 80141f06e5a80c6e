package datasets

import (
	"errors"
	"io"
	"os"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/versions"
)

// Open reads the file at path, as Read does.
func Open(path string, o Options) (*Table, error) { return open(path, o, versions.Latest) }

func open(path string, o Options, v versions.Version) (*Table, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, inFile(path, records.WithoutPath(err))
	}
	defer f.Close()
	t, err := read(f, path, o, records.Hint{}, v)
	if err == nil && !t.isPlainText() && records.FileSize(f) > 0 {
		t.reopen = func(v versions.Version) (*Table, error) { return open(path, o, v) }
	}
	return t, err
}

// Read reads a table from r and calls it name. It tells delimited text, JSON Lines, ARFF, LIBSVM and .xlsx, gzipped or not,
// by their content, and Parquet too in a program that imports interop/parquet.
// Of the options it uses those from Header to Sheet.
// Columns without a name are called column1, column2 and so on.
//
// Having no rows, a repeated name or a stray word among numbers is not an error yet, and dates and amounts are still text or numbers:
// [New] and [Encoder.Match], which know what the table is for, see to those.
func Read(r io.Reader, name string, o Options) (*Table, error) {
	return read(r, name, o, records.Hint{}, versions.Latest)
}

func read(r io.Reader, name string, o Options, hint records.Hint, v versions.Version) (*Table, error) {
	reader, err := openRecords(r, o, hint, v)
	if err != nil {
		return nil, inFile(name, err)
	}
	t := &Table{Name: name, kind: reader.Format(), indices: reader.Indices(), order: o.Dates}
	if err := t.read(reader, o, v); err != nil {
		return nil, inFile(name, err)
	}
	return t, nil
}

// Read reads a whole table and finds the columns of e in it, as [Encoder.Match] does.
// Like [Encoder.Scan], it remembers how the training file was read, such as its sheet and its decimal mark.
func (e *Encoder) Read(r io.Reader, name string, o Options) (*Dataset, error) {
	if err := e.Validate(); err != nil {
		return nil, err
	}
	t, err := read(r, name, o, e.hint(), e.Format.version())
	if err != nil {
		return nil, err
	}
	return e.Match(t)
}

// hint describes the training file to the reader of another.
func (e *Encoder) hint() records.Hint {
	hint := records.Hint{Dialect: e.Format.dialect(), Width: e.Columns, Knows: e.hasLabel, Indices: e.indices()}
	for _, f := range e.Inputs {
		hint.Inputs = append(hint.Inputs, f.Name)
	}
	return hint
}

// openRecords starts to read r as the options say.
func openRecords(r io.Reader, o Options, hint records.Hint, v versions.Version) (*records.Reader, error) {
	if option.IsNil(r) {
		return nil, errNilReader
	}
	if err := o.checkReading(); err != nil {
		return nil, err
	}
	return records.NewReader(r, records.Options{
		Separator: o.Separator,
		Decimal:   celltext.Mark(o.Decimal),
		Encoding:  o.Encoding,
		Skip:      o.Skip,
		Sheet:     o.Sheet,
		NoHeader:  o.Header == NoHeader,
		Missing:   o.Missing,
		Version:   v,
		Hint:      hint,
	})
}

// read turns records into the columns of t.
func (t *Table) read(reader *records.Reader, o Options, v versions.Version) error {
	first, data := reader.First()
	sample, err := readSample(reader, headerSampleRows)
	if err != nil {
		return err
	}
	header := o.Header == WithHeader || t.kind.HasNames()
	if o.Header == DetectHeader && !header {
		t.guess = &headerGuess{first: first, data: data, missing: slices.Clone(o.Missing)}
		header, t.guess.sure = detectHeader(data, sample, o.Missing, v)
	}
	t.headerless = !header
	if !header {
		sample = slices.Insert(sample, 0, data)
	}

	builders := make([]*columnBuilder, reader.Width())
	names := columnNames(first, header)
	groups, _ := findColumns(names, o.groups(names), "") // a wrong name is reported later
	for j, name := range names {
		builders[j] = newColumnBuilder(name, o.Missing)
		builders[j].declared = reader.Declared(j)
		if o.forPanel && slices.Contains(groups, j) { // 1.1 and 1.10 are two series, and NA is one
			builders[j].declared.Literal, builders[j].declared.Categories = true, true
		}
		for _, rec := range sample {
			builders[j].add(rec.Cells[j], rec.Line)
		}
	}
	for _, rec := range sample {
		t.lines.add(rec.Line)
	}
	if err := readRest(reader, builders, &t.lines); err != nil {
		return err
	}
	t.Columns = make([]Column, len(builders))
	parallel.Each(len(builders), len(builders)*len(builders[0].Values), func(j int) {
		t.Columns[j] = builders[j].finish()
		builders[j] = nil // frees the values that finish has copied
	})
	t.format = newFileFormat(reader.Dialect(), o.Missing)
	t.mark = reader.Mark()
	t.warnings = reader.Warnings()
	return nil
}

// readSample returns up to so many records, or fewer if they are wide. With an error it returns those before it.
func readSample(reader *records.Reader, rows int) ([]records.Record, error) {
	var sample []records.Record
	for len(sample) < rows && len(sample)*reader.Width() < headerSampleCells {
		rec, err := reader.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return sample, err
		}
		sample = append(sample, rec.Clone())
	}
	return sample, nil
}
