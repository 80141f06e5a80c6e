package records

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// A ParquetOpener opens a Parquet file. It charges what it unpacks to the budget.
type ParquetOpener func(file *io.SectionReader, budget *Budget) (ChunkReader, error)

// parquetOpener is nil in a program that does not link the decoder.
var parquetOpener ParquetOpener

// RegisterParquet makes every Reader read Parquet. It is for the init function of package interop/parquet.
func RegisterParquet(open ParquetOpener) { parquetOpener = open }

// isParquet tells a Parquet file from text whose first column is called PAR1.
func isParquet(head string) bool {
	const firstField = "\x15" // of the header that follows
	hasMagic := strings.HasPrefix(head, parquetMagic) || strings.HasPrefix(head, encryptedParquetMagic)
	return hasMagic && (strings.HasPrefix(head[len(parquetMagic):], firstField) || looksBinary(head))
}

// isArrow recognises Arrow's files and streams, and the first version of Feather.
func isArrow(head string) bool {
	return strings.HasPrefix(head, arrowMagic) || strings.HasPrefix(head, arrowStreamMagic) ||
		strings.HasPrefix(head, featherMagic) && strings.Contains(head, "\x00")
}

// openParquet reads the file in place if it can. Otherwise it holds the content, since the schema comes last.
func (r *Reader) openParquet(file *io.SectionReader, content io.Reader) error {
	if parquetOpener == nil {
		return errors.New(`this is a Parquet file; to read it, the program must import _ "github.com/wolfnet-go/wolfnet/interop/parquet"`)
	}
	stored := r.size
	if file == nil || isGzip(file) {
		var err error
		file, err = hold(content)
		if err != nil {
			return err
		}
		stored = r.input.n
	}
	chunks, err := parquetOpener(file, NewBudget(stored))
	if err != nil {
		return err
	}
	r.format = Parquet
	r.source = &chunkSource{chunks: chunks}
	r.size = 0 // the bytes read tell nothing of the rows to come
	r.numbers.mark = celltext.Point
	r.declare(chunks.Fields())
	return nil
}

func isGzip(file io.ReaderAt) bool {
	var magic [len(gzipMagic)]byte
	_, err := file.ReadAt(magic[:], 0)
	return err == nil && string(magic[:]) == gzipMagic
}

// hold reads a stream into memory.
func hold(stream io.Reader) (*io.SectionReader, error) {
	data, err := io.ReadAll(io.LimitReader(stream, maxHeldBytes+1))
	if err != nil {
		return nil, readError(err)
	}
	size := int64(len(data))
	if size > maxHeldBytes {
		return nil, fmt.Errorf("the size is past the limit of %d GiB for Parquet in a stream; give the path of the file", maxHeldBytes>>30)
	}
	return io.NewSectionReader(bytes.NewReader(data), 0, size), nil
}

// declare notes what a Parquet file says of its columns. Only the index of pandas is declared unused.
func (r *Reader) declare(fields []Field) {
	for _, f := range fields {
		r.declared = append(r.declared, f.Declaration)
		if f.Role == Unused && !r.isNewData() {
			r.notes.addf(warning.Skipped, "column %q is the index that pandas stored, and is no input unless Options.Keep names it", f.Name)
		}
	}
}

// isNewData reports whether a model has settled the use of each column, so that advice on it would come too late.
func (r *Reader) isNewData() bool { return len(r.options.Hint.Inputs) > 0 }
