package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go/format"

	"github.com/wolfnet-go/wolfnet/internal/records"
)

// A file starts with the magic, and ends with its metadata, their size in four bytes, and the magic again.
const (
	magic          = "PAR1"
	encryptedMagic = "PARE"
	tailSize       = int64(4 + len(magic))
)

var errCutOff = errors.New("the Parquet file is cut off or damaged: it does not end in a footer")

// readFooter returns the metadata of a file.
func readFooter(file *io.SectionReader) (*format.FileMetaData, error) {
	room := file.Size() - int64(len(magic)) - tailSize
	if room < 0 {
		return nil, errCutOff
	}
	tail, err := readAt(file, file.Size()-tailSize, tailSize)
	if err != nil {
		return nil, err
	}
	size := int64(binary.LittleEndian.Uint32(tail))
	switch {
	case string(tail[4:]) == encryptedMagic:
		return nil, errors.New("the Parquet file is encrypted; save it without encryption")
	case string(tail[4:]) != magic, size > room:
		return nil, errCutOff
	}
	data, err := readAt(file, file.Size()-tailSize-size, size)
	if err != nil {
		return nil, err
	}
	var footer format.FileMetaData
	if _, err := unmarshal(data, &footer); err != nil {
		return nil, damaged(errThrift)
	}
	return &footer, checkRowCount(&footer)
}

// checkRowCount compares the rows of the row groups with those of the file, so that none is lost in silence.
func checkRowCount(footer *format.FileMetaData) error {
	disagree := damaged(fmt.Errorf("its row groups do not add up to its %d rows", footer.NumRows))
	left := footer.NumRows
	for _, group := range footer.RowGroups {
		if group.NumRows < 0 || group.NumRows > left {
			return disagree
		}
		left -= group.NumRows
	}
	if left != 0 {
		return disagree
	}
	return nil
}

// readAt returns a part of the file that the caller knows to be within it.
func readAt(file *io.SectionReader, offset, size int64) ([]byte, error) {
	data := make([]byte, size)
	_, err := io.ReadFull(io.NewSectionReader(file, offset, size), data)
	if err != nil {
		return nil, refusal("reading failed: " + records.WithoutPath(err).Error()) // not wrapped, or io.EOF would pass for the last row
	}
	return data, nil
}

// damaged words a fault of the file. It does not wrap the cause, which could be io.EOF.
func damaged(cause error) error {
	return errors.New("the Parquet file is damaged: " + cause.Error())
}
